// kanata and KMonad have one base layer at a time, which becomes a layout, and others on top of it.
import { LAST_LAYOUT } from '../../syntax/file-name.js';
import { isNothing, type Action } from '../shared/action.js';
import { isBare, isIdentity, LayerNames, type Layer, type Rule, type Settings, type Sheet } from '../shared/draft.js';
import { KEYBOARD_KEYS, type Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { BrokenSource, Untranslatable, type Source, type SourceFile } from '../shared/source.js';
import { textOf, type Node } from './nodes.js';

/** Aliases can double in size at each step. These limits for one layer keep a small file from taking hours. */
const MOST_STEPS = 200_000;
const DEEPEST_ACTION = 60;

export interface SourceLayer {
  name: string;
  source: Source;
  cells: Map<Key, Node>;
  /** Every key that it does not name does nothing. */
  isOpaque?: boolean;
}

/** Pairs the keys of `defsrc` with a layer's actions. A key whose name is unknown is undefined, and so left out. */
export function cellsOf(keys: (Key | undefined)[], actions: Node[], source: Source): Map<Key, Node> {
  if (actions.length !== keys.length)
    throw new BrokenSource(
      source,
      `this layer has ${actions.length} keys, and defsrc has ${keys.length}`,
      'Give it one action for each key of defsrc.',
    );
  return new Map(keys.flatMap((key, index) => (key === undefined ? [] : [[key, actions[index]]])));
}

/** There is no `base` for a layer that is the base itself. */
type Translate = (layer: SourceLayer, base?: SourceLayer) => Layer;

export class LayerStack {
  readonly first: SourceLayer;
  private readonly bases: SourceLayer[];
  private readonly stacked = new Set<SourceLayer>();
  private readonly names = new LayerNames();
  private steps = 0;
  private depth = 0;

  constructor(
    readonly layers: SourceLayer[],
    file: SourceFile,
    private readonly notes: Notes,
  ) {
    if (layers.length === 0)
      throw new BrokenSource(file.at(1), 'this file has no deflayer', 'If another file includes it, import that one.');
    this.first = layers[0];
    this.bases = [this.first];
  }

  named(node: Node | undefined): SourceLayer {
    const layer = this.layers.find(({ name }) => name === textOf(node));
    if (layer === undefined) throw new Untranslatable(`there is no layer called ${textOf(node)}`, node?.source);
    return layer;
  }

  /** The name under which a layer is written, now that something lays it on top. */
  onTop(node: Node | undefined): string {
    const layer = this.named(node);
    this.stacked.add(layer);
    return this.names.of(layer.name);
  }

  switchTo(node: Node | undefined): Action {
    const layer = this.named(node);
    if (!this.bases.includes(layer) && this.bases.length > LAST_LAYOUT)
      throw new Untranslatable(`remaki has ${LAST_LAYOUT + 1} layouts at most`);
    if (!this.bases.includes(layer)) this.bases.push(layer);
    return { layout: this.bases.indexOf(layer), label: layer.name };
  }

  /** Every action is translated through this. */
  step<T>({ source }: Node, translate: () => T): T {
    if (++this.steps > MOST_STEPS)
      throw new BrokenSource(
        source,
        'the aliases of this config expand too far',
        'Look for one that is used within itself.',
      );
    if (this.depth >= DEEPEST_ACTION)
      throw new Untranslatable('this action contains itself, or is nested too deeply', source);
    this.depth++;
    try {
      return translate();
    } finally {
      this.depth--;
    }
  }

  sheets(settings: Settings, translateLayer: Translate): Sheet[] {
    const translate: Translate = (layer, base) => {
      this.steps = 0;
      return translateLayer(layer, base);
    };
    this.reached(settings, translate);
    // Another program may have turned these on, or the user may mean to. A blank template is of no use.
    for (const layer of this.layers.filter((each) => !this.bases.includes(each) && !this.stacked.has(each))) {
      const isBlank = translate(layer, this.first).rules.every((rule) => isIdentity(rule) || isNothing(rule.action));
      if (isBlank) this.notes.skip(`the layer ${layer.name}, which changes no key`);
      else if (!this.bases.includes(layer)) this.stacked.add(layer);
    }
    const all = this.reached(settings, translate);
    if (all.length === 1) all[0].layoutName = undefined;
    return withoutRepeats(all);
  }

  private reached(settings: Settings, translate: Translate): Sheet[] {
    const sheets: Sheet[] = [];
    // Translating finds further layers, which every layout then needs.
    for (let known = -1; known !== this.stacked.size;) {
      known = this.stacked.size;
      for (const [layout, base] of this.bases.entries()) {
        const remap = translate(base).rules.filter((rule) => !isIdentity(rule));
        const layers = new Map<string, Layer>();
        for (const layer of this.stacked) layers.set(this.names.of(layer.name), shortened(translate(layer, base)));
        sheets[layout] = { layout, layoutName: base.name, settings, remap, layers };
      }
    }
    return sheets;
  }
}

/** A layer that names every key of a keyboard need not list those that do nothing. */
function shortened(layer: Layer): Layer {
  const bound = new Set(layer.rules.filter(isBare).map(({ keys }) => keys[0]));
  const rules = layer.rules.filter((rule) => !isBare(rule) || !isNothing(rule.action));
  return rules.length < layer.rules.length && KEYBOARD_KEYS.every((key) => bound.has(key))
    ? { rules, isOpaque: true }
    : layer;
}

/** Layers are written out in full. A key that does the same everywhere can be left to fall through. */
function withoutRepeats(sheets: Sheet[]): Sheet[] {
  const meanings = new Map<Key, Set<string>>();
  const tables = sheets.flatMap(({ layers }) => [...layers.values()]);
  const note = (key: Key, rules: Rule[]): void => {
    const own = rules.filter(({ keys }) => keys.length === 1 && keys[0] === key);
    const meaning = own.length === 0 ? [[[], [key]]] : own.map(({ modifiers, action }) => [modifiers, action]);
    meanings.set(key, (meanings.get(key) ?? new Set()).add(JSON.stringify(meaning)));
  };
  for (const { rules } of tables) for (const { keys } of rules) if (keys.length === 1) note(keys[0], rules);
  for (const key of meanings.keys()) for (const { remap } of sheets) note(key, remap);

  const comboKeys = new Set(sheets.flatMap(({ remap }) => remap.flatMap(({ keys }) => (keys.length > 1 ? keys : []))));
  for (const table of tables.filter(({ isOpaque }) => !isOpaque))
    table.rules = table.rules.filter(
      ({ keys }) => keys.length > 1 || comboKeys.has(keys[0]) || meanings.get(keys[0])?.size !== 1,
    );
  return sheets;
}
