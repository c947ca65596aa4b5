// The drawing as a file of its own, with a title and the bindings that have no place in it.
import { bindingsIn, fileLabel, isBare, type Vocabulary } from '../model/bindings.js';
import type { DeviceView, FileView } from '../model/protocol.js';
import { draw } from './draw.js';
import { partClass, sceneOf } from './scene.js';
import { drawingCss, LIGHT } from './style.js';
import { fittedText, svg, svgText, type SvgNode } from './svg.js';

const MARGIN = 28;
const HEADING = 84;
const ROW = 24;
const LEGEND = 'Green strip: when held. Dashed edge: inherited. Dot: used with another key.';
const LEGEND_WIDTH = 430;

export function sheet(device: DeviceView, file: FileView, layer: string | null, words: Vocabulary): string {
  const scene = sceneOf(
    device,
    { ...file, problems: [], bindings: file.bindings.filter(({ isOff }) => !isOff) },
    layer,
    words,
  );
  const { width, height, backdrop, parts } = draw(scene);
  const line = (text: string, x: number, y: number, room: number, size: number, kind: string): SvgNode[] =>
    fittedText(text, { x: MARGIN + x, y, width: room, height: size * 1.2 }, size, kind, 'start');

  const listed = bindingsIn(file, layer).filter(
    ({ trigger, isOff }) =>
      !isOff && trigger !== null && !(isBare(trigger) && parts.some(({ name }) => name === trigger.controls[0])),
  );
  const rows = Math.ceil(listed.length / 2);
  const listTop = HEADING + height + 24;
  const list = listed.flatMap((binding, index) => {
    const [x, y] = [(Math.floor(index / rows) * width) / 2, listTop + (index % rows) * ROW];
    const { text, hold } = binding.caption;
    return [
      ...line(words.bindingLabel(binding), x, y, width / 5 - 8, 13, 'name'),
      ...line(`→ ${text}${hold ? `, held: ${hold.text}` : ''}`, x + width / 5, y, width * 0.3 - 12, 13, 'tap'),
    ];
  });

  const subtitle = fileLabel(file) + (layer === null ? '' : `, layer ${layer}`);
  const size = { width: width + 2 * MARGIN, height: listTop + rows * ROW + (rows > 0 ? MARGIN / 2 : 4) };
  const root = svg(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      class: `drawing ${device.shape}`,
      viewBox: `0 0 ${size.width} ${size.height}`,
      ...size,
    },
    svg('title', {}, `${device.name}: ${subtitle}`),
    svg('style', {}, drawingCss(LIGHT)),
    svg('rect', { ...size, fill: '#ffffff' }),
    ...line(device.name, 0, 22, width, 22, 'tap'),
    ...line(subtitle, 0, 52, width - LEGEND_WIDTH, 14, 'name'),
    ...line(LEGEND, width - LEGEND_WIDTH, 55, LEGEND_WIDTH, 11, 'name'),
    svg(
      'g',
      { transform: `translate(${MARGIN} ${HEADING})` },
      ...backdrop,
      ...parts.map(({ name, nodes, spot = [] }) => svg('g', { class: partClass(scene, name) }, ...spot, ...nodes)),
    ),
    ...list,
  );
  return `${svgText(root)}\n`;
}
