// The modmap, keymap and experimental_map blocks of an xremap file.
import type { Notes } from '../shared/notes.js';
import { BrokenSource, Untranslatable } from '../shared/source.js';
import { isOn, listOf, textOf, type Value } from './document.js';
import { filterOf, type Filter, type Subject } from './filters.js';
import { chordNamed, type Chord } from './names.js';

const FIELDS = ['name', 'remap', 'chords', 'application', 'window', 'device', 'mode', 'exact_match'];

export interface Entry extends Chord {
  value: Value;
  isExact: boolean;
  /** The layer of the nested remap that it stands in. */
  parent?: string;
}

export interface Block extends Record<Subject, Filter | undefined> {
  /** Empty for every mode. */
  modes: string[];
  entries: Entry[];
  chords: Value[];
}

export function blocksOf(section: Value | undefined, notes: Notes): Block[] {
  return listOf(section).flatMap(({ fields, source }) => {
    if (fields === undefined)
      throw new BrokenSource(source, 'this is not a block', 'Begin each block with "- name:" or "- remap:".');
    for (const [name, value] of fields)
      if (!FIELDS.includes(name)) notes.lose(value.source, `a block has no field called ${name}`);
    const remap = fields.get('remap');
    const filter = (subject: Subject): Filter | undefined => {
      const value = fields.get(subject);
      return value && filterOf(value, subject, notes);
    };
    const conditions = notes.attempt(
      source,
      () => ({
        application: filter('application'),
        window: filter('window'),
        device: filter('device'),
        modes: listOf(fields.get('mode')).map(textOf),
      }),
      'this whole block, because ',
    );
    if (conditions === undefined) return [];
    const entries =
      remap === undefined
        ? []
        : (notes.attempt(remap.source, () => entriesOf(remap, isOn(fields.get('exact_match')), notes)) ?? []);
    return [{ ...conditions, entries, chords: listOf(fields.get('chords')) }];
  });
}

export function entriesOf(remap: Value, isExact: boolean, notes: Notes): Entry[] {
  if (remap.fields === undefined && listOf(remap).length > 0)
    throw new Untranslatable('remap takes lines of the form "key: action"');
  return [...(remap.fields ?? [])]
    .filter(([name]) => !/^timeout_(key|millis)$/.test(name))
    .flatMap(([name, value]) => notes.attempt(value.source, () => ({ ...chordNamed(name), value, isExact })) ?? []);
}
