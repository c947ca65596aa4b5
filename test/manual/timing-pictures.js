// Timing pictures for tap-hold. Only the fingers are written here: what is drawn below them comes from the engine.
import { formatDiagnostic } from '../../dist/src/config/syntax/diagnostics.js';
import { svg } from '../../dist/src/editor/drawing/svg.js';
import { EV_KEY } from '../../dist/src/keys/codes.js';
import { controlName, keyCode, shortName } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { canvas } from './canvas.js';

const TIMEOUT = 200;
const DURATION = 320;
const [LEFT, PANEL, GAP, LANE] = [170, DURATION, 36, 24];
const THINNEST = 4;

const stroke = (key, down, up) => ({ key, down, up });

/** A column is what the fingers do, and a row is the fields that the binding of F gets. */
const PICTURES = {
  'tap-hold.svg': {
    title: 'A key that is released before the timeout is a tap, and one that is held past it is a hold',
    columns: {
      'Released before the timeout: a tap': [stroke('f', 0, 120)],
      'Held past the timeout: a hold': [stroke('f', 0, 300)],
    },
    rows: { 'Apps get': '' },
  },
  'tap-hold-decide.svg': {
    title: 'What each value of decide makes of a second key',
    columns: {
      'J overlaps the end of F, as in fast typing': [stroke('f', 0, 120), stroke('j', 60, 180)],
      'J is tapped while F is down': [stroke('f', 0, 180), stroke('j', 50, 110)],
    },
    rows: Object.fromEntries(
      ['release', 'press', 'timeout'].map((value) => [`decide = "${value}"`, `, decide = "${value}"`]),
    ),
  },
};

/** The strokes that come out of the engine. */
function played(fields, strokes) {
  const simulation = new Simulation();
  const name = `${FIXTURES.keyboard.name}.toml`;
  const config = `[remap]\nf = { tap = "f", hold = "shift", timeout = ${TIMEOUT}${fields} }`;
  const problems = simulation.configure([{ name, path: name, content: Buffer.from(config) }]);
  if (problems.length > 0) throw new Error(formatDiagnostic(problems[0]));
  simulation.plug('keyboard', FIXTURES.keyboard);

  const sent = [];
  for (let time = 0; time <= DURATION; time++) {
    for (const { key, down, up } of strokes)
      if (time === down || time === up)
        simulation.send('keyboard', [{ type: EV_KEY, code: keyCode(key), value: Number(time === down) }]);
    for (const { code, value } of simulation.takeOutputs().filter(({ type }) => type === EV_KEY)) {
      const key = shortName(controlName(code)).replace(/^left/, '');
      if (value === 1) sent.push(stroke(key, time));
      else sent.findLast((each) => each.key === key).up = time;
    }
    simulation.wait(1);
  }
  return sent;
}

const label = (text, x, y, kind, anchor = 'start') =>
  svg('text', { class: kind, x, y: y + 15, 'font-size': 13, 'text-anchor': anchor }, text);

/** A millisecond is a pixel. The name of a stroke that is too short to hold it stands beside it. */
function bar({ key, down, up }, left, top) {
  const box = { x: left + down, y: top, width: Math.max(up - down, THINNEST), height: LANE - 3, rx: 3 };
  const isHold = key === 'shift';
  const isWide = box.width > 20;
  return [
    svg('g', { class: 'own' }, svg('rect', { class: isHold ? 'strip' : 'face', ...box })),
    label(
      key[0].toUpperCase() + key.slice(1),
      box.x + (isWide ? 7 : box.width + 5),
      top,
      isHold && isWide ? 'hold' : 'tap',
    ),
  ];
}

function picture({ title, columns, rows }) {
  const fingers = Object.values(columns);
  const lefts = fingers.map((_, index) => LEFT + index * (PANEL + GAP));
  const width = LEFT + fingers.length * (PANEL + GAP) - GAP + 24;
  const bands = [
    ['You press', fingers],
    ...Object.entries(rows).map(([name, fields]) => [name, fingers.map((strokes) => played(fields, strokes))]),
  ];

  const [backs, fronts] = [[], []];
  let top = 44;
  for (const [name, cells] of bands) {
    const height = Math.max(...cells.map(({ length }) => length)) * LANE + 13;
    if (cells !== fingers) backs.push(svg('rect', { class: 'body', x: 10, y: top, width: width - 20, height, rx: 6 }));
    fronts.push(label(name, 22, top + (height - LANE) / 2 + 1, 'name'));
    for (const [column, strokes] of cells.entries())
      fronts.push(...strokes.flatMap((each, lane) => bar(each, lefts[column], top + 8 + lane * LANE)));
    top += height + 6;
  }
  const axes = Object.keys(columns).flatMap((heading, column) => [
    label(heading, lefts[column], 14, 'tap'),
    ...[0, 100, TIMEOUT, 300].flatMap((time) => [
      svg('path', {
        class: 'line',
        d: `M${lefts[column] + time} 44V${top}`,
        'stroke-dasharray': time === TIMEOUT ? 'none' : '2 4',
      }),
      label(time === TIMEOUT ? `${time} ms: timeout` : String(time), lefts[column] + time, top, 'name', 'middle'),
    ]),
  ]);
  return canvas(title, width, top + 30, [...backs, ...axes, ...fronts]);
}

export function timingPictures() {
  return Object.entries(PICTURES).map(([name, description]) => [name, picture(description)]);
}
