import { type OptionValues } from './command.js';
import { parseMilliseconds } from '../../common/duration.js';
import { UserError } from '../../common/user-error.js';

export function focusPollMs(options: OptionValues): number | undefined {
  if (options['focus-poll'] === undefined) return undefined;
  const ms = parseMilliseconds(String(options['focus-poll']));
  if (!(ms >= 1 && ms <= 3_600_000)) throw new UserError('--focus-poll takes milliseconds, such as 100.', 2);
  return ms;
}
