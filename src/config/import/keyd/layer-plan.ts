// Decides what becomes of each keyd layer: a layer, a set of chords, a layout, or just its modifiers.
import { LAST_LAYOUT } from '../../syntax/file-name.js';
import { LayerNames } from '../shared/draft.js';
import type { Notes } from '../shared/notes.js';
import { Untranslatable } from '../shared/source.js';
import { MODIFIER_LAYERS } from './names.js';
import type { KeydConfig, KeydLayer } from './parse.js';

/** remaki's own pause between the steps of a macro. */
const USUAL_DELAY = 5;

interface Use {
  verb: string;
  from: KeydLayer;
  target: KeydLayer;
}

export class LayerPlan {
  readonly main: KeydLayer;
  /** Those that can be chosen, the first at the start. */
  readonly layouts: KeydLayer[];
  /** Those that can stay on with no key held. */
  readonly lasting: KeydLayer[];
  readonly oneShots: KeydLayer[];
  readonly plain: KeydLayer[];
  readonly composites: KeydLayer[];
  readonly macroDelay: number | undefined;
  private readonly uses: Use[];
  private readonly written: Set<KeydLayer>;
  private readonly names = new LayerNames();

  constructor(
    private readonly config: KeydConfig,
    readonly notes: Notes,
  ) {
    const all = [...config.layers.values()];
    this.main = all[0];
    this.uses = all.flatMap((from) => usesIn(from, config));
    const first = config.layers.get(config.globals.get('default_layout')?.value ?? '');
    const chosen = this.targetsOf(/^setlayout$/).filter(({ isLayout }) => isLayout);
    this.layouts = [...new Set([first?.isLayout ? first : this.main, ...chosen])].slice(0, LAST_LAYOUT + 1);
    this.lasting = this.targetsOf(/^(toggle|swap)/).filter(({ isLayout }) => !isLayout);
    this.oneShots = this.targetsOf(/^oneshot/);
    this.plain = all.filter(({ isLayout, parts }) => !isLayout && parts.length === 0);
    this.composites = all.filter(
      ({ parts }) => parts.length > 0 && parts.every((part) => this.plain.some(({ name }) => name === part)),
    );
    const delay = Math.ceil(this.time('macro_sequence_timeout') / 1000);
    this.macroDelay = delay > USUAL_DELAY ? delay : undefined;

    const joined = this.composites.filter((composite) => this.hostsOf(composite).length > 1);
    const hosts = this.composites.flatMap((composite) => this.hostsOf(composite));
    this.written = new Set([...this.plain.filter((layer) => this.needsTable(layer)), ...hosts, ...joined]);
  }

  time(option: string): number {
    return Math.max(parseInt(this.config.globals.get(option)?.value ?? '') || 0, 0);
  }

  layer(name: string): KeydLayer {
    const layer = this.plain.find((each) => each.name === name);
    if (layer === undefined)
      throw new Untranslatable(`there is no layer called ${name}, so keyd ignores this line too`);
    return layer;
  }

  layoutNumber(name: string): number {
    const number = this.layouts.findIndex((layout) => layout.name === name);
    if (number < 0) throw new Untranslatable(`there is no layout called ${name}`);
    return number;
  }

  nameOf(layer: KeydLayer): string {
    return this.names.of(layer.name);
  }

  /** Whether it gets a `[layers]` section. */
  isWritten(layer: KeydLayer): boolean {
    return this.written.has(layer);
  }

  /** The parts of a composite layer that a chord cannot stand for. */
  hostsOf(composite: KeydLayer): KeydLayer[] {
    const parts = composite.parts.map((part) => this.layer(part));
    return parts.filter(
      (part) => !MODIFIER_LAYERS.has(part.name) || parts.some((other) => sharesModifier(part, other)),
    );
  }

  compositesOf(a: KeydLayer, b: KeydLayer): KeydLayer[] {
    return this.composites.filter((composite) => {
      const hosts = this.hostsOf(composite);
      return a !== b && hosts.length === 2 && hosts.includes(a) && hosts.includes(b);
    });
  }

  /** All that swaps can lead to from this layer. */
  swappedFrom(layer: KeydLayer): KeydLayer[] {
    const reached = new Set<KeydLayer>();
    const follow = (start: KeydLayer): void => {
      for (const { verb, from, target } of this.uses) {
        if (from !== start || !verb.startsWith('swap') || target.isLayout || reached.has(target)) continue;
        reached.add(target);
        follow(target);
      }
    };
    follow(layer);
    return [...reached];
  }

  isOnlyOneShot(layer: KeydLayer): boolean {
    const starts = this.uses.filter(
      ({ verb, target }) => !verb.startsWith('swap') && (target === layer || this.swappedFrom(target).includes(layer)),
    );
    return starts.length > 0 && starts.every(({ verb }) => verb.startsWith('oneshot'));
  }

  private targetsOf(verbs: RegExp): KeydLayer[] {
    return [...new Set(this.uses.filter(({ verb }) => verbs.test(verb)).map(({ target }) => target))];
  }

  /** The bindings of `[control]` read best as chords, but a chord cannot tell which layer holds Control, or which came last. */
  private needsTable(layer: KeydLayer): boolean {
    if (this.targetsOf(/^swap/).includes(layer)) return true;
    if (layer.entries.size === 0) return layer.modifiers.length === 0;
    const ownKeys = MODIFIER_LAYERS.get(layer.name);
    // In a chord, `alt` may mean the right key too.
    if (ownKeys === undefined || layer.name === 'alt' || this.swappedFrom(layer).length > 0) return true;
    const isRebound = ownKeys.some((key) => this.main.entries.get(key)?.value !== `layer(${layer.name})`);
    if (ownKeys.some((key) => layer.entries.has(key)) && (isRebound || ownKeys.length === 1)) return true;
    const settles = (other: KeydLayer, id: string): boolean =>
      this.composites.some(
        ({ parts, entries }) => parts.includes(layer.name) && parts.includes(other.name) && entries.has(id),
      );
    const clashes = (other: KeydLayer): boolean =>
      [...layer.entries.keys()].some((id) => other.entries.has(id) && !settles(other, id));
    const rivals = this.plain.filter((other) => other !== layer && this.uses.some(({ target }) => target === other));
    return rivals.some((other) => sharesModifier(layer, other) || clashes(other));
  }
}

const sharesModifier = (a: KeydLayer, b: KeydLayer): boolean =>
  a !== b && a.modifiers.some((key) => b.modifiers.includes(key));

function usesIn(from: KeydLayer, { layers }: KeydConfig): Use[] {
  return [...from.entries.values()]
    .flatMap(({ value }) => [...value.matchAll(/\b([a-z]\w{0,15})\(\s*([^,()]+)(?=[,)])/g)])
    .flatMap(([, verb, name]) => {
      const target = layers.get(name.trim());
      return target === undefined || /^(macro|command|timeout|overloadi|clearm)/.test(verb)
        ? []
        : [{ verb, from, target }];
    });
}
