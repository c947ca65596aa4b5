import type { SessionState } from '../../common/session-state.js';
import type { Clock } from '../core/clock.js';
import { removeFrom } from '../core/lists.js';
import {
  forLayout,
  type Action,
  type LatchAction,
  type LayoutPick,
  type OneShotAction,
  type ScriptAction,
} from '../core/profile.js';
import type { Effect } from '../core/sink.js';
import type { Watch } from '../core/watch.js';
import type { Motion } from '../emit/motion.js';
import type { Outputs } from '../emit/outputs.js';
import { Latches } from './actions/latch.js';
import { OneShots } from './actions/one-shot.js';
import { perform } from './actions/perform.js';
import { Player } from './actions/player.js';
import { Dispatcher, type DispatchContext } from './dispatcher.js';
import { Scripts } from './scripts.js';
import type { BoundNode } from './state/bound-node.js';
import { Modifiers } from './state/modifiers.js';
import { PhysicalDevice } from './state/physical-device.js';
import type { Press } from './state/press.js';
import { Sequencer } from './state/sequencer.js';
import { TriggerKeys } from './state/trigger-keys.js';
import { Typing } from './state/typing.js';

/** The middle stage: what the controls of all devices mean. Its parts see it only through their contexts. */
export class Decider implements DispatchContext {
  session: SessionState = 'open';
  isPaused = false;
  pauseKeys: TriggerKeys | null = null;
  readonly nodes: BoundNode[] = [];
  readonly modifiers = new Modifiers(() => this.motion.modifiersChanged());
  readonly dispatcher = new Dispatcher(this);
  readonly oneShots = new OneShots(this);
  readonly latches = new Latches(this);
  readonly scripts = new Scripts(this);
  readonly sequencer: Sequencer;
  readonly player: Player;
  readonly typing: Typing;

  constructor(
    readonly clock: Clock,
    readonly outputs: Outputs,
    readonly motion: Motion,
    readonly watch: Watch,
  ) {
    this.sequencer = new Sequencer(clock, this.dispatcher);
    this.player = new Player(clock);
    this.typing = new Typing(outputs);
  }

  get keyTime(): number {
    return this.dispatcher.time;
  }

  get previousKey(): Press | null {
    return this.dispatcher.previousKey;
  }

  /** `key` is equal for the nodes of one physical device. */
  deviceFor(key: string): PhysicalDevice {
    return this.nodes.find(({ device }) => device.key === key)?.device ?? new PhysicalDevice(this.watch, key);
  }

  add(node: BoundNode): void {
    node.isAway = this.session === 'away';
    this.nodes.push(node);
    node.device.nodes.push(node);
  }

  remove(node: BoundNode): void {
    const { device } = node;
    removeFrom(this.nodes, node);
    removeFrom(device.nodes, node);
    if (device.nodes.length === 0) for (const layer of device.layers) layer.expiry?.cancel();
  }

  /** Undoes all that the node holds or has started, and fires nothing. */
  cancel(node: BoundNode): void {
    this.sequencer.forget(node);
    this.player.cancel(node);
    // Keys before modifiers, as a hand would let go.
    for (const press of node.heldPresses().sort((a, b) => b.time - a.time)) press.end(true);
    this.latches.cancel(node);
    this.oneShots.cancel(node);
    this.oneShots.afterRelease();
    this.scripts.cancel(node);
  }

  setPaused(paused: boolean, cause?: Press): void {
    if (paused === this.isPaused) return;
    this.pauseKeys = paused && cause !== undefined ? TriggerKeys.of(cause, this.nodes) : null;
    this.isPaused = paused;
    this.watch.revision++;
    this.player.cancelWaiting();
    this.latches.cancel();
    this.typing.endCapsWord();
    this.oneShots.cancel();
    this.scripts.cancel();
    for (const node of this.nodes) node.applyProfile(paused);
    this.effect({ type: 'pause', paused });
  }

  togglePause(cause: Press): void {
    this.setPaused(!this.isPaused, cause);
  }

  pickLayout(pick: LayoutPick, node: BoundNode): void {
    const { device } = node;
    // Each node of the device may have files of its own.
    const profiles = device.nodes.flatMap((member) => member.profiles).sort((a, b) => a.layout - b.layout);
    const layouts = [...new Set(profiles.map(({ layout }) => layout))];
    if (typeof pick === 'number') {
      device.layout = pick;
    } else {
      const index = layouts.indexOf(forLayout(profiles, device.layout).layout);
      device.layout = layouts[(index + (pick === 'next' ? 1 : layouts.length - 1)) % layouts.length];
    }
    for (const member of device.nodes) member.applyProfile(this.isPaused);
    const { layout } = forLayout(profiles, device.layout);
    this.effect({ type: 'layout', device: node.id, layout, notify: node.settings.notifiesLayout });
  }

  perform(action: Action, press: Press): void {
    perform(action, press, this);
  }

  actionFor(node: BoundNode, control: number): Action | null {
    return this.dispatcher.lookUp(node, control)?.action ?? null;
  }

  noteKey(press: Press): void {
    if (this.oneShots.any) this.oneShots.spendOn(press);
  }

  effect(effect: Effect): void {
    this.outputs.sink.effect(effect);
  }

  startOneShot(action: OneShotAction, press: Press): void {
    this.oneShots.start(action, press);
  }

  mayStart({ whileLocked }: { whileLocked: boolean }): boolean {
    return this.session === 'open' || (this.session === 'locked' && whileLocked);
  }

  toggleLatch(action: LatchAction, press: Press): void {
    this.latches.toggle(action, press);
  }

  callScript(action: ScriptAction, press: Press): void {
    this.scripts.trigger(action, press);
  }
}
