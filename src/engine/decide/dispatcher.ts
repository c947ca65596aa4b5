import * as C from '../../keys/codes.js';
import type { Watch } from '../core/watch.js';
import type { Outputs } from '../emit/outputs.js';
import type { ActionContext } from './actions/context.js';
import type { Latches } from './actions/latch.js';
import type { OneShots } from './actions/one-shot.js';
import { ComboDecision } from './combos.js';
import type { TriggerKeys } from './state/trigger-keys.js';
import { Hiding } from './state/modifiers.js';
import { Press } from './state/press.js';
import type { Binding, Settings } from '../core/profile.js';
import type { BoundNode } from './state/bound-node.js';

/** What an opaque layer says about a key that it does not bind. */
const BLOCKED: Binding = {
  controls: [],
  modifiers: [],
  chained: false,
  ignoresModifiers: true,
  action: { type: 'keys', codes: [], onlyModifiers: false },
  file: '',
  line: 0,
};

export interface DispatchContext extends ActionContext {
  readonly oneShots: OneShots;
  readonly latches: Latches;
  readonly outputs: Outputs;
  readonly watch: Watch;
  readonly isPaused: boolean;
  readonly pauseKeys: TriggerKeys | null;
}

/** Turns a press into its binding, its role as a modifier, or itself. */
export class Dispatcher {
  /** The kernel's time of the event being played, which is behind the clock when it had to wait. */
  time = NaN;
  /** The key that was pressed before the one being played. */
  previousKey: Press | null = null;
  private latestKey: Press | null = null;
  // What the last lookup found besides the binding. Fields, because a result object would be garbage on every key.
  private foundModifier = false;
  private foundCombos: Binding[] | null = null;

  constructor(private readonly context: DispatchContext) {}

  dispatch(node: BoundNode, control: number, down: boolean, time: number, hasPassed: boolean): void {
    const { context } = this;
    const press = node.pressFor(control);
    if (context.player.any && press.isTyped && (down || press.isModifier)) context.player.hurry();
    this.time = time;
    if (press.isHeld) press.end(down);
    if (!down) return context.oneShots.any ? context.oneShots.afterRelease() : undefined;

    if (context.modifiers.size > 0) context.modifiers.markUsed();
    if (hasPassed) return;
    if (context.oneShots.any) context.oneShots.beforePress();
    press.begin(time);
    this.previousKey = this.latestKey;
    this.latestKey = press;
    this.decide(press);
  }

  private decide(press: Press): void {
    const binding = this.lookUp(press.node, press.control);
    const combos = this.foundCombos === null ? null : this.usableCombos(this.foundCombos, press.node.settings);
    if (combos === null) this.act(press, binding);
    else this.context.sequencer.open(new ComboDecision(this.context.sequencer, this, press, combos));
  }

  comboDecided(press: Press, combo: Binding | null): void {
    if (combo === null) this.act(press, this.lookUp(press.node, press.control));
    else this.fire(press, combo);
  }

  /** Whether a press would do anything but pass. Wheels and rings are not keys, so opaque layers let them by. */
  isBound(node: BoundNode, control: number): boolean {
    const binding = this.lookUp(node, control);
    if (binding === BLOCKED) return !C.isMomentary(control);
    return binding !== null || this.foundModifier || this.foundCombos !== null;
  }

  private fire(press: Press, binding: Binding): void {
    const { context } = this;
    const { action } = binding;
    if (context.watch.observer !== null && binding !== BLOCKED)
      context.watch.observer.bindingFired?.(press.node.id, press.control, binding);
    press.binding = binding;
    context.outputs.spoilLoneTap();
    // Sticky keys that are rolled together combine, and do not use one another up.
    if (context.oneShots.any && (action.type !== 'oneShot' || !press.node.keymap.profile.bindings.includes(binding)))
      context.oneShots.useHeldLayers();
    if (binding.modifiers.length > 0) return this.fireChord(press, binding);
    if (binding.chained) press.isChained = press.keepsModifiers = true;
    else if (context.modifiers.size > 0) context.modifiers.showFor(press);
    context.perform(action, press);
  }

  /** The output's modifiers go down before the user's are hidden, so that a shared one never flickers. */
  private fireChord(press: Press, { modifiers: codes, action }: Binding): void {
    const { context } = this;
    const named = context.modifiers.namedBy(codes);
    const isModifier = action.type === 'keys' && action.onlyModifiers;
    if (isModifier) context.perform(action, press);
    for (let i = 0; !isModifier && action.type === 'keys' && C.isModifierKey(action.codes[i] ?? 0); i++)
      context.typing.holdModifier(press, press.node.outputs.key(action.codes[i]));
    press.hiding = new Hiding(named, press);
    press.record(press.hiding);
    context.modifiers.showFor(press);
    if (!isModifier) context.perform(action, press);
  }

  private act(press: Press, binding: Binding | null): void {
    const completesChord =
      binding !== null && this.context.modifiers.size > 0 && (binding.chained || binding.modifiers.length > 0);
    if (this.foundModifier && !completesChord) this.holdAsModifier(press, binding);
    else this.fireOrPass(press, binding);
  }

  private fireOrPass(press: Press, binding: Binding | null): void {
    if (binding === null || (binding === BLOCKED && C.isMomentary(press.control))) this.pass(press);
    else this.fire(press, binding);
  }

  private pass(press: Press): void {
    const { context } = this;
    const { node, control } = press;
    const clone = node.outputs.isGrabbed ? node.outputs.clone : null;
    if (C.isModifierKey(control)) {
      if (context.oneShots.any) context.oneShots.useHeldLayers();
      context.modifiers.add(press, control, clone === null ? null : clone.key(control));
    } else if (control < C.KEY_COUNT || C.isWheel(control) || C.isPadPlace(control)) {
      if (context.modifiers.size > 0) context.modifiers.showFor(press);
      context.noteKey(press);
      context.typing.beforeKey(press, control);
      if (clone === null) return;
      if (C.isWheel(control)) return clone.turnWheel(control);
      const key = node.outputs.passKey(control);
      if (key !== null) press.holdKey(key);
    }
  }

  private holdAsModifier(press: Press, ownBinding: Binding | null): void {
    const { context } = this;
    if (context.isPaused && ownBinding === null) {
      this.pass(press);
      context.modifiers.add(press, press.control, null);
      return;
    }
    // Recorded first, so that it runs after the key has stopped being a modifier.
    press.onEnd((cancelled) => {
      if (cancelled || modifier.wasUsed) return;
      const tap = Press.tap(press.node, press.control, context.clock.now);
      this.fireOrPass(tap, ownBinding);
      tap.end(false);
    });
    context.oneShots.useHeldLayers();
    const modifier = context.modifiers.add(press, press.control, null);
    context.outputs.spoilLoneTap();
  }

  lookUp(node: BoundNode, control: number): Binding | null {
    const { tables } = node;
    this.foundModifier = false;
    this.foundCombos = null;
    const { latches } = this.context;
    const unlatching = latches.any ? latches.bindingFor(node, control) : null;
    if (unlatching !== null) return unlatching;
    for (let i = tables.length - 1; i >= 0; i--) {
      const entry = tables[i].entry(control);
      if (entry !== null) {
        if (entry.isCustomModifier) this.foundModifier = true;
        if (entry.combos.length > 0) this.addCombos(entry.combos);
        const binding = entry.match(this.context.modifiers, node.settings);
        if (binding !== null) return binding;
      }
      if (tables[i].isOpaque) return BLOCKED;
    }
    const { pauseKeys } = this.context;
    return pauseKeys !== null && pauseKeys.areCompletedBy(node, control) ? pauseKeys.binding : null;
  }

  private addCombos(combos: Binding[]): void {
    this.foundCombos = this.foundCombos?.concat(combos) ?? combos;
  }

  /** As with single keys, the combo that best fits the held modifiers comes first, and a bare one last. */
  private usableCombos(combos: Binding[], { exactModifiers }: Settings): Binding[] | null {
    const fit = (combo: Binding): number => this.context.modifiers.fit(combo.modifiers, exactModifiers);
    const usable = combos.filter((combo) => fit(combo) > 0 || (combo.modifiers.length === 0 && combo.ignoresModifiers));
    if (usable.length > 1) usable.sort((a, b) => fit(b) - fit(a));
    return usable.length > 0 ? usable : null;
  }
}
