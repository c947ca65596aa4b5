import type { Press } from './state/press.js';
import type { Binding } from '../core/profile.js';
import type { BoundNode } from './state/bound-node.js';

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
    private readonly nodes: readonly BoundNode[],
    private readonly binding: Binding,
    private readonly trigger: Place,
    private readonly held: Place[],
  ) {}

  /** Null when held keys were not all it took, as with a one-shot or a toggled layer: the bare trigger must not end the pause. */
  static of({ node, control }: Press, nodes: readonly BoundNode[]): PauseKeys | null {
    const origin = node.pressFor(control);
    const { binding } = origin;
    if (binding === null || binding.controls.length > 1) return null;
    const held = nodes.flatMap((each) => each.heldPresses()).filter((press) => press !== origin && press.influence > 0);
    const isInLayer = !node.keymap.profile.bindings.includes(binding);
    if (held.length < binding.modifiers.length + Number(binding.chained) + Number(isInLayer)) return null;
    return new PauseKeys(nodes, binding, placeOf(origin), held.map(placeOf));
  }

  bindingFor(node: BoundNode, control: number): Binding | null {
    const isTrigger = control === this.trigger.control && node.name === this.trigger.device;
    return isTrigger && !node.isAway && this.held.every((place) => this.isHeld(place)) ? this.binding : null;
  }

  private isHeld({ device, control }: Place): boolean {
    return this.nodes.some((node) => node.name === device && node.heldPress(control) !== null);
  }
}

const placeOf = ({ node, control }: Press): Place => ({ device: node.name, control });
