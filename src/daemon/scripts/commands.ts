// A script's process runs as the user and the daemon may be root, so what it sends is checked anew.
import { keysAction, readLayoutPick } from '../../config/language/action-forms.js';
import { isOutput } from '../../config/language/controls.js';
import type { ScriptOutput } from '../../engine/decide/scripts.js';
import { EV_KEY, EV_SW, isWheel, KEY_COUNT, NOTCH } from '../../keys/codes.js';
import { resolveText, type TextSettings } from '../../text/resolve.js';
import type { Command } from './protocol.js';

const FARTHEST = 1_000_000;

function integer(value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  throw new Error('it sent a number that is out of range');
}

function keyOrWheel(value: unknown): number {
  if (!isOutput(integer(value, 1, 0xffff))) throw new Error('it sent a key that does not exist');
  return value as number;
}

function distance(value: unknown, scale: number): number {
  return Math.min(Math.max(Number(value) * scale || 0, -FARTHEST), FARTHEST);
}

/** Throws on anything that is not a command. */
export function toOutputs(command: Command, text: TextSettings): ScriptOutput[] {
  switch (command.type) {
    case 'tap':
      return [{ type: 'tap', action: keysAction(command.codes.map(keyOrWheel)) }];
    case 'press':
      return command.codes
        .map(keyOrWheel)
        .map((code) => (isWheel(code) ? { type: 'tap', action: keysAction([code]) } : { type: 'hold', code }));
    case 'release':
      return command.codes.map(keyOrWheel).map((code) => ({ type: 'letGo', code }));
    case 'move':
    case 'scroll': {
      const scale = command.type === 'scroll' ? NOTCH : 1;
      return [{ type: command.type, x: distance(command.x, scale), y: distance(command.y, scale) }];
    }
    case 'type': {
      const { characters, problems } = resolveText(String(command.text), text);
      const error = problems.find(({ severity }) => severity === 'error');
      if (error !== undefined) throw new Error(`${error.message}. ${error.cure}`);
      return [{ type: 'tap', action: { type: 'text', characters, delay: 0 } }];
    }
    case 'layout': {
      const pick = readLayoutPick(command.pick);
      if (pick === undefined) throw new Error('it asked for a layout that cannot exist');
      return [{ type: 'tap', action: { type: 'layout', isForAll: false, pick } }];
    }
    case 'send': {
      const [type, code, value] = command.event;
      if (type === EV_KEY) throw new Error('it sent a key as a raw event');
      return [
        {
          type: 'send',
          event: {
            type: integer(type, 0, EV_SW),
            code: integer(code, 0, KEY_COUNT),
            value: integer(value, -(2 ** 31), 2 ** 31 - 1),
          },
        },
      ];
    }
    default:
      throw new Error('it sent something that is not a command');
  }
}
