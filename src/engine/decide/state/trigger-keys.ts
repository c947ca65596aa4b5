import type { Binding } from '../../core/profile.js';
import type { BoundNode } from './bound-node.js';
import type { Press } from './press.js';

/** By name, so that it survives a replug. */
interface Place {
  device: string;
  control: number;
}

/**
 * The physical keys that began a pause or a latch, which can also end it. Their binding alone would not do:
 * a remapped modifier is itself again during a pause, and the focus may move to a file that lacks the binding.
 */
export class TriggerKeys {
  private constructor(
    private readonly nodes: readonly BoundNode[],
    readonly binding: Binding,
    private readonly trigger: Place,
    private readonly held: Place[],
  ) {}

  /** Null when held keys were not all it took, as with a one-shot or a toggled layer: the bare trigger must not end it. */
  static of({ node, control }: Press, nodes: readonly BoundNode[]): TriggerKeys | null {
    const origin = node.pressFor(control);
    const { binding } = origin;
    if (binding === null || binding.controls.length > 1) return null;
    const held = heldBeside(origin, nodes);
    const isInLayer = !node.keymap.profile.bindings.includes(binding);
    if (held.length < binding.modifiers.length + Number(binding.chained) + Number(isInLayer)) return null;
    return new TriggerKeys(nodes, binding, placeOf(origin), held.map(placeOf));
  }

  /** Whether this control is their last key, and the others are held. */
  areCompletedBy(node: BoundNode, control: number): boolean {
    const isTrigger = control === this.trigger.control && node.name === this.trigger.device;
    return isTrigger && !node.isAway && this.held.every((place) => this.isHeld(place));
  }

  /** The same, with no further modifier or layer key held. */
  areRepeatedBy(node: BoundNode, control: number): boolean {
    return (
      this.areCompletedBy(node, control) && heldBeside(node.pressFor(control), this.nodes).length === this.held.length
    );
  }

  private isHeld({ device, control }: Place): boolean {
    return this.nodes.some((node) => node.name === device && node.heldPress(control) !== null);
  }
}

const heldBeside = (origin: Press, nodes: readonly BoundNode[]): Press[] =>
  nodes.flatMap((node) => node.heldPresses()).filter((press) => press !== origin && press.influence > 0);

const placeOf = ({ node, control }: Press): Place => ({ device: node.name, control });
