import * as C from '../../keys/codes.js';
import type { EveryEvent } from '../core/profile.js';
import type { InputEvent } from '../core/sink.js';
import type { Source } from '../source.js';

/** Hands a device's raw frames to the script that takes its every event, while that script runs. */
export class Listener {
  isActive = false;
  private current: EveryEvent | null = null;
  private swallows = false;
  private frame: InputEvent[] = [];

  constructor(private readonly source: Source) {}

  get script(): string | undefined {
    return this.current?.script.name;
  }

  /** Runs from a timer, because the profile can change in the middle of one of the device's own events. */
  refresh(): void {
    const { engine } = this.source;
    if (this.wanted() !== this.current) engine.timers.create(() => this.switchOver()).set(engine.now);
  }

  /** Whether the event is the script's alone. Releases never are: their press may have come before the script did. */
  takes(type: number, code: number, value: number): boolean {
    const { source } = this;
    if (type === C.EV_SYN) this.endFrame();
    else this.frame.push({ type, code, value });
    if (type === C.EV_SYN || !this.swallows || !source.grab.isHeld) return false;
    if (type === C.EV_ABS && code < C.ABS_COUNT) source.state.setAxis(code, value);
    if (type !== C.EV_KEY) return true;
    if (value === 1 && code < C.KEY_COUNT && source.state.setKey(code, true)) source.engine.checkPanicChord();
    return value === 1;
  }

  private wanted(): EveryEvent | null {
    const { engine, keymap } = this.source;
    const { everyEvent } = keymap.profile;
    return everyEvent !== null && engine.scripts.isRunning(everyEvent.script.name) ? everyEvent : null;
  }

  private switchOver(): void {
    const { source } = this;
    const wanted = this.wanted();
    const swallows = wanted?.swallows ?? false;
    if (source.engine.sources.get(source.id) !== source) return;
    if (wanted?.script.name !== this.script) source.engine.scripts.stopListening(source);
    if (swallows !== this.swallows) {
      // The side that loses the device would never learn that a stick came back.
      source.engine.interrupt(source.id);
      source.grab.restClone();
    }
    this.current = wanted;
    this.swallows = swallows;
    this.isActive = wanted !== null;
    this.frame = [];
  }

  private endFrame(): void {
    const { source, current, frame } = this;
    if (current === null || frame.length === 0) return;
    this.frame = [];
    source.engine.sink.effect({
      type: 'scriptEvents',
      device: source.id,
      layout: source.keymap.profile.layout,
      script: current.script,
      events: frame,
    });
  }
}
