import { LAST_LAYOUT } from '../../syntax/file-name.js';
import { isSame, type Action } from '../shared/action.js';
import { rulesOf, type Family, type Match, type Sheet } from '../shared/draft.js';
import { isModifier, isOnMouse, type Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { BrokenSource, Untranslatable, type SourceFile } from '../shared/source.js';
import { blocksOf, type Block } from './blocks.js';
import { listOf, readDocument, textOf, timeOf, type Value } from './document.js';
import { groupsOf, ID_MARK, passes, type Group } from './filters.js';
import { keyNamed } from './names.js';
import { Tables, type Applying } from './tables.js';

const MOST_FILES = 1000;
const USUAL_DELAY = 5;
const USED_SECTIONS =
  /^(modmap|keymap|experimental_map|virtual_modifiers|default_mode|shared|keypress_delay_ms|throttle_ms)$/;
const UNNEEDED_SECTIONS = /^(enable_wheel|config_watch_debounce_ms|notifications)$/;

/** `device` is the one device to write for, if the user named one. */
export function readXremap(file: SourceFile, notes: Notes, device?: string): Family[] {
  const { fields, source } = readDocument(file);
  if (fields === undefined)
    throw new BrokenSource(source, 'this is not an xremap config', 'One begins with "modmap:" or "keymap:".');
  for (const [name, value] of fields) {
    if (UNNEEDED_SECTIONS.test(name)) notes.skip(name);
    else if (!USED_SECTIONS.test(name)) notes.lose(value.source, `xremap has no section called ${name}`);
  }
  const modes = [fields.get('default_mode')?.text ?? 'default'];
  const all = everythingIn(fields, modes, notes);
  const blocks = [...all.modmap, ...all.keymap, ...all.experimental];
  const [apps, titles, devices] = (['application', 'window', 'device'] as const).map((subject) =>
    groupsOf(blocks.map((block) => block[subject])),
  );
  let count = 0;

  function sheetFor(layout: number, name: string | undefined, app?: Group, title?: Group): Sheet {
    if (++count > MOST_FILES)
      throw new BrokenSource(
        source,
        `these filters and modes would take more than ${MOST_FILES} files`,
        'Import the config in parts.',
      );
    const applies = (block: Block): boolean =>
      passes(block.device, name) &&
      passes(block.application, app?.sample) &&
      passes(block.window, title?.sample) &&
      (block.modes.length === 0 || block.modes.includes(modes[layout]));
    const { remap, layers, settings } = new Tables({
      ...all,
      modmap: all.modmap.filter(applies),
      keymap: all.keymap.filter(applies),
      experimental: all.experimental.filter(applies),
    });
    const match = {
      app: app?.globs ?? [],
      not_app: app?.except ?? [],
      title: title?.globs ?? [],
      not_title: title?.except ?? [],
    };
    const label = [app?.label, title?.label].join(' ');
    return { app: (app ?? title) && { label, match }, layout, layoutName: modes[layout], settings, remap, layers };
  }

  const names = device === undefined ? [undefined, ...devices.map(({ sample }) => sample)] : [device];
  const windows = [undefined, ...titles].flatMap((title) => [undefined, ...apps].map((app) => ({ app, title })));
  let grids: Sheet[][][] = [];
  // Translating finds the modes that can be set, which every file then needs.
  for (let known = 0; known !== modes.length; count = 0) {
    known = modes.length;
    grids = names.map((name) =>
      windows.map(({ app, title }) => modes.slice(0, known).map((_, layout) => sheetFor(layout, name, app, title))),
    );
  }
  for (const mode of new Set(blocks.flatMap((block) => block.modes)))
    if (!modes.includes(mode)) notes.skip(`the mode ${mode}, which no key sets`);

  const families = grids.map((grid, index) =>
    familyOf(needed(grid, apps.length + 1).flat(), devices[index - 1], modes.length),
  );
  const [others, ...named] = families;
  if (device !== undefined) return [others];
  const isEmpty = ({ sheets }: Family): boolean => sheets.every((sheet) => rulesOf(sheet).length === 0);
  const kept = [
    ...(isEmpty(others)
      ? []
      : [
          {
            ...others,
            match: {
              ...others.match,
              ...deviceMatch(
                devices.flatMap(({ globs }) => globs),
                'not_',
              ),
            },
          },
        ]),
    ...named.filter((each) => !isEmpty(each)),
  ];
  return kept.length > 1 ? kept : [{ ...(kept[0] ?? others), label: undefined }];
}

function everythingIn(fields: ReadonlyMap<string, Value>, modes: string[], notes: Notes): Applying {
  const [modmap, keymap, experimental] = ['modmap', 'keymap', 'experimental_map'].map((name) =>
    blocksOf(fields.get(name), notes),
  );
  const virtualModifiers = new Map<Key, Value>();
  for (const value of listOf(fields.get('virtual_modifiers')))
    notes.attempt(value.source, () => {
      const key = keyNamed(textOf(value));
      if (!isModifier(key)) virtualModifiers.set(key, value);
    });
  const delays = ['keypress_delay_ms', 'throttle_ms']
    .flatMap((name) => listOf(fields.get(name)))
    .map((value) => {
      notes.differAt(
        value.source,
        'the delay comes between the keys of a list, and a single key is held as long as you hold it',
      );
      return notes.attempt(value.source, () => timeOf(value)) ?? 0;
    });
  const mode = (name: string): Action => {
    if (!modes.includes(name) && modes.length > LAST_LAYOUT)
      throw new Untranslatable(`remaki has ${LAST_LAYOUT + 1} layouts at most`);
    if (!modes.includes(name)) modes.push(name);
    return { layout: modes.indexOf(name), label: name };
  };
  return {
    modmap,
    keymap,
    experimental,
    virtualModifiers,
    mode,
    notes,
    delay: Math.max(...delays) > USUAL_DELAY ? Math.max(...delays) : undefined,
  };
}

/** Leaves out each window whose files say the same as those that remaki would fall back on. A row has one title. */
function needed(grid: Sheet[][], width: number): Sheet[][] {
  const content = (index: number): unknown =>
    grid[index].map((sheet) => [
      sheet.settings,
      [...sheet.layers.keys()],
      rulesOf(sheet).map(({ modifiers, keys, action }) => [modifiers, keys, action]),
    ]);
  const isNeeded: boolean[] = [];
  for (const index of grid.keys()) {
    const [appAlone, titleAlone] = [index % width, index - (index % width)];
    const rivals = [appAlone, titleAlone].filter((other) => other !== index && other > 0 && isNeeded[other]);
    isNeeded.push(
      index === 0 || (rivals.length === 0 ? [0] : rivals).some((other) => !isSame(content(other), content(index))),
    );
  }
  return grid.filter((_, index) => isNeeded[index]);
}

function deviceMatch(globs: string[], prefix = ''): Match {
  const ids = globs.filter((glob) => glob.startsWith(ID_MARK));
  return {
    [`${prefix}name`]: globs.filter((glob) => !ids.includes(glob)),
    [`${prefix}id`]: ids.map((id) => id.slice(ID_MARK.length)),
  };
}

function familyOf(all: Sheet[], group: Group | undefined, modeCount: number): Family {
  const isExact = all.some(({ settings }) => settings.EXACT_MODIFIERS === true);
  const sheets = all.map((sheet) => ({
    ...sheet,
    layoutName: modeCount > 1 ? sheet.layoutName : undefined,
    settings: isExact ? { EXACT_MODIFIERS: false, ...sheet.settings } : sheet.settings,
  }));
  const usesMouse = sheets.flatMap(rulesOf).some(({ keys }) => keys.some(isOnMouse));
  const kind = usesMouse ? ['keyboard', 'mouse'] : ['keyboard'];
  return {
    label: group?.label,
    match: group === undefined ? { kind } : { ...deviceMatch(group.globs), ...deviceMatch(group.except, 'not_') },
    sheets,
  };
}
