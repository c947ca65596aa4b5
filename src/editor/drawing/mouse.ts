import { arrowSpot, boxSpot, CALLOUTS_WIDTH, cardColumn, type Spot } from './callouts.js';
import type { Drawing, Scene } from './scene.js';
import { svg } from './svg.js';

const HEIGHT = 350;
const BODY =
  'M450 14C516 14 548 54 548 124V222C548 296 508 336 450 336C392 336 352 296 352 222V124C352 54 384 14 450 14z';

export function drawMouse(scene: Scene): Drawing {
  const button = (name: string, x: number, d: string): Spot => ({
    name,
    x,
    y: 50,
    nodes: [svg('path', { class: 'face', d })],
  });
  const left = [
    button('BTN_LEFT', 400, 'M446 22C390 24 360 60 360 124V164H446z'),
    arrowSpot('SCROLL_HWHEEL_LEFT', 421, 96, -1, 0),
    boxSpot('BTN_EXTRA', 350, 192, 16, 40),
    boxSpot('BTN_SIDE', 350, 238, 16, 40),
  ];
  const right = [
    button('BTN_RIGHT', 500, 'M454 22C510 24 540 60 540 124V164H454z'),
    boxSpot('SCROLL_WHEEL_UP', 450, 64, 28, 22, '▲'),
    arrowSpot('SCROLL_HWHEEL_RIGHT', 479, 96, 1, 0),
    boxSpot('BTN_MIDDLE', 450, 96, 28, 38),
    boxSpot('SCROLL_WHEEL_DOWN', 450, 128, 28, 22, '▼'),
  ];
  return {
    width: CALLOUTS_WIDTH,
    height: HEIGHT,
    backdrop: [svg('path', { class: 'body', d: BODY })],
    parts: [...cardColumn(scene, 'left', left, HEIGHT), ...cardColumn(scene, 'right', right, HEIGHT)],
  };
}
