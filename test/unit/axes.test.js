import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { TextView } from '../../dist/src/cli/monitor/text-view.js';
import { assign } from '../../dist/src/config/assignment.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { misfits } from '../../dist/src/config/review/misfits.js';
import { GAMEPAD_PORT } from '../../dist/src/engine/emit/virtual-devices.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { parseEvent } from '../../dist/src/scenario/notation.js';
import { remaki } from '../support/run-remaki.js';

const load = (text) =>
  new ConfigLoader().load([
    { name: 'Pad.toml', path: 'Pad.toml', content: Buffer.from(`${text}\n[match]\nname = "*"`) },
  ]);
const said = (diagnostics) =>
  diagnostics.map(({ severity, line, message, cure }) => `${line} ${severity}: ${message}. ${cure}`);

test('the recipes do what the manual says', () => {
  const { status, stderr } = remaki(['replay', join(import.meta.dirname, 'pad-recipes.scenario')]);
  assert.deepEqual([status, /error|warning/.test(stderr)], [0, false], stderr);
});

test('a mistake in [axes] is named with its line', () => {
  for (const [text, expected] of [
    ['LSTIK_X = "RSTICK_X"', /^2 error: there is no axis called LSTIK_X.*LSTICK_X/],
    ['ABS_Z = "PAD_SOUTH"', /^2 error: there is no axis called PAD_SOUTH.*\[remap\]/],
    ['ABS_Z = { to = "PAD_R2", invret = true }', /^2 error: an axis has no field "invret".*invert/],
    ['ABS_Z = { invert = true }', /^2 error: ABS_Z is joined to nothing/],
    ['LSTICK = "PAD_R2"', /^2 error: a whole stick/],
    ['LSTICK_X = "REL_X"', /^2 error: relative motion cannot be a target/],
    ['ABS_Z = ["LSTICK_X", "PAD_R2"]', /^2 error: each half of a split axis/],
    ['ABS_Z = { to = "PAD_R2", full = 5 }', /^2 error: full is for a mouse/],
    ['LSTICK_X = "LSTICK_X"', /^2 warning: LSTICK_X is joined to itself, which is a loop/],
    [
      'ABS_Z = "PAD_R2"\nABS_RZ = ["PAD_L2", "PAD_R2"]',
      /^3 warning: PAD_R2 has two sources: ABS_RZ, and ABS_Z on line 2/,
    ],
    ['ABS_Z = "LSTICK_Y"\nABS_RZ = "LSTICK_DOWN"', /^3 warning: LSTICK_DOWN has two sources/],
    ['LSTICK_X = "RSTICK_X"\n[settings]\nLSTICK_SENSITIVITY = 6', /^2 warning: LSTICK_X does not get here/],
    ['ABS_Z = "ABS_GAS"\n[settings]\nOUTPUT_PAD = 1', /^2 warning: the Xbox 360 pad of OUTPUT_PAD has no ABS_GAS/],
    ['[remap]\na = "PAD_PADDLE1"\n[settings]\nOUTPUT_PAD = 1', /^3 warning: .* has no PAD_PADDLE1/],
    ['[settings]\nOUTPUT_PAD = 5', /^3 error: OUTPUT_PAD is/],
  ]) {
    const problems = said(load(`[axes]\n${text}`).diagnostics);
    assert.equal(problems.length, 1, `${text}\n${problems.join('\n')}`);
    assert.match(problems[0], expected);
  }
});

test('a connected pad shows the axes that it lacks, and the clashes that depend on its map', () => {
  const catalog = load('[axes]\nABS_GAS = "PAD_R2"\n[remap]\nBTN_NORTH = "a"\nPAD_WEST = "b"');
  assert.deepEqual(catalog.diagnostics, []);
  assert.match(
    said(misfits(catalog, [FIXTURES.xbox])).join('\n'),
    /^2 note: .* has no axis ABS_GAS.*\n5 warning: .*PAD_WEST is also bound as BTN_NORTH/,
  );
});

test('a config gets only the pads that it needs', () => {
  const plan = (fixture, text) => {
    const { clone, needsSharedGamepad } = assign(load(text), FIXTURES[fixture]);
    return [clone !== null, needsSharedGamepad];
  };
  assert.deepEqual(plan('xbox', '[settings]\nOUTPUT_PAD = 1'), [false, false]);
  assert.deepEqual(plan('xbox', '[axes]\nLSTICK = "RSTICK"'), [true, false]);
  assert.deepEqual(plan('mouse', '[axes]\nREL_X = "RSTICK_X"'), [true, true]);
  assert.deepEqual(plan('keyboard', '[remap]\nw = { axis = "LSTICK_UP" }'), [true, true]);
  assert.deepEqual(plan('keyboard', '[remap]\nw = "LSTICK_UP"\n[settings]\nOUTPUT_PAD = 2'), [true, false]);
});

test('monitor draws an output stick, unless it only repeats the real one', async () => {
  const pad = 9;
  const live = { devices: new Map([[pad, { info: FIXTURES.xbox }]]), status: { devices: [] } };
  let footer;
  const view = new TextView(live, { canDraw: true, print() {}, setFooter: (lines) => (footer = lines.join('\n')) });
  async function drawn(input, port, output) {
    footer = undefined;
    const record = (kind, device, word) => ({ kind, device, time: 0, ...parseEvent(word) });
    view.records([record('input', pad, input), record('output', port, output)]);
    while (footer === undefined) await sleep(5);
    return footer;
  }
  assert.doesNotMatch(await drawn('ABS_X=32767', pad, 'ABS_X=32767'), /output/);
  assert.match(
    await drawn('+BTN_TL', GAMEPAD_PORT + 1, 'ABS_RY=-16384'),
    /output LSTICK tilt 0 +output RSTICK tilt 64$/,
  );
  assert.match(await drawn('ABS_Y=32767', pad, 'ABS_RY=32767'), /output RSTICK tilt 128$/);
  view.close();
});
