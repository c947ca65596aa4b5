import type { Timer } from '../../core/clock.js';
import { objectList, removeFrom } from '../../core/lists.js';
import type { Watch } from '../../core/watch.js';
import type { BoundNode } from './bound-node.js';

export interface ActiveLayer {
  /** Layers go by name, so that they outlast a reload or a change of window. */
  name: string;
  isLasting: boolean;
  expiry: Timer | null;
}

/** One physical device. Its nodes share a layout and a stack of layers. */
export class PhysicalDevice {
  /** What the user chose. The focused app may have no file for it. */
  layout = 0;
  readonly layers = objectList<ActiveLayer>();
  readonly nodes = objectList<BoundNode>();

  constructor(
    private readonly watch: Watch,
    readonly key: string,
  ) {}

  addLayer(name: string, isLasting: boolean): ActiveLayer {
    const layer: ActiveLayer = { name, isLasting, expiry: null };
    this.layers.push(layer);
    this.layersChanged();
    return layer;
  }

  removeLayer(layer: ActiveLayer): void {
    layer.expiry?.cancel();
    if (removeFrom(this.layers, layer)) this.layersChanged();
  }

  lastingLayer(name: string): ActiveLayer | undefined {
    return this.layers.find((layer) => layer.isLasting && layer.name === name);
  }

  private layersChanged(): void {
    for (const node of this.nodes) node.stackTables();
    this.watch.revision++;
  }
}
