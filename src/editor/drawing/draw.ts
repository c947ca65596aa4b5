import { CALLOUTS_WIDTH } from './callouts.js';
import { card, CARD } from './caps.js';
import { drawKeyboard } from './keyboard.js';
import { drawMouse } from './mouse.js';
import { drawPad } from './pad.js';
import type { Drawing, Scene } from './scene.js';

const COLUMNS = 4;
const MOST_CARDS = 32;

export function draw(scene: Scene): Drawing {
  return { keyboard: drawKeyboard, pad: drawPad, mouse: drawMouse, grid: drawGrid }[scene.shape](scene);
}

/** Of a device that declares hundreds of keys, those with a binding come first. */
function drawGrid(scene: Scene): Drawing {
  const isIdle = (name: string): number => Number(!scene.marks.has(name));
  const all = [...scene.sticks.keys(), ...scene.controls];
  const names = all.length > MOST_CARDS ? all.sort((a, b) => isIdle(a) - isIdle(b)).slice(0, MOST_CARDS) : all;
  const [across, down] = [CARD.width + 14, CARD.height + 12];
  const left = (CALLOUTS_WIDTH - Math.min(names.length, COLUMNS) * across + 14) / 2;
  return {
    width: CALLOUTS_WIDTH,
    height: Math.ceil(names.length / COLUMNS) * down + 12,
    backdrop: [],
    parts: names.map((name, index) => {
      const [x, y] = [left + (index % COLUMNS) * across, 12 + Math.floor(index / COLUMNS) * down];
      return { name, x, y, nodes: card(scene, name, x, y) };
    }),
  };
}
