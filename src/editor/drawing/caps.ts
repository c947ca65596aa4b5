// The two ways in which a control shows its binding: on a key cap, or on a card beside the device.
import type { Mark, Scene } from './scene.js';
import { fittedText, svg, type Box, type SvgNode } from './svg.js';

export const CARD = { width: 196, height: 42 };

/** `outline` replaces the rectangle, for a key of another shape. */
export function keyCap({ marks, words }: Scene, name: string, box: Box, outline?: string): SvgNode[] {
  const mark = marks.get(name) ?? {};
  const { caption } = mark;
  const { cap } = words.control(name);
  const face = outline ? svg('path', { class: 'face', d: outline }) : svg('rect', { class: 'face', ...box, rx: 6 });
  const [x, width] = [box.x + 3, box.width - 6];
  if (caption === undefined)
    return [face, ...fittedText(cap, { ...box, x, width }, cap.length > 1 ? 12 : 15, 'name'), ...badges(mark, box)];

  const strip = { x, y: box.y + box.height - 16, width, height: 13 };
  const middle = { x, y: box.y + 13, width, height: box.height - (caption.hold ? 29 : 16) };
  return [
    face,
    ...fittedText(cap, { x: x + 1, y: box.y + 3, width: width - 8, height: 11 }, 9.5, 'name', 'start'),
    ...fittedText(caption.short, middle, caption.hold ? 13 : 15, 'tap'),
    ...(caption.hold
      ? [svg('rect', { class: 'strip', ...strip, rx: 3.5 }), ...fittedText(caption.hold.short, strip, 10.5, 'hold')]
      : []),
    ...badges(mark, box),
  ];
}

export function card({ marks, sticks, faces, words }: Scene, name: string, left: number, top: number): SvgNode[] {
  const box = { x: left, y: top, ...CARD };
  const mark = marks.get(name) ?? {};
  const text = mark.caption?.text ?? sticks.get(name);
  const hold = mark.caption?.hold;
  const [x, width] = [left + 11, CARD.width - 22];
  const face = svg('rect', { class: 'face', ...box, rx: 8 });
  const label = words.label(name) + (faces[name] ? ` (${faces[name]})` : '');
  if (!text) return [face, ...fittedText(label, { ...box, x, width }, 13, 'name', 'start'), ...badges(mark, box)];

  const strip = { x: left + CARD.width - 88, y: top + 20, width: 82, height: 17 };
  return [
    face,
    ...fittedText(label, { x, y: top + 5, width, height: 12 }, 10.5, 'name', 'start'),
    ...fittedText(text, { x, y: top + 19, width: hold ? width - 82 : width, height: 17 }, 14, 'tap', 'start'),
    ...(hold ? [svg('rect', { class: 'strip', ...strip, rx: 4 }), ...fittedText(hold.short, strip, 11, 'hold')] : []),
    ...badges(mark, box),
  ];
}

function badges({ problem, isInChord }: Mark, { x, y, width }: Box): SvgNode[] {
  if (!problem) return isInChord ? [svg('circle', { class: 'chord', cx: x + width - 7, cy: y + 7, r: 3 })] : [];
  return [
    svg('circle', { class: 'alarm', cx: x + width - 6, cy: y + 6, r: 6.5 }),
    svg('text', { class: 'alarm-sign', x: x + width - 6, y: y + 9.5, 'font-size': 10, 'text-anchor': 'middle' }, '!'),
  ];
}
