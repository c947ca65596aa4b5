import type { SessionState } from '../common/session-state.js';
import * as C from '../keys/codes.js';
import type { DeviceState } from '../keys/device.js';
import { isGyroOf } from '../keys/physical.js';
import { Clock } from './core/clock.js';
import type { LayoutPick, Profile } from './core/profile.js';
import type { Observer, Sink } from './core/sink.js';
import { Watch } from './core/watch.js';
import { Decider } from './decide/decider.js';
import type { ScriptOutputs } from './decide/scripts.js';
import type { DecodeContext } from './decode/input-node.js';
import { Motion } from './emit/motion.js';
import { Outputs } from './emit/outputs.js';
import { Pipeline, type AttachedNode, type Attachment } from './pipeline.js';

export type { AttachedNode };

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
  private readonly clock = new Clock();
  private readonly watch = new Watch();
  private readonly outputs: Outputs;
  private readonly decider: Decider;
  private readonly decodeContext: DecodeContext;
  private readonly pipelines = new Map<number, Pipeline>();

  constructor(private readonly sink: Sink) {
    const { clock, watch } = this;
    this.outputs = new Outputs(sink);
    const motion = new Motion(clock, this.outputs, {
      useModifiers: (codes) => this.decider.modifiers.use(codes),
      pointerMoves: () => this.decider.sequencer.pointerMoves(clock.eventTime),
    });
    this.decider = new Decider(clock, this.outputs, motion, watch);
    this.decodeContext = { clock, motion, watch, checkPanicChord: () => this.checkPanicChord() };
  }

  /** When `advance` is next needed; Infinity when only an event can change anything. */
  get deadline(): number {
    return this.clock.next;
  }

  get eventTime(): number {
    return this.clock.eventTime;
  }

  /** Grows whenever `status` may have changed. */
  get revision(): number {
    return this.watch.revision;
  }

  get isPaused(): boolean {
    return this.decider.isPaused;
  }

  get session(): SessionState {
    return this.decider.session;
  }

  /** While true, whoever drives the engine must report no input or output. */
  get isSecret(): boolean {
    if (this.session !== 'open') return true;
    for (const { secretKeys } of this.pipelines.values()) if (secretKeys !== null) return true;
    return false;
  }

  get isCapsLockOn(): boolean {
    return this.decider.typing.isCapsLockOn;
  }

  set isCapsLockOn(isOn: boolean) {
    this.decider.typing.isCapsLockOn = isOn;
  }

  set observer(observer: Observer | null) {
    this.watch.observer = observer;
  }

  /** Call it with the time of each frame before feeding that frame, and at each deadline. */
  advance(time: number): void {
    const { clock } = this;
    clock.eventTime = time;
    if (time > clock.now) clock.now = time;
    if (clock.next > time) return;
    clock.fireUpTo(time);
    this.outputs.endFrames();
  }

  input(id: number, type: number, code: number, value: number, time: number): void {
    if (time !== this.clock.eventTime) this.advance(time);
    this.pipelines.get(id)?.feed(type, code, value);
  }

  attach(attachment: Attachment): AttachedNode {
    const pipeline = new Pipeline(attachment, this.decodeContext, this.decider);
    this.pipelines.set(pipeline.id, pipeline);
    this.pairGyros();
    pipeline.bound.applyProfile(this.isPaused);
    this.outputs.endFrames();
    return pipeline;
  }

  detach(id: number): void {
    this.change(id, (pipeline) => {
      pipeline.close();
      this.pipelines.delete(id);
      this.pairGyros();
      if (this.pipelines.size === 0) this.decider.motion.forgetPartialNotches();
      this.watch.revision++;
    });
  }

  /** The kernel, not the user, is about to release the device's keys: it is going away or to sleep. */
  interrupt(id: number): void {
    this.pipelines.get(id)?.interrupt();
  }

  /** Events were lost, and this is how the device stands now. */
  resync(id: number, actual: DeviceState): void {
    this.change(id, (pipeline) => {
      for (const { type, code, value } of pipeline.input.state.differences(actual)) pipeline.feed(type, code, value);
    });
  }

  setProfiles(id: number, profiles: Profile[]): void {
    this.change(id, ({ bound }) => {
      bound.profiles = profiles;
      bound.applyProfile(this.isPaused);
    });
  }

  pickLayout(id: number, pick: LayoutPick): void {
    this.change(id, ({ bound }) => this.decider.pickLayout(pick, bound));
  }

  setScriptRunning(script: string, isRunning: boolean): void {
    this.decider.scripts.setRunning(script, isRunning);
    for (const pipeline of this.pipelines.values()) pipeline.refreshScriptFeed();
    this.outputs.endFrames();
  }

  applyScriptOutputs(outputs: ScriptOutputs): void {
    this.change(outputs.device, ({ bound, scriptFeed }) => {
      // An answer can arrive after the script has stopped hearing the device, and no release would follow it.
      const isLate = outputs.isListening && scriptFeed.current?.script.name !== outputs.script;
      if (!this.isPaused && !bound.isAway && !isLate) this.decider.scripts.apply(outputs, bound);
    });
  }

  setPaused(paused: boolean): void {
    this.decider.setPaused(paused);
    this.outputs.endFrames();
  }

  setSession(session: SessionState): void {
    const { decider } = this;
    if (session === decider.session) return;
    // Keys that wait behind one device's decision must not be typed into the next user's session.
    if (session === 'away') for (const node of decider.nodes) decider.sequencer.forget(node);
    decider.session = session;
    decider.typing.endCapsWord();
    for (const pipeline of this.pipelines.values()) pipeline.followSession();
    this.outputs.endFrames();
  }

  /** Lets go of everything, for an exit. */
  stop(): void {
    // Keys that wait behind one device's decision must not be typed when that device goes.
    for (const node of this.decider.nodes) this.decider.sequencer.forget(node);
    for (const id of [...this.pipelines.keys()]) this.detach(id);
  }

  status(): DeviceStatus[] {
    return this.decider.nodes.map(({ id, keymap, device, outputs }) => ({
      id,
      file: keymap.profile.file,
      layout: keymap.profile.layout,
      layers: [...new Set(device.layers.map(({ name }) => name))].filter((name) => keymap.layers.has(name)),
      grabbed: outputs.isGrabbed,
    }));
  }

  /** Either node may come first. */
  private pairGyros(): void {
    const pipelines = [...this.pipelines.values()];
    for (const { gyro, input } of pipelines)
      if (gyro !== null) gyro.pad = pipelines.find((pad) => isGyroOf(input.info, pad.input.info))?.input;
  }

  /** Judged on raw keys, so that no config can disable it. */
  private checkPanicChord(): boolean {
    for (const code of C.PANIC_CHORD) {
      let isDown = false;
      for (const { input } of this.pipelines.values()) isDown ||= input.state.keys[code] === 1;
      if (!isDown) return false;
    }
    this.sink.effect({ type: 'panic' });
    return true;
  }

  private change(id: number, apply: (pipeline: Pipeline) => void): void {
    const pipeline = this.pipelines.get(id);
    if (pipeline === undefined) return;
    apply(pipeline);
    // Other devices' keys may have been waiting on a decision that is now gone.
    this.decider.sequencer.pump(this.clock.eventTime);
    this.outputs.endFrames();
  }
}
