// SVG as plain data, which the page turns into elements and `remaki draw` into text.

export interface SvgNode {
  tag: string;
  attributes: Record<string, string | number>;
  children: (SvgNode | string)[];
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function svg(tag: string, attributes: SvgNode['attributes'], ...children: SvgNode['children']): SvgNode {
  return { tag, attributes, children };
}

export function svgText(node: SvgNode | string): string {
  if (typeof node === 'string') return escaped(node);
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escaped(String(value))}"`);
  return `<${node.tag}${attributes.join('')}>${node.children.map(svgText).join('')}</${node.tag}>`;
}

/** XML has no way to write most control characters. */
function escaped(text: string): string {
  return text
    .replace(/(?!\n)[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** In ems, for a wide sans-serif face. Nothing here can measure text. */
function widthOf(text: string): number {
  const share = (character: string): number => {
    if (/[ijlIftr.,:;'|! ]/.test(character)) return 0.36;
    return /[mwMW+]|[^\0-\u052f]/.test(character) ? 0.92 : /[A-Z]/.test(character) ? 0.7 : 0.62;
  };
  return [...text].reduce((sum, character) => sum + share(character), 0);
}

function clipped(text: string, ems: number): string {
  if (widthOf(text) <= ems + 0.001) return text;
  const kept = [...text.slice(0, 200)];
  while (kept.length > 1 && widthOf(`${kept.join('')}…`) > ems) kept.pop();
  return `${kept.join('').trimEnd()}…`;
}

/** At the space or plus that leaves the two most even lines. */
function inTwoLines(text: string): string[] {
  const splits = [...text.slice(0, 200).matchAll(/[ +](?=.)/g)].map(({ index }) => [
    text.slice(0, index + 1).trimEnd(),
    text.slice(index + 1),
  ]);
  return splits.sort((a, b) => Math.max(...a.map(widthOf)) - Math.max(...b.map(widthOf)))[0] ?? [text];
}

/** Text that shrinks, wraps and at last is cut to stay inside the box. */
export function fittedText(text: string, box: Box, size: number, kind: string, anchor = 'middle'): SvgNode[] {
  const smallest = Math.min(size, Math.max(8.5, size * 0.8 - 3));
  const wraps = widthOf(text) * size * 0.8 > box.width && box.height >= smallest * 2.1;
  const lines = wraps ? inTwoLines(text) : [text];
  const fitting = Math.min(size, box.width / Math.max(...lines.map(widthOf)), box.height / lines.length / 1.05);
  const used = Math.max(smallest, Math.floor(fitting * 2) / 2);
  const x = anchor === 'middle' ? box.x + box.width / 2 : box.x;
  return lines.map((line, index) => {
    const y = box.y + box.height / 2 + (index - (lines.length - 1) / 2) * used * 1.1 + used * 0.35;
    return svg(
      'text',
      { class: kind, x, y: Math.round(y * 10) / 10, 'font-size': used, 'text-anchor': anchor },
      clipped(line, box.width / used),
    );
  });
}
