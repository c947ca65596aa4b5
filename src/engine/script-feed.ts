import * as C from '../keys/codes.js';
import type { EveryEvent } from './core/profile.js';
import type { InputEvent, Sink } from './core/sink.js';
import type { BoundNode } from './decide/state/bound-node.js';
import type { InputNode } from './decode/input-node.js';

/** Hands a node's raw frames to the script that takes its every event. */
export class ScriptFeed {
  current: EveryEvent | null = null;
  private frame: InputEvent[] = [];

  constructor(
    private readonly input: InputNode,
    private readonly bound: BoundNode,
    private readonly sink: Sink,
  ) {}

  switchTo(script: EveryEvent | null): void {
    this.current = script;
    this.frame = [];
  }

  /** Whether the event is the script's alone. Releases never are: their press may have come before the script did. */
  takes(type: number, code: number, value: number): boolean {
    const { input } = this;
    if (type === C.EV_SYN) this.endFrame();
    else this.frame.push({ type, code, value });
    if (type === C.EV_SYN || this.current?.swallows !== true || !input.outputs.isGrabbed) return false;
    if (type === C.EV_ABS && code < C.ABS_COUNT) input.state.setAxis(code, value);
    if (type !== C.EV_KEY) return true;
    if (value === 1 && code < C.KEY_COUNT && input.state.setKey(code, true)) input.context.checkPanicChord();
    return value === 1;
  }

  private endFrame(): void {
    const { bound, current, frame } = this;
    if (current === null || frame.length === 0) return;
    this.frame = [];
    const { layout } = bound.keymap.profile;
    this.sink.effect({ type: 'scriptEvents', device: bound.id, layout, script: current.script, events: frame });
  }
}
