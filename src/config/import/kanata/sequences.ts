import type { SourceLayer } from '../lisp/layer-stack.js';
import { pairsOf, textOf, type Node } from '../lisp/nodes.js';
import type { Notes } from '../shared/notes.js';
import { Untranslatable } from '../shared/source.js';
import type { Definitions } from './definitions.js';

export const FIRST_SEQUENCE_LAYER = 'key sequence';

/** Each step of a `defseq` is a one-shot layer, written here as kanata would. */
export function sequenceLayers(names: Definitions, notes: Notes): SourceLayer[] {
  const layers = new Map<string, SourceLayer>();
  const timeout = textOf(names.options.get('sequence-timeout')) || '1000';
  for (const [virtualKey, list] of names.blocksOf(/^defseq$/).flatMap(({ items }) => pairsOf(items.slice(1)))) {
    const { source } = list;
    const form = (...items: (string | Node)[]): Node => ({
      items: items.map((item) => (typeof item === 'string' ? { text: item, source } : item)),
      source,
    });
    const keys = notes.attempt(source, () =>
      names.words([list]).map((word) => {
        const key = names.keyNamed(word);
        if (key === undefined) throw new Untranslatable('only a sequence of plain keys carries over');
        return key;
      }),
    );
    let name = FIRST_SEQUENCE_LAYER;
    for (const [index, key] of (keys ?? []).entries()) {
      const layer = layers.get(name) ?? { name, source, cells: new Map(), isOpaque: true };
      layers.set(name, layer);
      name += ` ${key}`;
      const isLast = index + 1 === keys?.length;
      layer.cells.set(
        key,
        isLast ? form('on-press', 'tap-vkey', virtualKey) : form('one-shot', timeout, form('layer-while-held', name)),
      );
    }
  }
  return [...layers.values()];
}
