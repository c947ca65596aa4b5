import { configSchema } from '../../config/schema.js';
import type { CommandRunner } from '../shared/command.js';

export const run: CommandRunner = () => {
  console.log(JSON.stringify(configSchema(), null, 2));
  return 0;
};
