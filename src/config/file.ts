// One file, read as far as it can be without its neighbours.
import type { FocusedWindow } from '../../integrations/shared/desktop.js';
import type { DeviceInfo } from '../keys/device.js';
import { controlCode } from '../keys/names.js';
import { decodeText } from './syntax/decode.js';
import { Problem, Reporter, type Diagnostic } from './syntax/diagnostics.js';
import { isOnlyIncluded, LAST_LAYOUT, parseFileName, type FileName } from './syntax/file-name.js';
import { ACTION_FORMS } from './language/action-forms.js';
import { invisibleIn, RETYPE_IT } from './syntax/lookalikes.js';
import { DEVICE_MATCH, parseMatch, WINDOW_MATCH, type Matcher } from './language/match.js';
import { SETTINGS, type SettingName, type SettingValues } from './language/settings.js';
import { didYouMean, orList } from '../common/suggest.js';
import { isTable, lineOf, parseToml, type Table } from './syntax/toml.js';

export const BINDING_SECTIONS = ['remap', 'commands', 'movements', 'scripts'] as const;
export type BindingSection = (typeof BINDING_SECTIONS)[number];
const SECTIONS = [...BINDING_SECTIONS, 'layers', 'axes', 'settings', 'match'];

export interface ConfigFile extends FileName {
  name: string;
  path: string;
  text: string;
  settings: Partial<SettingValues>;
  settingLines: Partial<Record<SettingName, number>>;
  /** Bindings are compiled later, because text needs settings that the file may inherit. */
  sections: { name: BindingSection; table: Table }[];
  layers: { name: string; table: Table; line: number }[];
  axes: Table;
  /** What it includes, directly or not, lowest first. The loader fills this in. */
  included: ConfigFile[];
  deviceMatcher?: Matcher<DeviceInfo>;
  windowMatcher?: Matcher<FocusedWindow>;
}

export interface ParsedFile {
  /** Missing when nothing of it can be used. */
  file?: ConfigFile;
  diagnostics: Diagnostic[];
}

export function isMainFile({ app, layout }: FileName): boolean {
  return app === null && layout === 0;
}

/** The file and all that it includes, lowest first. */
export function partsOf(file: ConfigFile): ConfigFile[] {
  return [...file.included, file];
}

export function parseFile(name: string, path: string, bytes: Uint8Array): ParsedFile {
  const { text, isGuessed } = decodeText(bytes);
  const reporter = new Reporter(path, text);
  const file = reporter.attempt(null, () => {
    const file: ConfigFile = {
      ...parseFileName(name),
      name,
      path,
      text,
      settings: {},
      settingLines: {},
      sections: [],
      layers: [],
      axes: {},
      included: [],
    };
    // This comes first, since half of a character in Shift-JIS or GBK can be a backslash or a bracket.
    if (isGuessed) refuseGuessedValues(text);
    const document = parseToml(text);
    if (/^\d{3}$/.test(file.app ?? '')) {
      reporter.report(
        'warning',
        null,
        `${file.app} is read as an app, since layouts end at ${LAST_LAYOUT}`,
        'If you meant a layout, use a lower number.',
      );
    }
    const invisible = invisibleIn(name);
    if (invisible !== undefined)
      reporter.report('warning', null, `the name of this file has ${invisible}, so it may match nothing`, RETYPE_IT);
    for (const key of Object.keys(document)) readSection(file, document, key, reporter);
    return file;
  });
  return { file, diagnostics: reporter.diagnostics };
}

/** Any code page will do for comments, but a command or a text must not be guessed at. */
function refuseGuessedValues(text: string): void {
  const withoutComments = text.replace(/"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*/g, (token) =>
    token[0] === '#' ? '' : token,
  );
  const line = withoutComments.split('\n').findIndex((source) => /[^\0-\x7f]/.test(source)) + 1;
  if (line > 0)
    throw new Problem(
      'this line has characters beyond ASCII, and the file is in an older encoding such as Shift-JIS or Latin-1',
      'Save the file as UTF-8.',
      line,
    );
}

function readSection(file: ConfigFile, document: Table, key: string, reporter: Reporter): void {
  const table = document[key];
  const name = key.trim().toLowerCase();
  const line = lineOf(document, key) ?? 1;
  if (name === 'rubies') {
    reporter.report(
      'warning',
      line,
      'Ruby scripts are not run',
      'Port them to JavaScript and bind them in [scripts]; see docs/scripts.md.',
    );
  } else if (!SECTIONS.includes(name)) {
    readStray(file, document, key, reporter);
  } else if (!isTable(table)) {
    reporter.report(
      'error',
      line,
      `${name} must be a section`,
      `Write [${name}], with single brackets, on a line of its own.`,
    );
  } else if (name === 'settings') {
    for (const setting of Object.keys(table)) readSetting(file, table, setting, reporter);
  } else if (name === 'layers') {
    for (const layer of Object.keys(table)) readLayer(file, table, layer, reporter);
  } else if (name === 'axes') {
    file.axes = table;
  } else if (name === 'match') {
    readMatch(file, table, line, reporter);
  } else {
    file.sections.push({ name: name as BindingSection, table });
  }
}

function readStray(file: ConfigFile, document: Table, key: string, reporter: Reporter): void {
  const line = lineOf(document, key) ?? 1;
  const value = document[key];
  // [keyboard] and [macro] are meant as sections, though there are keys of those names.
  const isSection = isTable(value) && !Object.keys(value).some((field) => Object.hasOwn(ACTION_FORMS, field));
  if (looksLikeTrigger(key) && !isSection) {
    reporter.report(
      'warning',
      line,
      `${key} stands outside any section, and is ignored`,
      'Put [remap] on a line above it.',
    );
  } else if (isTable(value)) {
    reporter.report(
      'warning',
      line,
      `there is no section [${key}], so it is ignored`,
      () => didYouMean(key, SECTIONS) ?? `Use ${orList(SECTIONS.map((section) => `[${section}]`))}.`,
    );
  } else {
    readSetting(file, document, key, reporter);
  }
}

function readSetting(file: ConfigFile, table: Table, key: string, reporter: Reporter): void {
  const name = key.trim().toUpperCase() as SettingName;
  const line = lineOf(table, key) ?? 1;
  if (!Object.hasOwn(SETTINGS, name)) {
    const cure = (): string =>
      looksLikeTrigger(key)
        ? 'That is a binding: move it under [remap].'
        : (didYouMean(key, Object.keys(SETTINGS)) ?? 'docs/config.md lists the settings.');
    return reporter.report('warning', line, `there is no setting ${key}, so it is ignored`, cure);
  }
  if (name in file.settings)
    return reporter.report(
      'warning',
      line,
      `${name} is already set on line ${file.settingLines[name]}`,
      'Remove one of the two.',
    );
  reporter.attempt(line, () => {
    Object.assign(file.settings, { [name]: SETTINGS[name].kind.read(table[key], name, reporter.at(line)) });
    file.settingLines[name] = line;
  });
}

function readLayer(file: ConfigFile, layers: Table, key: string, reporter: Reporter): void {
  const table = layers[key];
  const line = lineOf(layers, key) ?? 1;
  if (isTable(table)) file.layers.push({ name: key.trim().toLowerCase(), table, line });
  else reporter.report('error', line, `${key} is in no layer`, 'Give the section a name: [layers.nav].');
}

function readMatch(file: ConfigFile, table: Table, line: number, reporter: Reporter): void {
  if (isOnlyIncluded(file.name))
    reporter.report(
      'warning',
      line,
      '[match] is ignored in an included file',
      'Move it to the file that includes this one.',
    );
  else if (Object.keys(table).length === 0)
    reporter.report('warning', line, '[match] is empty, so the file name decides', 'Add a key, or remove the section.');
  else if (file.app !== null) file.windowMatcher = parseMatch(table, WINDOW_MATCH, reporter);
  else if (isMainFile(file)) file.deviceMatcher = parseMatch(table, DEVICE_MATCH, reporter);
  else
    reporter.report(
      'warning',
      line,
      '[match] is ignored in a layout file',
      `Put it in ${file.device}.toml; it covers all the layouts.`,
    );
}

function looksLikeTrigger(key: string): boolean {
  return controlCode(key.split(/[-+]/).at(-1)?.trim() ?? '') !== undefined;
}
