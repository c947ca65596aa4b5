import { readFileSync } from 'node:fs';
import { packagePath } from './package-path.js';

/** Read at the start, so that a daemon still tells its own after an upgrade. */
export const VERSION = (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
