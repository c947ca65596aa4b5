import { BTN_0, EV_SYN } from '../keys/codes.js';
import type { DeviceInfo, DeviceState } from '../keys/device.js';
import type { EveryEvent, Profile } from './core/profile.js';
import type { Decider } from './decide/decider.js';
import { NodeReceiver } from './decide/node-receiver.js';
import { BoundNode } from './decide/state/bound-node.js';
import { Decoder } from './decode/decoder.js';
import type { Gyro } from './decode/gyro/gyro.js';
import { InputNode, type DecodeContext } from './decode/input-node.js';
import { NodeOutputs } from './emit/node-outputs.js';
import { ScriptFeed } from './script-feed.js';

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

/** What a driver may do with a node that it has attached. */
export interface AttachedNode {
  readonly id: number;
  readonly isGrabbed: boolean;
  readonly keysDown: number;
  /** The event happened at the time that `Engine.advance` was last given. */
  feed(type: number, code: number, value: number): void;
  /** Sends an event straight to the clone. */
  forward(type: number, code: number, value: number): void;
  /** The grab came too late for a key, and the driver has dropped it again. */
  grabLost(): void;
}

/** Joins the three stages for one evdev node. */
export class Pipeline implements AttachedNode {
  readonly id: number;
  readonly input: InputNode;
  readonly bound: BoundNode;
  readonly scriptFeed: ScriptFeed;
  /** Keyboard keys that are still down from the lock screen. Their releases would give away the end of a password. */
  secretKeys: number[] | null = null;
  private readonly decoder: Decoder;
  private isClosed = false;

  constructor(
    { id, info, clone, unit, profiles, state }: Attachment,
    context: DecodeContext,
    private readonly decider: Decider,
  ) {
    const { sink } = decider.outputs;
    const outputs = new NodeOutputs(decider.outputs, id, info, clone);
    this.id = id;
    this.bound = new BoundNode(id, info.name, decider.deviceFor(unit), outputs, profiles, () => this.followProfile());
    const receiver = new NodeReceiver(decider, this.bound);
    this.input = new InputNode(id, info, state, this.bound.settings, receiver, outputs, context);
    this.decoder = new Decoder(this.input, sink);
    this.scriptFeed = new ScriptFeed(this.input, this.bound, sink);
    decider.add(this.bound);
  }

  get isGrabbed(): boolean {
    return this.input.outputs.isGrabbed;
  }

  get gyro(): Gyro | null {
    return this.decoder.gyro;
  }

  get keysDown(): number {
    return this.input.state.keysDown;
  }

  feed(type: number, code: number, value: number): void {
    if (this.scriptFeed.current === null || !this.scriptFeed.takes(type, code, value))
      this.decoder.feed(type, code, value);
    if (this.secretKeys !== null && type === EV_SYN) this.keepSecret(this.secretKeys);
  }

  forward(type: number, code: number, value: number): void {
    this.input.outputs.forward(type, code, value);
  }

  grabLost(): void {
    this.decoder.grab.lost();
  }

  /** Undoes all that the node holds or has started, and fires nothing. */
  interrupt(): void {
    const { decider } = this;
    decider.cancel(this.bound);
    this.decoder.stop();
    this.input.outputs.restAxes();
    // Other devices' keys may have been waiting on a decision that is now gone.
    decider.sequencer.pump(decider.clock.eventTime);
    decider.outputs.endFrames();
  }

  close(): void {
    this.isClosed = true;
    this.interrupt();
    this.input.outputs.stopRouting();
    this.decoder.grab.restClone();
    this.decoder.grab.stop();
    this.decider.remove(this.bound);
  }

  /** Call it when the decider's session has changed. */
  followSession(): void {
    const { bound, decider } = this;
    const isAway = decider.session === 'away';
    if (isAway !== bound.isAway) {
      this.interrupt();
      bound.isAway = isAway;
      bound.applyProfile(decider.isPaused);
    }
    this.keepSecret(decider.session === 'open' ? this.input.info.keys.filter((code) => code < BTN_0) : []);
  }

  private keepSecret(codes: number[]): void {
    const held = codes.filter((code) => this.input.state.keys[code] === 1);
    this.secretKeys = held.length > 0 ? held : null;
    if (this.secretKeys === null) this.decider.watch.revision++;
    this.refreshScriptFeed();
  }

  /** Call it when a script starts or stops. */
  refreshScriptFeed(): void {
    if (this.wantedScript() !== this.scriptFeed.current) this.afterThisEvent(() => this.switchScript());
  }

  private followProfile(): void {
    const { input, decoder } = this;
    const { settings, thresholds } = this.bound.keymap.profile;
    input.settings = settings;
    input.thresholds = thresholds;
    if (settings.menuMask !== 0) this.decider.outputs.menuMask = settings.menuMask;
    if (this.decider.latches.any) this.afterThisEvent(() => this.decider.latches.dropStranded());
    input.outputs.configure(this.bound.keymap.profile, this.decider.clock);
    decoder.grab.want(settings.grab && (input.outputs.hasClone || input.outputs.isDiverted));
    if (decoder.pad.isOutdated) this.afterThisEvent(() => this.rebuildPad());
    decoder.pad.configure();
    this.refreshScriptFeed();
    this.decider.watch.revision++;
  }

  /** The profile can change in the middle of one of the node's own events. */
  private afterThisEvent(job: () => void): void {
    this.decider.clock.soon(() => this.isClosed || job());
  }

  private rebuildPad(): void {
    const { pad } = this.decoder;
    if (!pad.isOutdated) return;
    this.interrupt();
    pad.rebuild();
    pad.configure();
  }

  private wantedScript(): EveryEvent | null {
    const { everyEvent } = this.bound.keymap.profile;
    if (everyEvent === null || !this.decider.scripts.isRunning(everyEvent.script.name)) return null;
    const { script } = everyEvent;
    return this.decider.mayStart(script) && (script.whileLocked || this.secretKeys === null) ? everyEvent : null;
  }

  private switchScript(): void {
    const { current } = this.scriptFeed;
    const wanted = this.wantedScript();
    if (wanted?.script.name !== current?.script.name) this.decider.scripts.stopListening(this.bound);
    if ((wanted?.swallows ?? false) !== (current?.swallows ?? false)) {
      // The side that loses the device would never learn that a stick came back.
      this.interrupt();
      this.decoder.grab.restClone();
    }
    this.scriptFeed.switchTo(wanted);
  }
}
