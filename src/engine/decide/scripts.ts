// The engine's side of scripts, which run elsewhere: what they are told, and what they hold.
import * as C from '../../keys/codes.js';
import type { ActionContext } from './actions/context.js';
import { Press } from './state/press.js';
import type { Action, ScriptAction } from '../core/profile.js';
import type { InputEvent } from '../core/sink.js';
import type { BoundNode } from './state/bound-node.js';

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

  constructor(private readonly context: ActionContext) {}

  isRunning(script: string): boolean {
    return this.running.has(script);
  }

  /** A script that is not running holds nothing and swallows nothing. */
  setRunning(script: string, isRunning: boolean): void {
    if (isRunning) this.running.add(script);
    else this.running.delete(script);
    if (!isRunning) this.letGo((key) => key.script === script, true);
  }

  trigger(action: ScriptAction, press: Press): void {
    const { context } = this;
    const { node, control } = press;
    const tell = (phase: 'press' | 'release' | 'cancel'): void =>
      context.effect({
        type: 'script',
        device: node.id,
        layout: node.keymap.profile.layout,
        script: action,
        control,
        phase,
      });
    context.noteKey(press);
    if (!context.mayStart(action)) return;
    tell('press');
    press.onEnd((cancelled) => tell(cancelled ? 'cancel' : 'release'));
  }

  apply({ script, isListening, outputs }: ScriptOutputs, node: BoundNode): void {
    for (const output of outputs) {
      if (output.type === 'tap') {
        const tap = Press.tap(node, 0, this.context.clock.now);
        this.context.perform(output.action, tap);
        tap.end(false);
      } else if (output.type === 'send') {
        node.outputs.send(output.event);
      } else if ('code' in output) {
        this.setKey({ script, isListening }, node, output.code, output.type === 'hold');
      } else {
        this.context.motion.jump(output.type === 'scroll', output.x, output.y);
      }
    }
  }

  /** What is held on one device, or on all. */
  cancel(node?: BoundNode): void {
    this.letGo(({ press }) => node === undefined || press.node === node, true);
  }

  stopListening(node: BoundNode): void {
    this.letGo(({ press, isListening }) => isListening && press.node === node, true);
  }

  private setKey(owner: Omit<HeldKey, 'press'>, node: BoundNode, code: number, down: boolean): void {
    const isSame = ({ script, press }: HeldKey): boolean =>
      script === owner.script && press.node === node && press.control === code;
    if (!down) return this.letGo(isSame, false);
    if (this.held.some(isSame)) return;
    const press = new Press(node, code);
    press.begin(this.context.clock.now);
    this.held.push({ ...owner, press });
    if (C.isContactCode(code)) press.holdKey(node.outputs.clone.key(code));
    else this.context.perform({ type: 'keys', codes: [code], onlyModifiers: C.isModifierKey(code) }, press);
  }

  private letGo(isMeant: (key: HeldKey) => boolean, cancelled: boolean): void {
    const meant = this.held.filter(isMeant);
    this.held = this.held.filter((key) => !meant.includes(key));
    for (const { press } of meant.reverse()) press.end(cancelled);
  }
}
