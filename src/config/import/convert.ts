// From another program's config to the text of remaki's files.
import { basename, extname } from 'node:path';
import { printable } from '../../common/printable.js';
import { ConfigLoader } from '../loader.js';
import { EXTENSION } from '../syntax/file-name.js';
import { FORMATS, type Format } from './formats.js';
import { overParent } from './inherit.js';
import { type Family, type Rule, type Sheet } from './shared/draft.js';
import { withFurtherModifiers } from './one-sided.js';
import { Notes } from './shared/notes.js';
import { BrokenSource, type SourceFile } from './shared/source.js';
import { sheetLines, type Line } from './toml-text.js';

const LARGEST_FILE = 1024 * 1024;

/** The one device to write for, instead of those that the source names. */
export interface Target {
  name: string;
  stem: string;
  /** Set if the file name alone cannot name it. */
  glob?: string;
}

export interface Conversion {
  files: { name: string; text: string }[];
  /** A line for each thing that was left out. */
  lost: string[];
  /** A line for each kind of thing that works differently, or is not needed. */
  remarks: string[];
}

interface DraftFile {
  name: string;
  lines: Line[];
}

/** Throws BrokenSource. The files that it returns have no errors. */
export function convert(file: SourceFile, format: Format, target?: Target): Conversion {
  const notes = new Notes();
  const read = FORMATS[format].read(file, notes, target?.name).map((family) => withFurtherModifiers(family, notes));
  let families =
    target === undefined ? read : [{ match: { name: target.glob ? [target.glob] : [] }, sheets: read[0].sheets }];
  const stem = target?.stem ?? stemFor(file.path, format);
  const draft = (): DraftFile[] => families.flatMap((family) => filesOf(family, stem));

  // What `check` would refuse, such as a character that cannot be typed, becomes a loss.
  for (let refused; (refused = refusedRules(draft(), file)).size > 0;) {
    for (const [rule, message] of refused) notes.lose(rule.source, message);
    families = families.map((family) => ({ ...family, sheets: family.sheets.map((sheet) => without(sheet, refused)) }));
  }
  const drafts = draft();
  for (const { text, rule } of drafts.flatMap(({ lines }) => lines)) {
    if (rule?.source.file.isEncodingGuessed && /[^ -~]/.test(text))
      notes.differAt(rule.source, 'the file is not Unicode, so its accented characters were read as Latin-1');
  }

  const { lost, remarks } = notes;
  const heading = printable(`Imported from the ${FORMATS[format].title} config ${basename(file.path)}.`);
  const comments = (texts: string[]): string[] => texts.map((text) => `# ${text}`);
  const files = drafts.map(({ name, lines }, index) => {
    const top = comments(index === 0 ? [heading, ...lost] : [heading]);
    const bottom = index === 0 && remarks.length > 0 ? ['', ...comments(remarks)] : [];
    const text = [...top, ...lines.map((line) => line.text), ...bottom, ''].join('\n');
    if (Buffer.byteLength(text) > LARGEST_FILE) throw tooLarge(file);
    return { name, text };
  });
  return { files, lost, remarks };
}

const tooLarge = (file: SourceFile): BrokenSource =>
  new BrokenSource(file.at(1), 'this config gives a file of over 1 MiB', 'Import it in parts.');

/** `keyd` for default.conf, and `keyd laptop` for laptop.conf. */
function stemFor(path: string, format: Format): string {
  const own = fileWords(basename(path, extname(path)));
  return ['', 'default', 'config', format].includes(own.toLowerCase()) ? format : `${format} ${own}`;
}

const fileWords = (text: string): string =>
  text
    .replace(/[^\p{L}\p{N}_.-]+/gu, ' ')
    .slice(0, 24)
    .trim();

function filesOf({ label, match, sheets }: Family, stem: string): DraftFile[] {
  const labels = new Map<string, string>();
  return sheets.map((sheet, index) => {
    const { app, layout, layoutName } = sheet;
    const parent = sheets.find((other) => other.app === undefined && other.layout === (app === undefined ? 0 : layout));
    const parts = [label === undefined ? stem : `${stem} ${fileWords(label)}`];
    if (app !== undefined) parts.push(appPart(app.label, labels));
    if (layout > 0) parts.push(String(layout));
    const about = layoutName === undefined ? [] : [{ text: printable(`# Layout ${layout} is "${layoutName}".`) }];
    const lines = sheetLines(
      index === 0 || parent === undefined ? sheet : overParent(sheet, parent),
      index === 0 ? match : (app?.match ?? {}),
    );
    return { name: parts.join('::') + EXTENSION, lines: [...about, ...lines] };
  });
}

/** Unlike any other in the family, and unlike a layout's number. */
function appPart(label: string, given: Map<string, string>): string {
  let part = given.get(label);
  if (part !== undefined) return part;
  const words = fileWords(label).toLowerCase();
  const plain = /^\d*$/.test(words) ? `app ${words}`.trim() : words;
  part = plain;
  for (let number = 2; [...given.values()].includes(part); number++) part = `${plain} ${number}`;
  given.set(label, part);
  return part;
}

function refusedRules(files: DraftFile[], source: SourceFile): Map<Rule, string> {
  const entries = files.map(({ name, lines }) => ({
    name,
    path: name,
    content: Buffer.from(lines.map(({ text }) => text).join('\n')),
  }));
  if (entries.some(({ content }) => content.length > LARGEST_FILE)) throw tooLarge(source);
  const errors = new ConfigLoader().load(entries).diagnostics.filter(({ severity }) => severity === 'error');
  const refused = new Map<Rule, string>();
  for (const { file, line, message } of errors) {
    const rule = files.find(({ name }) => name === file)?.lines[(line ?? 0) - 1]?.rule;
    if (rule !== undefined) refused.set(rule, message);
  }
  if (errors.length > 0 && refused.size === 0)
    throw new BrokenSource(source.at(1), `remaki cannot use this config: ${errors[0].message}`, errors[0].cure);
  return refused;
}

function without(sheet: Sheet, refused: ReadonlyMap<Rule, string>): Sheet {
  const kept = (rules: Rule[]): Rule[] => rules.filter((rule) => !refused.has(rule));
  const layers = new Map([...sheet.layers].map(([name, layer]) => [name, { ...layer, rules: kept(layer.rules) }]));
  return { ...sheet, remap: kept(sheet.remap), layers };
}
