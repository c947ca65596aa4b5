import type { Engine } from './engine.js';
import { removeFrom } from './core/lists.js';
import { forLayout, type LayoutPick } from './core/profile.js';
import type { Source } from './source.js';
import type { Timer } from './core/timers.js';

export interface ActiveLayer {
  /** Layers go by name, so that they outlast a reload or a change of window. */
  name: string;
  isLasting: boolean;
  expiry: Timer | null;
}

/** One physical device. Its nodes share a layout and a stack of layers. */
export class Unit {
  /** What the user chose. The focused app may have no file for it. */
  layout = 0;
  readonly layers: ActiveLayer[] = [];
  readonly sources: Source[] = [];

  constructor(
    private readonly engine: Engine,
    readonly key: string,
  ) {}

  pickLayout(pick: LayoutPick, source: Source): void {
    const { profiles } = source;
    if (typeof pick === 'number') {
      this.layout = pick;
    } else {
      const index = profiles.indexOf(forLayout(profiles, this.layout)) + (pick === 'next' ? 1 : profiles.length - 1);
      this.layout = profiles[index % profiles.length].layout;
    }
    for (const member of this.sources) member.applyProfile();
    const { layout, settings } = source.keymap.profile;
    this.engine.sink.effect({ type: 'layout', device: source.id, layout, notify: settings.notifiesLayout });
  }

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
    for (const source of this.sources) source.stackTables();
  }
}
