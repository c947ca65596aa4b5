import * as C from '../keys/codes.js';
import { deviceKinds, type DeviceInfo, type DeviceState } from '../keys/device.js';
import { Pad } from './decode/pad.js';
import { Thresholds } from './decode/thresholds.js';
import { Debouncer } from './decode/debounce.js';
import { Decoder } from './decode/decoder.js';
import { TrackedState } from './decode/device-state.js';
import type { Engine } from './engine.js';
import { Grab } from './decode/grab.js';
import { Keymap, type Table } from './keymap.js';
import { Listener } from './decode/listener.js';
import { Port, type OutputKey } from './emit/port.js';
import { Press } from './press.js';
import { forLayout, type Profile, type Settings } from './core/profile.js';
import type { Unit } from './unit.js';

export interface Attachment {
  id: number;
  info: DeviceInfo;
  /** What its clone declares, or null if it has none. */
  clone: DeviceInfo | null;
  /** Equal for the nodes of one physical device. */
  unit: string;
  /** The focused app's profiles: one for each layout, in order, and at least one. */
  profiles: Profile[];
  state?: DeviceState;
}

/** One evdev node: its profile, what is pressed on it, and where its outputs go. */
export class Source {
  readonly id: number;
  readonly info: DeviceInfo;
  readonly clone: Port;
  readonly state: TrackedState;
  readonly grab: Grab;
  readonly decoder: Decoder;
  readonly debouncer: Debouncer;
  readonly thresholds: Thresholds;
  readonly listener = new Listener(this);
  pad: Pad;
  profiles: Profile[];
  keymap: Keymap;
  settings: Settings;
  /** The base table, then the active layers. */
  tables: Table[];
  private readonly hasClone: boolean;
  private readonly isKeyboard: boolean;
  private readonly isMouse: boolean;
  /** One record per control, used again for each press. */
  private readonly presses = new Array<Press | null>(C.CONTROL_COUNT).fill(null);
  private readonly keysWhileGrabbed = new Array<OutputKey | null>(C.KEY_COUNT).fill(null);

  constructor(
    readonly engine: Engine,
    readonly unit: Unit,
    attachment: Attachment,
  ) {
    this.id = attachment.id;
    this.info = attachment.info;
    this.hasClone = attachment.clone !== null;
    this.clone = new Port(engine.outputs, this.id, attachment.clone ?? this.info);
    this.isKeyboard = deviceKinds(this.info).includes('keyboard');
    this.isMouse = deviceKinds(this.info).includes('mouse');
    this.state = new TrackedState(this.info, attachment.state);
    this.profiles = attachment.profiles;
    this.keymap = Keymap.of(this.profiles[0]);
    this.settings = this.keymap.profile.settings;
    this.tables = [this.keymap.base];
    this.grab = new Grab(this);
    this.debouncer = new Debouncer(this);
    this.thresholds = new Thresholds(this);
    this.pad = new Pad(this, this.settings.forcesZStick);
    this.decoder = new Decoder(this);
  }

  /** The profile reads the axes differently, and the pad is about to be rebuilt. */
  get isPadOutdated(): boolean {
    return this.settings.forcesZStick !== this.pad.forcesZStick;
  }

  /** Follows a change of profiles, layout or pause. What is held stays held. */
  applyProfile(): void {
    const keymap = Keymap.of(forLayout(this.profiles, this.unit.layout));
    this.keymap = this.engine.isPaused ? keymap.paused : keymap;
    this.settings = this.keymap.profile.settings;
    this.stackTables();
    this.grab.want(this.settings.grab && this.hasClone);
    if (this.isPadOutdated) this.engine.timers.create(() => this.rebuildPad()).set(this.engine.now);
    this.pad.configure();
    this.listener.refresh();
  }

  stackTables(): void {
    const tables = [this.keymap.base];
    for (const { name } of this.unit.layers) {
      const table = this.keymap.layers.get(name);
      if (table !== undefined) tables.push(table);
    }
    this.tables = tables;
    this.engine.revision++;
  }

  /** A key that is past the chatter filter. */
  cleanKeyChanged(code: number, down: boolean, time: number): void {
    if (this.pad.keyChanged(code, down) || (down && !this.grab.isLive)) return;
    if (!down && C.isContactCode(code)) this.forwardKey(code, false);
    this.engine.sequencer.submit(this, code, down, time, false);
  }

  /** A control that is made from axes. */
  submit(control: number, down: boolean, hasPassed: boolean): void {
    if (this.grab.isLive || !down) this.engine.sequencer.submit(this, control, down, this.engine.eventTime, hasPassed);
  }

  tap(control: number): void {
    this.submit(control, true, false);
    this.submit(control, false, false);
  }

  /** Whether the engine takes a control whose raw events would otherwise pass untouched. */
  claims(control: number): boolean {
    const { engine } = this;
    if (!this.grab.isLive) return false;
    if (!engine.sequencer.isWaiting && !engine.oneShots.any) return engine.dispatcher.isBound(this, control);
    // Its meaning is not known yet. A wheel can be replayed exactly, so it always waits its turn.
    return C.isWheel(control) || this.keymap.mentions(control);
  }

  pressFor(control: number): Press {
    return (this.presses[control] ??= new Press(this, control));
  }

  heldPress(control: number): Press | null {
    const press = this.presses[control];
    return press !== null && press.isHeld ? press : null;
  }

  heldPresses(): Press[] {
    return this.presses.filter((press): press is Press => press?.isHeld === true);
  }

  /** Undoes all that the device holds or has started, and fires nothing. */
  cancelAll(): void {
    const { engine } = this;
    engine.sequencer.forget(this);
    this.debouncer.stop();
    engine.player.cancel(this);
    // Keys before modifiers, as a hand would let go.
    for (const press of this.heldPresses().sort((a, b) => b.time - a.time)) press.end(true);
    engine.oneShots.cancel(this);
    engine.oneShots.afterRelease();
    engine.scripts.cancel(this);
    this.pad.stop();
    this.thresholds.stop();
    for (const code of this.info.keys) this.forwardKey(code, false);
  }

  forward(type: number, code: number, value: number): void {
    if (this.grab.isHeld) this.clone.write(type, code, value);
  }

  forwardAxis(code: number, value: number): void {
    if (this.grab.isHeld) this.clone.forwardAxis(code, value);
  }

  forwardKey(code: number, down: boolean): void {
    if (this.grab.isHeld || !down) this.clone.forwardKey(code, down);
  }

  outputKey(code: number): OutputKey {
    return this.grab.isHeld ? (this.keysWhileGrabbed[code] ??= this.route(code)) : this.route(code);
  }

  wheelPort(control: number): Port {
    const hasWheel = this.info.relative.includes(control <= C.SCROLL_WHEEL_DOWN ? C.REL_WHEEL : C.REL_HWHEEL);
    return this.isMouse && hasWheel && this.grab.isHeld ? this.clone : this.engine.outputs.pointer;
  }

  /** An output stays on the device's own clone where it belongs there, so that the desktop's settings for it apply. */
  private route(code: number): OutputKey {
    const { outputs } = this.engine;
    const isKeyboardKey = C.isKeyboardKey(code);
    const belongs = isKeyboardKey ? this.isKeyboard : this.isMouse || !C.isMouseButton(code);
    if (belongs && this.grab.isHeld && this.clone.carries(code)) return this.clone.key(code);
    return (isKeyboardKey ? outputs.keyboard : C.isGamepadButton(code) ? outputs.gamepad : outputs.pointer).key(code);
  }

  /** Runs from a timer, because the profile can change in the middle of one of the pad's own events. */
  private rebuildPad(): void {
    if (!this.isPadOutdated || !this.unit.sources.includes(this)) return;
    this.engine.interrupt(this.id);
    this.pad = new Pad(this, this.settings.forcesZStick);
    this.pad.configure();
  }
}
