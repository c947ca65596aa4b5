import { arrowSpot, boxSpot, CALLOUTS_WIDTH, cardColumn, roundSpot, type Spot } from './callouts.js';
import { card, CARD } from './caps.js';
import { fittedText, svg } from './svg.js';
import type { Drawing, Part, Scene } from './scene.js';

const HEIGHT = 432;
const BODY =
  'M450 132H545C590 124 622 138 636 176C654 226 672 300 672 342C672 384 628 396 602 364C586 344 574 326 548 326' +
  'H352C326 326 314 344 298 364C272 396 228 384 228 342C228 300 246 226 264 176C278 138 310 124 355 132z';
const STICKS: Record<string, [number, number]> = { LSTICK: [388, 272], RSTICK: [512, 272] };
const DIRECTIONS: [string, number, number][] = [
  ['UP', 0, -1],
  ['LEFT', -1, 0],
  ['RIGHT', 1, 0],
  ['DOWN', 0, 1],
];

export function drawPad(scene: Scene): Drawing {
  const stick = (name: string): Spot => roundSpot(name, ...STICKS[name], 27);
  const click = (name: string, of: string, text: string): Spot => {
    const spot = roundSpot(name, ...STICKS[of], 15, text);
    // The page moves what has this class with the stick.
    return { ...spot, nodes: [svg('g', { class: `knob ${of}` }, ...spot.nodes)] };
  };
  const face = (name: string, x: number, y: number): Spot => roundSpot(name, x, y, 14, scene.faces[name]);
  const left = [
    boxSpot('PAD_L2', 330, 88, 52, 26, 'L2'),
    boxSpot('PAD_L1', 330, 115, 68, 18, 'L1'),
    boxSpot('PAD_SELECT', 404, 166, 26, 14),
    boxSpot('PAD_UP', 322, 174, 24, 26, '▲'),
    boxSpot('PAD_LEFT', 296, 200, 26, 24, '◀'),
    boxSpot('PAD_RIGHT', 348, 200, 26, 24, '▶'),
    boxSpot('PAD_DOWN', 322, 226, 24, 26, '▼'),
    stick('LSTICK'),
    click('PAD_L3', 'LSTICK', 'L3'),
  ];
  const right = [
    boxSpot('PAD_R2', 570, 88, 52, 26, 'R2'),
    boxSpot('PAD_R1', 570, 115, 68, 18, 'R1'),
    boxSpot('PAD_START', 496, 166, 26, 14),
    face('PAD_NORTH', 578, 172),
    face('PAD_EAST', 606, 200),
    face('PAD_WEST', 550, 200),
    face('PAD_SOUTH', 578, 228),
    stick('RSTICK'),
    click('PAD_R3', 'RSTICK', 'R3'),
  ];
  return {
    width: CALLOUTS_WIDTH,
    height: HEIGHT,
    backdrop: [svg('path', { class: 'body', d: BODY })],
    parts: [
      ...cardColumn(scene, 'left', left, HEIGHT),
      ...cardColumn(scene, 'right', right, HEIGHT),
      ...homeButton(scene),
      ...[...scene.sticks.keys()].flatMap((name) => directions(scene, name)),
    ],
  };
}

function homeButton(scene: Scene): Part[] {
  const { name, x, y, nodes } = roundSpot('PAD_HOME', 450, 204, 13, '⌂');
  const top = 3;
  const line = svg('path', { class: 'line', d: `M${x} ${top + CARD.height}V${y}` });
  const part = { name, x, y: top, nodes: card(scene, name, x - CARD.width / 2, top), spot: [line, ...nodes] };
  return scene.controls.includes(name) ? [part] : [];
}

/** Arrows around the stick. The bindings of those that have one stand in a small cross under the pad. */
function directions(scene: Scene, stick: string): Part[] {
  const [x, y] = STICKS[stick];
  const crossX = x + Math.sign(x - CALLOUTS_WIDTH / 2) * 14;
  return DIRECTIONS.map(([direction, dx, dy]) => {
    const arrow = arrowSpot(`${stick}_${direction}`, x + dx * 37, y + dy * 37, dx, dy);
    const caption = scene.marks.get(arrow.name)?.caption;
    if (caption === undefined) return arrow;
    const box = { x: crossX - 30 + dx * 33, y: 372 + dy * 27, width: 60, height: 24 };
    const cap = [svg('rect', { class: 'face', ...box, rx: 6 }), ...fittedText(caption.short, box, 12, 'tap')];
    return { ...arrow, nodes: cap, spot: arrow.nodes };
  });
}
