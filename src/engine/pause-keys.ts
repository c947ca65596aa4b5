import type { Engine } from './engine.js';
import type { Press } from './press.js';
import type { Binding } from './core/profile.js';
import type { Source } from './source.js';

/** By name, so that it survives a replug. */
interface Place {
  device: string;
  control: number;
}

/**
 * The physical keys that began a pause, which can also end it. Their binding alone would not do:
 * a remapped modifier is itself again during the pause, and the focus may move to a file that lacks the binding.
 */
export class PauseKeys {
  private constructor(
    private readonly engine: Engine,
    private readonly binding: Binding,
    private readonly trigger: Place,
    private readonly held: Place[],
  ) {}

  /** Null when held keys were not all it took, as with a one-shot or a toggled layer: the bare trigger must not end the pause. */
  static of({ source, control }: Press): PauseKeys | null {
    const { engine } = source;
    const origin = source.pressFor(control);
    const { binding } = origin;
    if (binding === null || binding.controls.length > 1) return null;
    const held = [...engine.sources.values()]
      .flatMap((each) => each.heldPresses())
      .filter((press) => press !== origin && press.influence > 0);
    const isInLayer = !source.keymap.profile.bindings.includes(binding);
    if (held.length < binding.modifiers.length + Number(binding.chained) + Number(isInLayer)) return null;
    return new PauseKeys(engine, binding, placeOf(origin), held.map(placeOf));
  }

  bindingFor(source: Source, control: number): Binding | null {
    const isTrigger = control === this.trigger.control && source.info.name === this.trigger.device;
    return isTrigger && this.held.every((place) => this.isHeld(place)) ? this.binding : null;
  }

  private isHeld({ device, control }: Place): boolean {
    return [...this.engine.sources.values()].some(
      (source) => source.info.name === device && source.heldPress(control) !== null,
    );
  }
}

const placeOf = ({ source, control }: Press): Place => ({ device: source.info.name, control });
