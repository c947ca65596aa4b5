// The bindings of one kanata layer.
import type { SourceLayer } from '../lisp/layer-stack.js';
import { headOf, numberOf, pairsOf, textOf, type List, type Node } from '../lisp/nodes.js';
import { isSame, keeping, type Action } from '../shared/action.js';
import type { Layer, Rule } from '../shared/draft.js';
import { MODIFIER_WORDS, satisfies, type Key } from '../shared/keys.js';
import { BrokenSource, Untranslatable } from '../shared/source.js';
import { isTransparent, Translation, type Config, type Place } from './translation.js';

const CHORD_FIELDS = 5;
const LONGEST_COMBO_TIMEOUT = 10_000;

interface Outcome {
  held: string[];
  action: Action;
  lifted: string[];
}

export function layerOf(config: Config, layer: SourceLayer, base?: SourceLayer): Layer {
  const { names, notes, overrides, stack } = config;
  const place = (key: Key): Place => ({ key, layer, base: base ?? layer });
  const chordKeys = new Map<string, Key>();
  const bind = (key: Key, node: Node): Rule[] =>
    notes.attempt(
      node.source,
      () => rulesFor(config, place(key), node, [key], chordKeys),
      `${key} in the layer ${layer.name}: `,
    ) ?? [];
  const fallThrough = (key: Key): Rule[] => bind(key, { text: '_', source: layer.source });

  const stated = [...layer.cells].filter(([, node]) => layer.isOpaque || !isTransparent(node));
  const rules = stated.flatMap(([key, node]) => bind(key, node));
  const isUnbound = (key: Key): boolean => !stated.some(([each]) => each === key);
  if (base === undefined)
    rules.push(
      ...[...new Set([...stack.first.cells.keys(), ...overrides.map(({ key }) => key)])]
        .filter(isUnbound)
        .flatMap(fallThrough),
    );

  const combo = (keys: Key[], node: Node, time: Node): Rule[] => {
    config.tuning.want('COMBO_TIMEOUT', Math.max(numberOf(names.value(time)), 1), LONGEST_COMBO_TIMEOUT);
    return rulesFor(config, place(keys[0]), node, keys, new Map());
  };
  for (const {
    items: [, group, time, ...pairs],
  } of names.blocksOf(/^defchords$/)) {
    for (const [labels, node] of pairsOf(pairs)) {
      const found = notes.attempt(labels.source, () => {
        const keys = names.words([labels]).map((label) => chordKeys.get(`${textOf(group)} ${label}`));
        return keys.length > 1 && keys.every((key) => key !== undefined) ? combo(keys, node, time) : [];
      });
      rules.push(...(found ?? []));
    }
  }

  // A layer that binds a key of a combo hides that combo, so it either repeats the combo or binds a key to be rid of it.
  const masked = new Set<Key>();
  for (const [list, node, time, release, disabled] of names.blocksOf(/^defchordsv2/).flatMap(chordsIn)) {
    const found = notes.attempt(list.source, () => {
      if (headOf(list) === 'include') throw new Untranslatable('a file of chords that type words does not carry over');
      const keys = names.items(list).map((item) => names.key(item));
      if (names.words([disabled]).includes(layer.name)) {
        for (const key of base === undefined || layer.isOpaque ? [] : keys.filter(isUnbound)) masked.add(key);
        return [];
      }
      if (textOf(names.value(release)) === 'all-released')
        notes.differ('a chord ends when its first key goes up, where kanata waits for the last');
      return base === undefined || layer.isOpaque || !keys.every(isUnbound) ? combo(keys, node, time) : [];
    });
    rules.push(...(found ?? []));
  }
  return { rules: [...rules, ...[...masked].flatMap(fallThrough)], isOpaque: layer.isOpaque };
}

function chordsIn({ items: [, ...items], source }: List): Node[][] {
  if (items.length % CHORD_FIELDS !== 0)
    throw new BrokenSource(
      source,
      'a chord in this block is incomplete',
      'Give each its keys, action, timeout, release behaviour and disabled layers.',
    );
  return items.flatMap((_, index) => (index % CHORD_FIELDS === 0 ? [items.slice(index, index + CHORD_FIELDS)] : []));
}

/** The bare binding, and a chord for each set of modifiers under which the action is another. */
function rulesFor(config: Config, place: Place, node: Node, keys: Key[], chordKeys: Map<string, Key>): Rule[] {
  const asked = new Set<Key>();
  const under = (held: string[]): Outcome => {
    const translation = new Translation(config, place, held);
    const action = translation.action(node);
    for (const modifier of translation.asked) asked.add(modifier);
    for (const label of translation.chordKeys) chordKeys.set(label, place.key);
    return {
      held,
      action,
      lifted: held.filter((modifier) => [...translation.lifted].some((key) => satisfies(key, modifier))),
    };
  };

  const outcomes = [under([])];
  // A set grows while it is walked, so a modifier that only matters under another is found too.
  for (const modifier of asked) under([modifier]);
  let sets: string[][] = [[]];
  for (const word of MODIFIER_WORDS) {
    // A key cannot be its own modifier, but its twin can.
    const sides = [`left${word}`, `right${word}`].filter((key) => asked.has(key) && !keys.includes(key));
    const isAlike = sides.length === 2 && isSame(under([sides[0]]).action, under([sides[1]]).action);
    sets = [...sets, ...(isAlike ? [word] : sides).flatMap((modifier) => sets.map((set) => [...set, modifier]))];
  }
  for (const set of sets.slice(1).sort((a, b) => a.length - b.length)) {
    const outcome = under(set);
    const within = outcomes.filter(({ held }) => held.every((modifier) => set.includes(modifier)));
    const nearest = within.filter(({ held }) => held.length === within[within.length - 1].held.length);
    const isNew =
      nearest.some(({ action }) => !isSame(action, outcome.action)) || (set.length === 1 && outcome.lifted.length > 0);
    if (isNew) outcomes.push(outcome);
  }
  return outcomes.map(({ held, action, lifted }) => ({
    modifiers: held,
    keys,
    action: keeping(
      held.filter((modifier) => !lifted.includes(modifier)),
      action,
    ),
    source: node.source,
  }));
}
