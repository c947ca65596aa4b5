import { setTimeout as sleep } from 'node:timers/promises';
import { HEAD_START_MS } from '../devices/virtual-device.js';
import { KEYBOARD_PORT, POINTER_PORT } from '../engine/emit/virtual-devices.js';
import * as C from '../keys/codes.js';
import { controlName } from '../keys/names.js';
import { resolveText } from '../text/resolve.js';
import type { TypedCharacter } from '../text/speller.js';
import { requireUinput } from './access.js';
import { checkFields, checkType, keyCodes, numberWithin } from './arguments.js';
import { chooseDevices } from './devices.js';
import { Lifetime } from './lifetime.js';
import { Output } from './output.js';
import type { Device, VirtualInput, VirtualInputOptions } from './types.js';

const FARTHEST = 1_000_000;
/** After this long without output, the desktop has caught up, and a new burst may begin. */
const IDLE_MS = 10;

export async function createVirtualInput(options: VirtualInputOptions): Promise<VirtualInput> {
  checkFields('option', options, ['name', 'layout', 'signal']);
  const { name = 'remaki library', layout = '' } = options;
  checkType('the name', name, 'string');
  checkType('the layout', layout, 'string');
  if (layout !== '') spell('', layout);
  requireUinput();

  const lifetime = new Lifetime(options.signal);
  const output = new Output();
  lifetime.endOnExit();
  lifetime.onEnd(() => output.close());
  await lifetime.starting(() => {
    output.createPair(name);
    return sleep(HEAD_START_MS);
  });

  const hands = new Hands(output, lifetime);
  const deviceAt = (port: number): Device =>
    chooseDevices({ path: output.devices.get(port)?.node }).current()[0]?.device;
  return {
    ...lifetime.handle(),
    keyboard: deviceAt(KEYBOARD_PORT),
    pointer: deviceAt(POINTER_PORT),
    press: async (...keys) => hands.play(hands.keys(keys), (code) => hands.set(code, true)),
    release: async (...keys) => hands.play(hands.keys(keys).reverse(), (code) => hands.set(code, false)),
    tap: async (...keys) => hands.play([hands.keys(keys)], (codes) => hands.tap(codes)),
    type: async (text) => hands.play(spell(text, layout), (character) => hands.type(character)),
    move: async (x, y) => hands.play([distances(x, y)], ([right, down]) => hands.move(right, down)),
    scroll: async (x, y) => hands.play([distances(x, y)], ([right, down]) => hands.scroll(right, down)),
  };
}

function distances(x: number, y: number): number[] {
  return [numberWithin('x', x, -FARTHEST, FARTHEST), numberWithin('y', y, -FARTHEST, FARTHEST)];
}

const warned = new Set<string>();

function spell(text: string, layout: string): TypedCharacter[] {
  checkType('the text', text, 'string');
  const { characters, problems } = resolveText(text, {
    layout,
    unicodeInput: 'ctrl-shift-u',
    composeKey: C.KEY_COMPOSE,
  });
  for (const problem of problems) {
    // The problems are worded for a config file.
    const cure = problem.cure
      .replace(/^Send its key in a macro.*/, 'Send its key with tap.')
      .replace(/, or UNICODE_INPUT.*/, '.');
    const message = `${problem.message}. ${cure}`
      .replace('XKB_LAYOUT = ', '')
      .replaceAll('XKB_LAYOUT', 'the layout option');
    if (problem.severity === 'error') throw new TypeError(message);
    if (!warned.has(message)) process.emitWarning(message, 'RemakiWarning');
    warned.add(message);
  }
  return characters;
}

/** Carries out the calls, one after another. */
class Hands {
  private queue = Promise.resolve();
  private idle: NodeJS.Timeout | undefined;
  private readonly held = new Set<number>();
  /** The fractions that each axis is still owed. */
  private readonly owed = new Map<number, number>();

  constructor(
    private readonly output: Output,
    private readonly lifetime: Lifetime,
  ) {}

  keys(names: string[]): number[] {
    const codes = keyCodes(names);
    const foreign = codes.find((code) => this.output.portFor(C.EV_KEY, code) === undefined);
    if (foreign === undefined || this.lifetime.isOver) return codes;
    throw new TypeError(`${controlName(foreign)} is on no keyboard or mouse. To send it, grab a device that has it.`);
  }

  play<Step>(steps: Step[], carryOut: (step: Step) => void): Promise<void> {
    const played = this.queue.then(async () => {
      for (const step of steps) {
        if (this.lifetime.isOver) throw new Error('the virtual input is closed. Await each call before closing it.');
        clearTimeout(this.idle);
        carryOut(step);
        await this.output.flush();
      }
      if (steps.length > 0) this.idle = setTimeout(() => this.output.startCause(), IDLE_MS).unref();
    });
    this.queue = played.catch(() => undefined);
    return played;
  }

  set(code: number, down: boolean): void {
    if (down) this.held.add(code);
    else this.held.delete(code);
    this.output.write(this.output.portFor(C.EV_KEY, code) as number, C.EV_KEY, code, Number(down));
    this.output.endFrame();
  }

  /** What `press` holds stays held. */
  tap(codes: readonly number[]): void {
    const free = codes.filter((code) => !this.held.has(code));
    for (const code of free) this.set(code, true);
    for (const code of free.reverse()) this.set(code, false);
  }

  type({ strokes, capsLockStrokes }: TypedCharacter): void {
    for (const stroke of this.output.isCapsLockOn ? capsLockStrokes : strokes) this.tap(stroke);
  }

  move(right: number, down: number): void {
    this.turn(C.REL_X, right, 1);
    this.turn(C.REL_Y, down, 1);
  }

  scroll(right: number, down: number): void {
    this.turn(C.REL_HWHEEL, this.turn(C.REL_HWHEEL_HI_RES, right * C.NOTCH, 1), C.NOTCH);
    this.turn(C.REL_WHEEL, this.turn(C.REL_WHEEL_HI_RES, -down * C.NOTCH, 1), C.NOTCH);
  }

  /** Sends the whole units of `amount`, and returns how many. */
  private turn(code: number, amount: number, unit: number): number {
    const total = (this.owed.get(code) ?? 0) + amount;
    // Ten tenths add up to a little under one.
    const whole = Math.trunc(total / unit + Math.sign(total) * 1e-9);
    this.owed.set(code, total - whole * unit);
    if (whole !== 0) this.output.write(POINTER_PORT, C.EV_REL, code, whole);
    return whole;
  }
}
