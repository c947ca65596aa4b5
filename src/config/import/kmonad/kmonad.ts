import { kmonadKey } from '../lisp/key-names.js';
import { cellsOf, LayerStack, type SourceLayer } from '../lisp/layer-stack.js';
import {
  headOf,
  isList,
  matchAt,
  pairsOf,
  parseLists,
  textOf,
  type List,
  type Node,
  type Tokenizer,
} from '../lisp/nodes.js';
import { literalGlob, nameAtPath } from '../shared/devices.js';
import { ANY_KEYBOARD, type Family, type Match, type Settings } from '../shared/draft.js';
import type { Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { BrokenSource, type SourceFile } from '../shared/source.js';
import { Buttons, withPrefixesJoined } from './buttons.js';

/** Anywhere else, `"` is a key. */
const TAKE_STRINGS = ['defcfg', 'cmd-button', 'device-file', 'uinput-sink', 'iokit-name'];
const ESCAPES: Record<string, string> = { n: '\n', t: '\t' };
const UNNEEDED_OPTIONS = ['cmp-seq-delay', 'key-seq-delay', 'implicit-around'];

const tokenAt: Tokenizer = (text, at, head) => {
  if (text[at] === '"' && TAKE_STRINGS.includes(head)) {
    const string = matchAt(/"((?:[^"\\]|\\[^])*)"/y, text, at);
    const value = string?.[1].replace(/\\([^])/g, (_, letter: string) => ESCAPES[letter] ?? letter);
    return string === null ? undefined : { length: string[0].length, text: value, isQuoted: true };
  }
  if (text.startsWith('#(', at)) return { length: 2, head: 'tap-macro' };
  const [word] = matchAt(head === 'defsrc' ? /[^\s()]+/y : /(?:\\[()\\]|(?!#\()[^\s()])+/y, text, at) as string[];
  const beforeComment = word.replace(/(?<=[^;]);;.*$/, '');
  return { length: beforeComment.length, text: beforeComment };
};

export function readKmonad(file: SourceFile, notes: Notes): Family[] {
  const blocks = parseLists(file, tokenAt);
  const named = (head: string): List[] => blocks.filter((block) => headOf(block) === head);
  const pairsIn = (head: string): Map<string, Node> =>
    new Map(
      named(head).flatMap(({ items }) =>
        pairsOf(withPrefixesJoined(items.slice(1))).map(([name, value]) => [textOf(name), value]),
      ),
    );
  for (const block of blocks)
    if (!/^def(cfg|src|layer|alias)$/.test(headOf(block))) notes.lose(block.source, 'KMonad has no such block');

  const options = pairsIn('defcfg');
  const stack = new LayerStack(layersOf(named('deflayer'), named('defsrc'), notes), file, notes);
  const composeKey = kmonadKey(textOf(options.get('cmp-seq'))) ?? 'rightalt';
  const buttons = new Buttons(stack, notes, pairsIn('defalias'), {
    allowsCommands: textOf(options.get('allow-cmd')) === 'true',
    composeKey,
  });
  const settings: Settings = {};
  const sheets = stack.sheets(settings, ({ name, cells }) => ({
    rules: [...cells].flatMap(([key, node]) => {
      const action = notes.attempt(node.source, () => buttons.cell(node), `${key} in the layer ${name}: `);
      return action === undefined ? [] : [{ modifiers: [], keys: [key], action, source: node.source }];
    }),
  }));

  const startCommand = noteOptions(options, notes);
  if (buttons.composes && startCommand === undefined)
    Object.assign(settings, { UNICODE_INPUT: 'compose', COMPOSE_KEY: composeKey });
  if (options.size > 0 && textOf(options.get('fallthrough')) !== 'true')
    notes.differAt(
      named('defcfg')[0].source,
      'keys that no layer binds still work, where KMonad without fallthrough swallows them',
    );
  return [{ match: matchOf(options.get('input'), notes), sheets }];
}

function layersOf(layers: List[], sources: List[], notes: Notes): SourceLayer[] {
  const keysByName = new Map<string, (Key | undefined)[]>();
  for (const { items } of sources) {
    const { keywords, rest } = withKeywords(items.slice(1));
    const keys = rest.map((node) => {
      const key = kmonadKey(textOf(node).replace(/^\\\\$/, '\\'));
      if (key === undefined && textOf(node) !== 'XX') notes.lose(node.source, `there is no key called ${textOf(node)}`);
      return key;
    });
    keysByName.set(keywords.get(':name') ?? '', keys);
  }
  return layers.map(({ items: [, name, ...items], source }) => {
    const { keywords, rest } = withKeywords(items);
    const keys = keysByName.get(keywords.get(':source') ?? '');
    if (keys === undefined)
      throw new BrokenSource(source, 'this layer has no defsrc', 'Add one that lists the keys that the layer binds.');
    return { name: textOf(name), source, cells: cellsOf(keys, withPrefixesJoined(rest), source) };
  });
}

function withKeywords(items: Node[]): { keywords: Map<string, string>; rest: Node[] } {
  const keywords = new Map<string, string>();
  let at = 0;
  for (; /^:\w/.test(textOf(items[at])); at += 2) keywords.set(textOf(items[at]), textOf(items[at + 1]));
  return { keywords, rest: items.slice(at) };
}

/** Returns the command that KMonad runs at its start, if there is one. */
function noteOptions(options: ReadonlyMap<string, Node>, notes: Notes): Node | undefined {
  for (const [name, { source }] of options) {
    if (UNNEEDED_OPTIONS.includes(name)) notes.skip(name);
    else if (!/^(input|output|cmp-seq|fallthrough|allow-cmd)$/.test(name))
      notes.lose(source, 'remaki has no such setting');
  }
  const output = options.get('output');
  const command =
    output !== undefined && isList(output) && headOf(output) === 'uinput-sink' ? output.items[2] : undefined;
  if (command === undefined) return undefined;
  const parts = textOf(command)
    .split(/&&|;/)
    .map((part) => part.trim());
  const others = parts.filter((part) => !/^(\S*sleep [\d.]+s?|\S*setxkbmap -option \S*compose:\S+|)$/.test(part));
  if (others.length > 0) notes.lose(command.source, 'remaki runs no command when it starts');
  else
    notes.differAt(
      command.source,
      'remaki types accented characters without a Compose key, and sets none up: choose one in your desktop if you use it',
    );
  return command;
}

function matchOf(input: Node | undefined, notes: Notes): Match {
  if (input === undefined || !isList(input) || input.items.length < 2) return ANY_KEYBOARD;
  const device = textOf(input.items[1]);
  const name = headOf(input) === 'device-file' ? nameAtPath(device) : `*${literalGlob(device)}*`;
  if (name === undefined)
    notes.differAt(input.source, 'this path names no connected device, so the config applies to any keyboard');
  return name === undefined ? ANY_KEYBOARD : { ...ANY_KEYBOARD, name: [name] };
}
