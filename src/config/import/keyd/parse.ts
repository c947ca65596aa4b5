// Reads the sections of a keyd file. The right side of each binding stays text.
import { dirname, join } from 'node:path';
import type { Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { BrokenSource, SourceFile, Untranslatable, type Source } from '../shared/source.js';
import { keyNamed, MODIFIER_LAYERS, modifierKeys } from './names.js';
import { stockLayout } from './stock-layouts.js';

const INCLUDE_FOLDERS = ['/etc/keyd', '/usr/share/keyd', '/usr/local/share/keyd'];
const MOST_INCLUDES = 128;

export interface Entry {
  keys: Key[];
  value: string;
  source: Source;
}

export interface KeydLayer {
  name: string;
  modifiers: Key[];
  isLayout: boolean;
  /** The layers that a composite one is made of. */
  parts: string[];
  /** By their sorted keys. */
  entries: Map<string, Entry>;
}

export interface KeydConfig {
  ids: Source[];
  globals: Map<string, Pair>;
  layers: Map<string, KeydLayer>;
}

interface Pair {
  name: string;
  value: string;
  source: Source;
}

interface Section {
  heading: string;
  source: Source;
  lines: Source[];
}

export function parseKeyd(file: SourceFile, notes: Notes): KeydConfig {
  const sections = sectionsOf(withIncludes(file, notes));
  const linesUnder = (heading: string): Source[] =>
    sections.flatMap((section) => (section.heading === heading ? section.lines : []));
  const layerSections = sections.filter(({ heading }) => !['ids', 'global', 'aliases'].includes(heading));

  const main = newLayer('main:layout');
  const layers = new Map([['main', main]]);
  const aliases = new Map<Key, string>();
  for (const [name, keys] of MODIFIER_LAYERS) {
    layers.set(name, { ...newLayer(name), modifiers: [keys[0]] });
    for (const key of keys) {
      aliases.set(key, name);
      main.entries.set(key, { keys: [key], value: `layer(${name})`, source: file.at(1) });
    }
  }
  for (const { name, value, source } of linesUnder('aliases').map(pairOf)) {
    notes.attempt(source, () => {
      const key = knownKey(name);
      aliases.set(key, value);
      if (keyNamed(value) !== undefined) main.entries.set(key, { keys: [key], value, source });
    });
  }

  for (const { heading, lines } of layerSections) {
    // The first heading of a layer settles its type.
    const fresh = newLayer(heading);
    const layer = layers.get(fresh.name) ?? fresh;
    layers.set(layer.name, layer);
    for (const { name, value, source } of lines.map(pairOf)) {
      for (const keys of notes.attempt(source, () => triggersOf(name, aliases)) ?? [])
        layer.entries.set(keys.toSorted().join(), { keys, value, source });
    }
  }
  const globals = new Map(linesUnder('global').map((line) => [pairOf(line).name, pairOf(line)]));
  return { ids: linesUnder('ids'), globals, layers };
}

function withIncludes(file: SourceFile, notes: Notes): Source[] {
  const linesOf = (from: SourceFile): Source[] => from.lines.map((_, index) => from.at(index + 1));
  let count = 0;
  return linesOf(file).flatMap((source) => {
    const name = includedName(source);
    if (name === undefined) return [source];
    if (++count > MOST_INCLUDES)
      throw new BrokenSource(source, `more than ${MOST_INCLUDES} files are included`, 'Join some.');
    const paths = [dirname(file.path), ...INCLUDE_FOLDERS].map((folder) => join(folder, name));
    const included = SourceFile.find(paths) ?? stockLayout(name);
    if (included === undefined)
      notes.lose(source, 'this file is neither beside the config nor in /etc/keyd or /usr/share/keyd');
    const lines = included === undefined ? [] : linesOf(included);
    for (const line of lines.filter(includedName)) notes.lose(line, 'keyd follows no include inside an included file');
    return lines.filter((line) => !includedName(line));
  });
}

const includedName = ({ text }: Source): string | undefined => /^include\s+([^=\s].*)$/.exec(text)?.[1];

function sectionsOf(lines: Source[]): Section[] {
  const sections: Section[] = [];
  for (const source of lines.filter(({ text }) => text !== '' && !text.startsWith('#'))) {
    const [, heading] = /^\[([^=\]]+)\](?:\s*#.*)?$/.exec(source.text) ?? [];
    if (heading !== undefined) sections.push({ heading: heading.trim(), source, lines: [] });
    else if (/^\[\w[^=]*$/.test(source.text))
      throw new BrokenSource(source, 'this heading is not closed', 'End the line with ].');
    else if (sections.length > 0) sections[sections.length - 1].lines.push(source);
    else throw new BrokenSource(source, 'this line is in no section', 'A keyd file begins with [ids] or [main].');
  }
  return sections;
}

/** The name may itself be `=`. */
function pairOf(source: Source): Pair {
  const { text } = source;
  const at = text.indexOf('=', 1);
  if (at < 0) return { name: text, value: '', source };
  return { name: text.slice(0, at).trim(), value: text.slice(at + 1).trim(), source };
}

function newLayer(heading: string): KeydLayer {
  const [name, type = ''] = heading.split(':');
  return {
    name,
    modifiers: /^[CMASG](-[CMASG])*$/.test(type) ? [...new Set(modifierKeys(type))] : [],
    isLayout: type === 'layout',
    parts: name.includes('+') ? name.split('+') : [],
    entries: new Map(),
  };
}

function triggersOf(name: string, aliases: ReadonlyMap<Key, string>): Key[][] {
  if (name.length > 1 && name.includes('+')) return [name.split('+').map((part) => knownKey(part.trim()))];
  const aliased = [...aliases].filter(([, alias]) => alias === name).map(([key]) => [key]);
  return aliased.length > 0 ? aliased : [[knownKey(name)]];
}

function knownKey(name: string): Key {
  const key = keyNamed(name);
  if (key === undefined) throw new Untranslatable(`keyd has no key called ${name}, and ignores this line too`);
  return key;
}
