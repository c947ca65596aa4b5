// The editor's drawing of a pad, with each control's name where its binding would be.
import { drawPad } from '../../dist/src/editor/drawing/pad.js';
import { svg } from '../../dist/src/editor/drawing/svg.js';
import { Vocabulary } from '../../dist/src/editor/model/bindings.js';
import { allControls } from '../../dist/src/editor/view/controls.js';
import { controlNames } from '../../dist/src/keys/names.js';
import { canvas } from './canvas.js';

const MARGIN = 14;

export function padPicture() {
  const controls = controlNames().filter((name) => name.startsWith('PAD_'));
  const { width, height, backdrop, parts } = drawPad({
    controls,
    faces: { PAD_NORTH: 'N', PAD_EAST: 'E', PAD_SOUTH: 'S', PAD_WEST: 'W' },
    marks: new Map(controls.map((name) => [name, { caption: { text: name, short: name } }])),
    sticks: new Map(['LSTICK', 'RSTICK'].map((name) => [name, name])),
    words: new Vocabulary(allControls({ characters: new Map() })),
  });
  return canvas("The names of a pad's buttons", width + 2 * MARGIN, height + 2 * MARGIN, [
    svg(
      'g',
      { transform: `translate(${MARGIN} ${MARGIN})` },
      ...backdrop,
      ...parts.map(({ nodes, spot = [] }) => svg('g', { class: 'own' }, ...spot, ...nodes)),
    ),
  ]);
}
