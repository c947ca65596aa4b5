// The blocks of a kanata config, once its includes, platforms and templates are worked out.
import { dirname, resolve } from 'node:path';
import {
  asBlock,
  headOf,
  isList,
  matchAt,
  parseLists,
  textOf,
  type List,
  type Node,
  type Tokenizer,
} from '../lisp/nodes.js';
import type { Notes } from '../shared/notes.js';
import { BrokenSource, SourceFile } from '../shared/source.js';

const MOST_NODES = 200_000;
const DEEPEST_EXPANSION = 200;

const tokenAt: Tokenizer = (text, at) => {
  if (text[at] !== '"' && !text.startsWith('r#"', at)) {
    const [word] = matchAt(/[^\s()"]+/y, text, at) as string[];
    return { length: word.length, text: word };
  }
  const string = matchAt(/r#"([^]*?)"#|"([^"\n]*)"/y, text, at);
  return string === null ? undefined : { length: string[0].length, text: string[1] ?? string[2], isQuoted: true };
};

export function readBlocks(file: SourceFile, notes: Notes): List[] {
  const blocks = blocksOf(file, new Set([resolve(file.path)]), notes);
  const templates = new Templates(blocks.filter((block) => headOf(block) === 'deftemplate'));
  const expanded = templates.expand(blocks.filter((block) => headOf(block) !== 'deftemplate'));
  return expanded.map(asBlock).flatMap((block) => applying(block, notes));
}

function blocksOf(file: SourceFile, seen: Set<string>, notes: Notes): List[] {
  return parseLists(file, tokenAt)
    .flatMap((block) => applying(block, notes))
    .flatMap((block) => {
      if (headOf(block) !== 'include') return [block];
      const path = resolve(dirname(file.path), textOf(block.items[1]));
      if (seen.has(path))
        throw new BrokenSource(block.source, 'this file is included twice, or includes itself', 'Remove this line.');
      seen.add(path);
      const included = SourceFile.find([path]);
      if (included === undefined) notes.lose(block.source, 'this file cannot be read');
      return included === undefined ? [] : blocksOf(included, seen, notes);
    });
}

/** The block, or what it holds if its condition is met here. */
function applying(block: List, notes: Notes): List[] {
  const [head, condition, ...rest] = block.items;
  const name = textOf(head);
  if (!['platform', 'environment', 'defaliasenvcond'].includes(name)) return [block];
  const words = condition !== undefined && isList(condition) ? condition.items.map(textOf) : [];
  const isMet = name === 'platform' ? words.includes('linux') : (process.env[words[0]] ?? '') === words[1];
  if (name === 'platform' && !isMet) notes.skip(`the blocks for ${words.join(' and ')}`);
  else if (name !== 'platform')
    notes.differAt(
      block.source,
      `${words[0]} was looked at once, during the import, and this block was ${isMet ? 'used' : 'left out'}`,
    );
  if (!isMet) return [];
  if (name === 'defaliasenvcond') return [{ ...block, items: [{ text: 'defalias', source: block.source }, ...rest] }];
  return rest.map(asBlock).flatMap((inner) => applying(inner, notes));
}

const CONDITIONS = new Map<string, (a: Node, b: Node) => boolean>([
  ['if-equal', (a, b) => textOf(a) === textOf(b)],
  ['if-not-equal', (a, b) => textOf(a) !== textOf(b)],
  ['if-in-list', (a, b) => wordsIn(b).includes(textOf(a))],
  ['if-not-in-list', (a, b) => !wordsIn(b).includes(textOf(a))],
]);

const wordsIn = (node: Node): string[] => (isList(node) ? node.items.flatMap(wordsIn) : [node.text]);

class Templates {
  private count = 0;

  constructor(private readonly definitions: List[]) {}

  /** `values` are the arguments of the template that these nodes are the body of. */
  expand(nodes: Node[], values?: ReadonlyMap<string, Node>, depth = 0): Node[] {
    return nodes.flatMap((node): Node[] => {
      if (++this.count > MOST_NODES || depth > DEEPEST_EXPANSION)
        throw new BrokenSource(
          node.source,
          'the templates of this config expand too far',
          'Look for one that is used within itself.',
        );
      if (!isList(node)) {
        const value = values?.get(node.text);
        return value === undefined ? [node] : this.expand([value], undefined, depth + 1);
      }
      const inner = (items: Node[]): Node[] => this.expand(items, values, depth + 1);
      const condition = values && CONDITIONS.get(headOf(node));
      if (condition !== undefined) {
        const [a, b] = inner(node.items.slice(1, 3));
        return b !== undefined && condition(a, b) ? inner(node.items.slice(3)) : [];
      }
      const list = { ...node, items: inner(node.items) };
      const words = values !== undefined && headOf(list) === 'concat' ? wordsIn(list).slice(1) : undefined;
      if (words !== undefined && !words.some((word) => word.startsWith('$'))) return [this.joined(words, list)];
      return ['t!', 'template-expand'].includes(headOf(list)) ? this.call(list, depth) : [list];
    });
  }

  private joined(words: string[], { source }: List): Node {
    this.count += words.reduce((sum, word) => sum + word.length, 0);
    return { text: words.join(''), source };
  }

  private call({ items: [, name, ...values], source }: List, depth: number): Node[] {
    const [, , parameters, ...body] =
      this.definitions.find(({ items }) => textOf(items[1]) === textOf(name))?.items ?? [];
    if (parameters === undefined || !isList(parameters))
      throw new BrokenSource(
        source,
        `there is no template called ${textOf(name)}`,
        'Define it with deftemplate, or mend the name.',
      );
    if (parameters.items.length !== values.length)
      throw new BrokenSource(
        source,
        `${textOf(name)} takes ${parameters.items.length} values, and has ${values.length}`,
        'Give it one for each.',
      );
    return this.expand(
      body,
      new Map(parameters.items.map((item, index) => [`$${textOf(item)}`, values[index]])),
      depth + 1,
    );
  }
}
