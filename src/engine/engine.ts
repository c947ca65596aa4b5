import * as C from '../keys/codes.js';
import type { DeviceState } from '../keys/device.js';
import { OneShots } from './actions/one-shot.js';
import { Player } from './actions/player.js';
import { Dispatcher } from './dispatcher.js';
import { removeFrom } from './core/lists.js';
import { Modifiers } from './modifiers.js';
import { Motion } from './emit/motion.js';
import { Outputs } from './emit/outputs.js';
import { PauseKeys } from './pause-keys.js';
import type { Press } from './press.js';
import type { LayoutPick, Profile } from './core/profile.js';
import { Scripts, type ScriptOutputs } from './scripts.js';
import { Sequencer } from './sequencer.js';
import type { Observer, Sink } from './core/sink.js';
import { Source, type Attachment } from './source.js';
import { Timers } from './core/timers.js';
import { Unit } from './unit.js';

export const PANIC_CHORD = [C.KEY_BACKSPACE, C.KEY_ESC, C.KEY_ENTER];

export interface DeviceStatus {
  id: number;
  file: string;
  layout: number;
  layers: string[];
  grabbed: boolean;
}

/**
 * The remapper itself. It is told of events and the time, writes to its sink, and says when it next needs the time.
 * It reads no clock, file or socket, so the daemon, replay, the pipe filter and the tests all drive this same code.
 * Times are milliseconds on any one clock.
 */
export class Engine {
  /** The latest time that the engine has been told. */
  now = -Infinity;
  /** The time of the event being read, which can be earlier. */
  eventTime = -Infinity;
  lastKeyTime = -Infinity;
  isPaused = false;
  pauseKeys: PauseKeys | null = null;
  isCapsLockOn = false;
  /** Grows whenever `status` may have changed. */
  revision = 0;
  observer: Observer | null = null;

  readonly timers = new Timers();
  readonly outputs: Outputs;
  readonly motion = new Motion(this);
  readonly modifiers = new Modifiers(() => this.motion.modifiersChanged());
  readonly sequencer = new Sequencer(this);
  readonly dispatcher = new Dispatcher(this);
  readonly oneShots = new OneShots(this);
  readonly player = new Player(this);
  readonly scripts = new Scripts(this);
  readonly sources = new Map<number, Source>();

  constructor(readonly sink: Sink) {
    this.outputs = new Outputs(sink);
  }

  /** When `advance` is next needed; Infinity when only an event can change anything. */
  get deadline(): number {
    return this.timers.next;
  }

  /** Call it with the time of each frame before feeding that frame, and at each deadline. */
  advance(time: number): void {
    this.eventTime = time;
    if (time > this.now) this.now = time;
    if (this.timers.next > time) return;
    this.timers.fireUpTo(time);
    this.outputs.endFrames();
  }

  input(id: number, type: number, code: number, value: number, time: number): void {
    if (time !== this.eventTime) this.advance(time);
    this.sources.get(id)?.decoder.feed(type, code, value);
  }

  attach(attachment: Attachment): Source {
    const sibling = [...this.sources.values()].find((source) => source.unit.key === attachment.unit);
    const unit = sibling?.unit ?? new Unit(this, attachment.unit);
    const source = new Source(this, unit, attachment);
    unit.sources.push(source);
    this.sources.set(source.id, source);
    source.applyProfile();
    this.outputs.endFrames();
    return source;
  }

  detach(id: number): void {
    this.change(id, (source) => {
      source.cancelAll();
      source.grab.restClone();
      source.grab.stop();
      removeFrom(source.unit.sources, source);
      if (source.unit.sources.length === 0) for (const layer of source.unit.layers) layer.expiry?.cancel();
      this.sources.delete(id);
      if (this.sources.size === 0) this.motion.forgetPartialNotches();
      this.revision++;
    });
  }

  /** The kernel, not the user, is about to release the device's keys: it is going away or to sleep. */
  interrupt(id: number): void {
    this.change(id, (source) => source.cancelAll());
  }

  /** Events were lost, and this is how the device stands now. */
  resync(id: number, actual: DeviceState): void {
    this.change(id, (source) => {
      for (const { type, code, value } of source.state.differences(actual)) source.decoder.feed(type, code, value);
    });
  }

  setProfiles(id: number, profiles: Profile[]): void {
    this.change(id, (source) => {
      source.profiles = profiles;
      source.applyProfile();
    });
  }

  pickLayout(id: number, pick: LayoutPick): void {
    this.change(id, (source) => source.unit.pickLayout(pick, source));
  }

  setScriptRunning(script: string, isRunning: boolean): void {
    this.scripts.setRunning(script, isRunning);
    this.outputs.endFrames();
  }

  applyScriptOutputs(outputs: ScriptOutputs): void {
    this.change(outputs.device, (source) => this.scripts.apply(outputs, source));
  }

  setPaused(paused: boolean): void {
    this.changePause(paused);
    this.outputs.endFrames();
  }

  /** Lets go of everything, for an exit. */
  stop(): void {
    // Keys that wait behind one device's decision must not be typed when that device goes.
    for (const source of this.sources.values()) this.sequencer.forget(source);
    for (const id of [...this.sources.keys()]) this.detach(id);
  }

  status(): DeviceStatus[] {
    return [...this.sources.values()].map(({ id, keymap, unit, grab }) => ({
      id,
      file: keymap.profile.file,
      layout: keymap.profile.layout,
      layers: [...new Set(unit.layers.map(({ name }) => name))].filter((name) => keymap.layers.has(name)),
      grabbed: grab.isHeld,
    }));
  }

  // The rest is for the engine's own parts.

  changePause(paused: boolean, cause?: Press): void {
    if (paused === this.isPaused) return;
    this.pauseKeys = paused && cause !== undefined ? PauseKeys.of(cause) : null;
    this.isPaused = paused;
    this.revision++;
    this.player.cancelWaiting();
    this.oneShots.cancel();
    this.scripts.cancel();
    for (const source of this.sources.values()) source.applyProfile();
    this.sink.effect({ type: 'pause', paused });
  }

  /** `press` does something real, unlike a modifier or a held layer. */
  noteKey(press: Press): void {
    this.lastKeyTime = press.time;
    if (this.oneShots.any) this.oneShots.spendOn(press);
  }

  /** Judged on raw keys, so that no config can disable it. */
  checkPanicChord(): boolean {
    for (const code of PANIC_CHORD) {
      let isDown = false;
      for (const source of this.sources.values()) isDown ||= source.state.keys[code] === 1;
      if (!isDown) return false;
    }
    this.sink.effect({ type: 'panic' });
    return true;
  }

  private change(id: number, apply: (source: Source) => void): void {
    const source = this.sources.get(id);
    if (source === undefined) return;
    apply(source);
    // Other devices' keys may have been waiting on a decision that is now gone.
    this.sequencer.pump(this.eventTime);
    this.outputs.endFrames();
  }
}
