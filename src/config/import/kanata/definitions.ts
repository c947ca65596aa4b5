// The names that a kanata config defines, and what they stand for.
import { KEY_MAX } from '../../../keys/codes.js';
import { kanataKey } from '../lisp/key-names.js';
import { headOf, isList, numberOf, pairsOf, textOf, type List, type Node } from '../lisp/nodes.js';
import { keyOfCode, type Key } from '../shared/keys.js';
import { Untranslatable } from '../shared/source.js';

const DEEPEST_VARIABLE = 50;
const MOST_WORDS = 10_000;

export class Definitions {
  readonly options: Map<string, Node>;
  private readonly aliases: Map<string, Node>;
  private readonly variables: Map<string, Node>;
  private readonly virtualKeys: Map<string, Node>;
  private readonly localKeys: Map<string, Node>;

  constructor(private readonly blocks: List[]) {
    const pairs = (head: RegExp): Map<string, Node> =>
      new Map(
        this.blocksOf(head).flatMap(({ items }) =>
          pairsOf(items.slice(1)).map(([name, value]) => [textOf(name), value]),
        ),
      );
    this.options = pairs(/^defcfg$/);
    this.aliases = pairs(/^defalias$/);
    this.variables = pairs(/^defvar$/);
    this.virtualKeys = pairs(/^def(virtual|fake)keys$/);
    this.localKeys = pairs(/^deflocalkeys-linux$/);
  }

  blocksOf(head: RegExp): List[] {
    return this.blocks.filter((block) => head.test(headOf(block)));
  }

  isOn(option: string): boolean {
    return /^(yes|true)$/i.test(textOf(this.options.get(option)));
  }

  /** The option is a switch, or a list of exceptions. */
  get seesAllKeys(): boolean {
    const option = this.options.get('process-unmapped-keys');
    return option !== undefined && (isList(option) || this.isOn('process-unmapped-keys'));
  }

  /** With a variable replaced by its value. */
  value(node: Node, depth = 0): Node {
    if (depth > DEEPEST_VARIABLE) throw new Untranslatable('this variable contains itself', node.source);
    const value = textOf(node).startsWith('$') ? this.variables.get(textOf(node).slice(1)) : undefined;
    if (value === undefined) return node;
    if (!isList(value) || headOf(value) !== 'concat') return this.value(value, depth + 1);
    return { text: this.words(value.items.slice(1), depth + 1).join(''), source: value.source };
  }

  /** With variables and aliases replaced. */
  action(node: Node, depth = 0): Node {
    const value = this.value(node, depth);
    if (!/^@./.test(textOf(value))) return value;
    const alias = this.aliases.get(textOf(value).slice(1));
    if (alias === undefined) throw new Untranslatable(`there is no alias called ${textOf(value)}`, value.source);
    return this.action(alias, depth + 1);
  }

  virtualKey(node: Node): Node {
    const action = this.virtualKeys.get(textOf(this.value(node)));
    if (action === undefined) throw new Untranslatable(`there is no virtual key called ${textOf(node)}`, node.source);
    return this.action(action);
  }

  /** All the words in these nodes, however they are nested. */
  words(nodes: Node[], depth = 0): string[] {
    let size = 0;
    return nodes.flatMap((node) => {
      const value = this.value(node, depth);
      const words = isList(value) ? this.words(value.items, depth + 1) : [value.text];
      size += words.reduce((sum, word) => sum + word.length + 1, 0);
      if (size > MOST_WORDS) throw new Untranslatable('this is too long', node.source);
      return words;
    });
  }

  items(node: Node): Node[] {
    const value = this.value(node);
    if (!isList(value)) throw new Untranslatable(`${value.text} stands where a list belongs`, value.source);
    return value.items;
  }

  keyNamed(name: string): Key | undefined {
    const local = this.localKeys.get(name);
    return local === undefined ? kanataKey(name) : this.keyOfNumber(local);
  }

  keyOfNumber(node: Node): Key {
    const code = numberOf(node);
    if (!Number.isInteger(code) || code < 1 || code > KEY_MAX)
      throw new Untranslatable(`no key has the code ${code}`, node.source);
    return keyOfCode(code);
  }

  key(node: Node): Key {
    const name = textOf(this.value(node));
    const key = this.keyNamed(name);
    if (key === undefined) throw new Untranslatable(`there is no key called ${name}`, node.source);
    return key;
  }
}
