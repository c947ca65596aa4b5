// The second argument of a script's functions. Mistakes throw here, in the script's process, where the stack names its line.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseMilliseconds } from '../../common/duration.js';
import { readLayoutPick } from '../../config/language/action-forms.js';
import { outputList } from '../../config/language/controls.js';
import { Problem } from '../../config/syntax/diagnostics.js';
import { EV_KEY, EV_SW, EV_SYN } from '../../keys/codes.js';
import { eventCode } from '../../keys/names.js';
import type { Command } from './protocol.js';

const LONGEST_TEXT = 10_000;

export interface ScriptOutput {
  press(...keys: string[]): void;
  release(...keys: string[]): void;
  tap(...keys: string[]): void;
  type(text: string): void;
  move(x: number, y: number): void;
  scroll(x: number, y: number): void;
  layout(pick: number | 'next' | 'previous'): void;
  send(name: string, value: number): void;
  wait(ms: number | string): Promise<void>;
}

function codesOf(keys: string[]): number[] {
  try {
    return outputList.read(keys.flat(), 'the key');
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new TypeError(`${error.message}. ${typeof error.cure === 'string' ? error.cure : error.cure()}`, {
      cause: error,
    });
  }
}

function finite(value: unknown, name: string): number {
  if (typeof value === 'number' && Math.abs(value) < 2 ** 31) return value;
  throw new TypeError(`${name} must be a number, not ${String(value)}`);
}

export function createOutput(queue: (command: Command) => void): ScriptOutput {
  return {
    press: (...keys) => queue({ type: 'press', codes: codesOf(keys) }),
    release: (...keys) => queue({ type: 'release', codes: codesOf(keys).reverse() }),
    tap: (...keys) => queue({ type: 'tap', codes: codesOf(keys) }),
    move: (x, y) => queue({ type: 'move', x: finite(x, 'x'), y: finite(y, 'y') }),
    scroll: (x, y) => queue({ type: 'scroll', x: finite(x, 'x'), y: finite(y, 'y') }),
    wait: (ms) => sleep(finite(typeof ms === 'string' ? parseMilliseconds(ms) : ms, 'the time')),
    type(text) {
      if (String(text).length > LONGEST_TEXT) throw new RangeError(`type takes ${LONGEST_TEXT} characters at most`);
      queue({ type: 'type', text: String(text) });
    },
    layout(pick) {
      if (readLayoutPick(pick) === undefined)
        throw new TypeError('the layout is a number from 0 to 99, "next" or "previous"');
      queue({ type: 'layout', pick });
    },
    send(name, value) {
      const event = eventCode(String(name));
      if (event === undefined || event.type > EV_SW) throw new TypeError(`there is no event called ${name}`);
      if (event.type !== EV_KEY)
        queue({
          type: 'send',
          event: [event.type, event.code, event.type === EV_SYN ? 0 : Math.round(finite(value, 'the value'))],
        });
      else if (value !== 2) queue({ type: value ? 'press' : 'release', codes: [event.code] });
    },
  };
}
