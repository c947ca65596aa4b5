// A device in the middle, with a line from each control to a card at its side.
import { card, CARD } from './caps.js';
import type { Part, Scene } from './scene.js';
import { svg, type SvgNode } from './svg.js';

export const CALLOUTS_WIDTH = 900;

export interface Spot {
  name: string;
  /** Where its line ends. */
  x: number;
  y: number;
  nodes: SvgNode[];
}

/** The spots that the device has, spread over `height` in the order given. */
export function cardColumn(scene: Scene, side: 'left' | 'right', spots: Spot[], height: number): Part[] {
  const present = spots.filter(({ name }) => scene.controls.includes(name) || scene.sticks.has(name));
  const step = Math.min(height / present.length, CARD.height + 20);
  const top = (height - step * (present.length - 1) - CARD.height) / 2;
  const left = side === 'left' ? 2 : CALLOUTS_WIDTH - CARD.width - 2;
  const [edge, inwards] = side === 'left' ? [left + CARD.width, 1] : [left, -1];
  return present.map(({ name, x, y, nodes }, index) => {
    const cardTop = Math.round(top + index * step);
    const middle = cardTop + CARD.height / 2;
    const bend = edge + (inwards * Math.abs(x - edge)) / 2;
    const line = svg('path', { class: 'line', d: `M${edge} ${middle}C${bend} ${middle} ${bend} ${y} ${x} ${y}` });
    return {
      name,
      x: left + CARD.width / 2,
      y: middle,
      nodes: card(scene, name, left, cardTop),
      spot: [line, ...nodes],
    };
  });
}

export function sign(text: string, x: number, y: number, size = 11): SvgNode {
  return svg('text', { class: 'name', x, y: y + size * 0.35, 'font-size': size, 'text-anchor': 'middle' }, text);
}

export function roundSpot(name: string, x: number, y: number, r: number, text = ''): Spot {
  return { name, x, y, nodes: [svg('circle', { class: 'face', cx: x, cy: y, r }), sign(text, x, y)] };
}

export function boxSpot(name: string, x: number, y: number, width: number, height: number, text = ''): Spot {
  const rx = Math.min(width, height, 16) / 2.5;
  const face = svg('rect', { class: 'face', x: x - width / 2, y: y - height / 2, width, height, rx });
  return { name, x, y, nodes: [face, sign(text, x, y, 10)] };
}

/** A triangle that points along (dx, dy). */
export function arrowSpot(name: string, x: number, y: number, dx: number, dy: number): Spot {
  const corner = (along: number, across: number): string =>
    `${x + dx * along + dy * across} ${y + dy * along + dx * across}`;
  return {
    name,
    x,
    y,
    nodes: [svg('path', { class: 'face', d: `M${corner(6, 0)}L${corner(-5, 9)}L${corner(-5, -9)}z` })],
  };
}
