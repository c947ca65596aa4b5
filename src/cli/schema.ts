import { configSchema } from '../share/schema.js';
import type { CommandRunner } from './command.js';

export const run: CommandRunner = () => {
  console.log(JSON.stringify(configSchema(), null, 2));
  return 0;
};
