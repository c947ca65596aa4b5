#!/usr/bin/env node
import { UserError } from '../common/user-error.js';
import { dispatch } from './dispatch.js';

try {
  process.exitCode = await dispatch(process.argv.slice(2));
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(`remaki: ${error.message}`);
  process.exitCode = error.status;
}
