// The engine's side of scripts, which run elsewhere: what they are told, and what they hold.
import * as C from '../keys/codes.js';
import { declares } from '../keys/device.js';
import { perform } from './actions/perform.js';
import type { Engine } from './engine.js';
import { Press } from './press.js';
import type { Action, ScriptAction } from './core/profile.js';
import type { InputEvent } from './core/sink.js';
import type { Source } from './source.js';

export type ScriptOutput =
  | { type: 'hold' | 'letGo'; code: number }
  | { type: 'tap'; action: Action }
  | { type: 'move' | 'scroll'; x: number; y: number }
  | { type: 'send'; event: InputEvent };

export interface ScriptOutputs {
  script: string;
  device: number;
  /** Made in answer to the device's raw events, not to a binding. */
  isListening: boolean;
  outputs: ScriptOutput[];
}

interface HeldKey {
  script: string;
  isListening: boolean;
  press: Press;
}

export class Scripts {
  private readonly running = new Set<string>();
  private held: HeldKey[] = [];

  constructor(private readonly engine: Engine) {}

  isRunning(script: string): boolean {
    return this.running.has(script);
  }

  /** A script that is not running holds nothing and swallows nothing. */
  setRunning(script: string, isRunning: boolean): void {
    if (isRunning) this.running.add(script);
    else this.running.delete(script);
    if (!isRunning) this.letGo((key) => key.script === script, true);
    for (const source of this.engine.sources.values()) source.listener.refresh();
  }

  trigger(action: ScriptAction, press: Press): void {
    const { engine } = this;
    const { source, control } = press;
    const tell = (phase: 'press' | 'release' | 'cancel'): void =>
      engine.sink.effect({
        type: 'script',
        device: source.id,
        layout: source.keymap.profile.layout,
        script: action,
        control,
        phase,
      });
    engine.noteKey(press);
    tell('press');
    press.onEnd((cancelled) => tell(cancelled ? 'cancel' : 'release'));
  }

  apply({ script, isListening, outputs }: ScriptOutputs, source: Source): void {
    // An answer can arrive after the script has stopped hearing the device, and no release would follow it.
    if (this.engine.isPaused || (isListening && source.listener.script !== script)) return;
    for (const output of outputs) {
      if (output.type === 'tap') {
        const tap = Press.tap(source, 0);
        perform(output.action, tap, this.engine);
        tap.end(false);
      } else if (output.type === 'send') {
        this.send(output.event, source);
      } else if ('code' in output) {
        this.setKey({ script, isListening }, source, output.code, output.type === 'hold');
      } else {
        this.engine.motion.jump(output.type === 'scroll', output.x, output.y);
      }
    }
  }

  /** What is held on one device, or on all. */
  cancel(source?: Source): void {
    this.letGo(({ press }) => source === undefined || press.source === source, true);
  }

  stopListening(source: Source): void {
    this.letGo(({ press, isListening }) => isListening && press.source === source, true);
  }

  private setKey(owner: Omit<HeldKey, 'press'>, source: Source, code: number, down: boolean): void {
    const isSame = ({ script, press }: HeldKey): boolean =>
      script === owner.script && press.source === source && press.control === code;
    if (!down) return this.letGo(isSame, false);
    if (this.held.some(isSame)) return;
    const press = new Press(source, code);
    press.begin(this.engine.now);
    this.held.push({ ...owner, press });
    if (C.isContactCode(code)) press.holdKey(source.clone.key(code));
    else perform({ type: 'keys', codes: [code], onlyModifiers: C.isModifierKey(code) }, press, this.engine);
  }

  private send({ type, code, value }: InputEvent, source: Source): void {
    const { outputs } = this.engine;
    if (type === C.EV_SYN) outputs.endFrames();
    else if (type === C.EV_ABS && code < C.ABS_MT_SLOT) source.forwardAxis(code, value);
    else if (source.grab.isHeld && declares(source.info, type, code)) source.forward(type, code, value);
    else if (type === C.EV_REL) outputs.pointer.write(type, code, value);
  }

  private letGo(isMeant: (key: HeldKey) => boolean, cancelled: boolean): void {
    const meant = this.held.filter(isMeant);
    this.held = this.held.filter((key) => !meant.includes(key));
    for (const { press } of meant.reverse()) press.end(cancelled);
  }
}
