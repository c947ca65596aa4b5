import { cellsOf, LayerStack, type SourceLayer } from '../lisp/layer-stack.js';
import { headOf, isList, pairsOf, textOf, type List, type Node } from '../lisp/nodes.js';
import { literalGlob, nameAtPath } from '../shared/devices.js';
import { rulesOf, type Family, type Match } from '../shared/draft.js';
import { isModifier, isOnMouse, KEYBOARD_KEYS, type Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { BrokenSource, Untranslatable, type SourceFile } from '../shared/source.js';
import { readBlocks } from './blocks.js';
import { Definitions } from './definitions.js';
import { FORMS } from './forms.js';
import { layerOf } from './rules.js';
import { sequenceLayers } from './sequences.js';
import { isTransparent, type Override } from './translation.js';
import { Tuning } from './tuning.js';

const KNOWN_BLOCKS =
  /^def(cfg|src|layer(map)?|alias|var|(virtual|fake)keys|localkeys-linux|chords(v2(-experimental)?)?|overrides|seq|hands)$/;
const USED_OPTIONS =
  /^(delegate-to-first-layer|block-unmapped-keys|sequence-timeout|tap-hold-require-prior-idle|linux-dev(-names-(in|ex)clude)?)$/;
/** These tune kanata itself, or another system. */
const UNNEEDED_OPTIONS = new RegExp(
  `^(${[
    'process-unmapped-keys|danger-enable-cmd|concurrent-tap-hold|rapid-event-delay|override-release-on-activation',
    '(log|windows|macos|tray|tooltip|icon|notify|sequence|dynamic-macro|movemouse|chords-v2|transparent-key)-.*',
    'linux-(continue-if-no-devs-found|device-detect-mode|use-trackpoint-property|(output-device|unicode)-.*)',
    'allow-hardware-repeat',
  ].join('|')})$`,
);

export function readKanata(file: SourceFile, notes: Notes): Family[] {
  const blocks = readBlocks(file, notes);
  const names = new Definitions(blocks);
  for (const block of blocks) {
    if (/^deflocalkeys-(win|macos)/.test(headOf(block))) notes.skip(headOf(block));
    else if (!KNOWN_BLOCKS.test(headOf(block)))
      notes.lose(block.source, `remaki has nothing like ${headOf(block) || 'this block'}`);
  }
  for (const [name, { source }] of names.options) {
    if (USED_OPTIONS.test(name)) continue;
    if (UNNEEDED_OPTIONS.test(name)) notes.skip(name);
    else
      notes.lose(
        source,
        name.includes('repeat') ? 'the repeat rate is a setting of your desktop' : 'remaki has no such setting',
      );
  }

  const layers = layersOf(names, notes);
  const stack = new LayerStack(layers.length === 0 ? [] : [...layers, ...sequenceLayers(names, notes)], file, notes);
  const config = { names, stack, notes, tuning: new Tuning(notes), overrides: overridesOf(names, notes), forms: FORMS };
  const sheets = stack.sheets(config.tuning.settings, (layer, base) => layerOf(config, layer, base));
  const usesMouse = sheets.flatMap(rulesOf).some(({ keys }) => keys.some(isOnMouse));
  return [{ match: { kind: usesMouse ? ['keyboard', 'mouse'] : ['keyboard'], ...namesOf(names, notes) }, sheets }];
}

function layersOf(names: Definitions, notes: Notes): SourceLayer[] {
  const [defsrc] = names.blocksOf(/^defsrc$/);
  const keys = (defsrc?.items.slice(1) ?? []).map((node) => notes.attempt(node.source, () => names.key(node)));
  return names.blocksOf(/^deflayer(map)?$/).map((block) => {
    const {
      items: [head, title, ...items],
      source,
    } = block;
    if (title === undefined) throw new BrokenSource(source, 'this layer has no name', 'Write one after deflayer.');
    const name = notes.attempt(source, () => names.words([title])[0]) ?? '';
    const cells = textOf(head) === 'deflayer' ? cellsOf(keys, items, source) : mappedCells(block, keys, names, notes);
    if (names.isOn('block-unmapped-keys'))
      for (const key of KEYBOARD_KEYS)
        if (!cells.has(key) && !keys.includes(key)) cells.set(key, { text: 'XX', source });
    return { name, source, cells };
  });
}

/** `_` stands for the other keys of defsrc, `__` for those outside it, and `___` for both. */
function mappedCells({ items }: List, listed: (Key | undefined)[], names: Definitions, notes: Notes): Map<Key, Node> {
  // Older versions had a sign between each key and its action.
  const body = items.slice(2);
  const hasSigns =
    body.length % 3 === 0 &&
    body.every((item, index) => index % 3 !== 1 || /^([=:→🞂]|->|>>|maps-to)$/u.test(textOf(item)));
  const pairs = pairsOf(hasSigns ? body.filter((_, index) => index % 3 !== 1) : body);
  const cells = new Map<Key, Node>();
  for (const [input, action] of pairs.filter(([each]) => !/^_{1,3}$/.test(textOf(each))))
    notes.attempt(input.source, () => cells.set(names.key(input), action));
  const inside = listed.filter((key) => key !== undefined);
  const outside = KEYBOARD_KEYS.filter((key) => !listed.includes(key));
  const wildcards = new Map(Object.entries({ _: inside, __: outside, ___: [...inside, ...outside] }));
  for (const [input, action] of pairs)
    for (const key of wildcards.get(textOf(input)) ?? [])
      if (!cells.has(key) && !isTransparent(action)) cells.set(key, action);
  return cells;
}

function overridesOf(names: Definitions, notes: Notes): Override[] {
  const pairs = names.blocksOf(/^defoverrides$/).flatMap(({ items }) => pairsOf(items.slice(1)));
  return pairs.flatMap(([from, to]) => {
    const override = notes.attempt(from.source, () => {
      const [input, output] = [from, to].map((list) =>
        names
          .items(list)
          .filter((item) => !/^nop\d$/.test(textOf(item)))
          .map((item) => names.key(item)),
      );
      const plain = input.filter((key) => !isModifier(key));
      if (plain.length !== 1) throw new Untranslatable('an override needs one key that is not a modifier');
      return {
        modifiers: input.filter(isModifier),
        key: plain[0],
        output: [...output.filter(isModifier), ...output.filter((key) => !isModifier(key))],
      };
    });
    return override ?? [];
  });
}

function namesOf({ options }: Definitions, notes: Notes): Match {
  const listed = (option: string): string[] => {
    const node = options.get(option);
    return node === undefined
      ? []
      : isList(node)
        ? node.items.map(textOf)
        : node.text
            .split(option === 'linux-dev' ? /(?<!\\):(?=\/)/ : /(?<!\\):/)
            .map((path) => path.replaceAll('\\:', ':'));
  };
  const paths = options.get('linux-dev');
  if (paths === undefined)
    return {
      name: listed('linux-dev-names-include').map(literalGlob),
      not_name: listed('linux-dev-names-exclude').map(literalGlob),
    };
  const found = listed('linux-dev').map(nameAtPath);
  if (found.every((name) => name !== undefined)) return { name: [...new Set(found)] };
  notes.differAt(paths.source, 'this path names no connected device, so the config applies to any keyboard');
  return {};
}
