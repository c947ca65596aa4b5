import * as C from '../keys/codes.js';
import { perform } from './actions/perform.js';
import { ComboDecision } from './combos.js';
import type { Engine } from './engine.js';
import { Press } from './press.js';
import type { Action, Binding } from './core/profile.js';
import type { Source } from './source.js';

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

/** Turns a press into its binding, its role as a modifier, or itself. */
export class Dispatcher {
  /** The kernel's time of the event being played, which is behind the clock when it had to wait. */
  time = NaN;
  // What the last lookup found besides the binding. Fields, because a result object would be garbage on every key.
  private foundModifier = false;
  private foundCombos: Binding[] | null = null;

  constructor(private readonly engine: Engine) {}

  dispatch(source: Source, control: number, down: boolean, time: number, hasPassed: boolean): void {
    const { engine } = this;
    const press = source.pressFor(control);
    this.time = time;
    if (press.isHeld) press.end(down);
    if (!down) return engine.oneShots.afterRelease();

    if (engine.modifiers.size > 0) engine.modifiers.markUsed();
    if (hasPassed) return;
    if (engine.oneShots.any) engine.oneShots.beforePress();
    press.begin(time);
    const plainOutput = source.tables[source.tables.length - 1].entry(control)?.plainOutput ?? 0;
    if (plainOutput !== 0 && engine.modifiers.size === 0 && engine.observer === null)
      this.firePlain(press, plainOutput);
    else this.decide(press);
  }

  /** A short cut to what `decide` would do, for the commonest binding: one key to another. */
  private firePlain(press: Press, code: number): void {
    this.engine.outputs.spoilLoneTap();
    this.engine.noteKey(press);
    press.holdKey(press.source.outputKey(code));
  }

  private decide(press: Press): void {
    const binding = this.lookUp(press.source, press.control);
    const combos = this.foundCombos === null ? null : this.usableCombos(this.foundCombos);
    if (combos === null) this.act(press, binding);
    else this.engine.sequencer.open(new ComboDecision(this.engine, press, combos));
  }

  /** For a key that turned out to be no part of a combo. */
  pressAlone(press: Press): void {
    this.act(press, this.lookUp(press.source, press.control));
  }

  /** Whether a press would do anything but pass. Wheels and rings are not keys, so opaque layers let them by. */
  isBound(source: Source, control: number): boolean {
    const binding = this.lookUp(source, control);
    if (binding === BLOCKED) return !C.isMomentary(control);
    return binding !== null || this.foundModifier || this.foundCombos !== null;
  }

  fire(press: Press, binding: Binding): void {
    const { engine } = this;
    const { action } = binding;
    if (engine.observer !== null && binding !== BLOCKED)
      engine.observer.bindingFired?.(press.source.id, press.control, binding);
    press.binding = binding;
    engine.outputs.spoilLoneTap();
    if (binding.modifiers.length > 0) this.hideModifiers(press, action);
    else if (engine.modifiers.size > 0 && !binding.chained) engine.modifiers.showAll();
    perform(action, press, engine);
  }

  /** The chord's own modifiers go down before the user's are lifted, so that a shared one never flickers. */
  private hideModifiers(press: Press, action: Action): void {
    for (let i = 0; action.type === 'keys' && C.isModifierKey(action.codes[i] ?? 0); i++)
      press.holdKey(press.source.outputKey(action.codes[i]));
    press.hiding = this.engine.modifiers.hide();
    press.record(press.hiding);
  }

  private act(press: Press, binding: Binding | null): void {
    const completesChord =
      binding !== null && this.engine.modifiers.size > 0 && (binding.chained || binding.modifiers.length > 0);
    if (this.foundModifier && !completesChord) this.holdAsModifier(press, binding);
    else this.fireOrPass(press, binding);
  }

  private fireOrPass(press: Press, binding: Binding | null): void {
    if (binding === null || (binding === BLOCKED && C.isMomentary(press.control))) this.pass(press);
    else this.fire(press, binding);
  }

  private pass(press: Press): void {
    const { engine } = this;
    const { source, control } = press;
    const clone = source.grab.isHeld ? source.clone : null;
    if (C.isModifierKey(control)) {
      engine.modifiers.add(press, control, clone === null ? null : clone.key(control));
    } else if (control < C.KEY_COUNT || C.isWheel(control)) {
      engine.modifiers.showAll();
      engine.noteKey(press);
      if (clone === null) return;
      if (control < C.KEY_COUNT) press.holdKey(clone.key(control));
      else clone.turnWheel(control);
    }
  }

  private holdAsModifier(press: Press, ownBinding: Binding | null): void {
    const { engine } = this;
    if (engine.isPaused && ownBinding === null) {
      this.pass(press);
      engine.modifiers.add(press, press.control, null);
      return;
    }
    // Recorded first, so that it runs after the key has stopped being a modifier.
    press.onEnd((cancelled) => {
      if (cancelled || modifier.wasUsed) return;
      const tap = Press.tap(press.source, press.control);
      this.fireOrPass(tap, ownBinding);
      tap.end(false);
    });
    const modifier = engine.modifiers.add(press, press.control, null);
    engine.outputs.spoilLoneTap();
  }

  private lookUp(source: Source, control: number): Binding | null {
    const { tables } = source;
    this.foundModifier = false;
    this.foundCombos = null;
    for (let i = tables.length - 1; i >= 0; i--) {
      const entry = tables[i].entry(control);
      if (entry !== null) {
        if (entry.isCustomModifier) this.foundModifier = true;
        if (entry.combos.length > 0) this.foundCombos = [...(this.foundCombos ?? []), ...entry.combos];
        const binding = entry.match(this.engine.modifiers, source.settings.chainOnly);
        if (binding !== null) return binding;
      }
      if (tables[i].isOpaque) return BLOCKED;
    }
    return this.engine.pauseKeys === null ? null : this.engine.pauseKeys.bindingFor(source, control);
  }

  /** As with single keys, a combo with exactly the held modifiers comes before a bare one. */
  private usableCombos(combos: Binding[]): Binding[] | null {
    const exact = combos.filter((combo) => this.engine.modifiers.areExactly(combo.modifiers));
    const usable = exact.concat(
      combos.filter((combo) => combo.modifiers.length === 0 && combo.ignoresModifiers && !exact.includes(combo)),
    );
    return usable.length > 0 ? usable : null;
  }
}
