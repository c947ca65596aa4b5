import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { misfits } from '../../dist/src/config/review/misfits.js';
import * as C from '../../dist/src/keys/codes.js';
import { axisRange, describeDevice } from '../../dist/src/keys/device.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { parseScenarios } from '../../dist/src/scenario/parse.js';
import { play } from '../../dist/src/scenario/play.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { PROJECT } from '../support/project.js';
import { gaussianNoise } from '../support/seeded.js';

const entries = (files) =>
  Object.entries(files).map(([name, text]) => ({ name, path: name, content: Buffer.from(text) }));
const messages = (files, devices = []) =>
  misfits(new ConfigLoader().load(entries(files)), devices).map(({ line, message }) => `${line}: ${message}`);

test('the trackball recipe scrolls, slows and still clicks', async () => {
  const recipe = readFileSync(join(PROJECT, 'configs/trackball/Trackball.toml'), 'utf8').replace(/^/gm, '  ');
  const steps = [
    'device mouse',
    'send +BTN_SIDE | REL_Y=30 | -BTN_SIDE',
    'expect REL_WHEEL=-1 REL_WHEEL_HI_RES=-120',
    'send +BTN_EXTRA | REL_X=40 | -BTN_EXTRA',
    'expect REL_X=10',
    'tap BTN_SIDE BTN_EXTRA',
    'expect +BTN_MIDDLE -BTN_MIDDLE +BTN_EXTRA -BTN_EXTRA',
  ];
  const { scenarios, diagnostics } = parseScenarios(`config Trackball.toml\n${recipe}\n${steps.join('\n')}`, 'recipe');
  assert.deepEqual([...diagnostics, ...(await play(scenarios[0], new Simulation(), { path: 'recipe' }))], []);
});

test('check says if no pointing device is read, whether or not the devices are connected', () => {
  const keyboard = { 'USB Keyboard.toml': '[remap]\ncapslock = { pointer = "scroll" }' };
  const warning = ['2: no pointing device is read, so this pointer action changes nothing'];
  const all = [FIXTURES.keyboard, FIXTURES.mouse, FIXTURES.touchpad];
  for (const devices of [[], all]) {
    assert.deepEqual(messages(keyboard, devices), warning);
    assert.deepEqual(messages({ ...keyboard, 'USB Optical Mouse.toml': '' }, devices), []);
    assert.deepEqual(messages({ ...keyboard, 'Any.toml': '[match]\nkind = "mouse"' }, devices), []);
    assert.deepEqual(messages({ ...keyboard, 'Pad.toml': '[settings]\nLSTICK_SENSITIVITY = 6' }, devices), []);
    const ungrabbed = { ...keyboard, 'USB Optical Mouse.toml': '[settings]\nGRAB_DEVICE = false' };
    assert.deepEqual(messages(ungrabbed, devices), warning);
  }
  assert.deepEqual(messages({ ...keyboard, 'SynPS2 Synaptics TouchPad.toml': '' }, all), warning);
});

test('check names an output that the device cannot send', () => {
  const files = { 'USB Keyboard.toml': '[remap]\nf1 = "BTN_STYLUS"' };
  assert.deepEqual(messages(files, [FIXTURES.keyboard]), ['2: "USB Keyboard" cannot send BTN_STYLUS']);
  assert.deepEqual(messages(files), ['2: few devices can send BTN_STYLUS']);
});

// From the drivers' sources. `native` turns a vector of SDL's frame into the driver's, and `burst` frames arrive together.
const SONY = { vendor: 0x054c, counts: 1024, ms: 4, burst: 1, stampRate: 1, native: (v) => v };
const DRIVERS = {
  'hid-playstation': SONY,
  'hid-steam': { ...SONY, vendor: 0x28de, counts: 16 },
  'hid-nintendo': { vendor: 0x057e, counts: 14247, ms: 5, burst: 3, stampRate: 2, native: ([x, y, z]) => [-z, -x, y] },
};
const GYRO = '[settings]\nGYRO = "cursor"\n';
const FLAT = [0, 1, 0];

function holdPad(driver, { config = GYRO, bias = [0, 0, 0], noise = 0, sensorUniq = 'aa' } = {}) {
  const { vendor, counts, ms, burst, stampRate, native } = driver;
  const world = new Simulation();
  world.configure(entries({ 'Pad.toml': config }));
  const identity = { bus: 3, vendor, product: 1 };
  const absolute = [0, 1, 2, 3, 4, 5].map((code) => axisRange(code, -1e8, 1e8, { resolution: counts }));
  const sensor = { name: 'IMU', uniq: sensorUniq, properties: [6], misc: [C.MSC_TIMESTAMP], absolute };
  world.plug('sensor', describeDevice({ ...identity, ...sensor }));
  world.plug('pad', { ...FIXTURES.dualshock4, ...identity, name: 'Pad', uniq: 'aa' });
  const random = gaussianNoise();
  let frames = 0;

  /** Turns at `rate` degrees a second, and returns how far the pointer went. */
  function turn(seconds, rate, up = FLAT) {
    for (let left = Math.round((seconds * 1000) / ms); left > 0; left--) {
      if (frames++ % burst === 0) world.wait(ms * burst);
      const values = [
        ...native(up.map((share) => share * 8192)),
        ...native(rate.map((speed, axis) => (speed + bias[axis] + noise * random()) * counts)),
      ];
      // It wraps within the first seconds.
      const stamp = (2 ** 31 - 3e6 + frames * ms * 1000 * stampRate) | 0;
      world.send('sensor', [
        ...values.map((value, code) => ({ type: C.EV_ABS, code, value: Math.round(value) })),
        { type: C.EV_MSC, code: C.MSC_TIMESTAMP, value: stamp },
      ]);
    }
    const moved = [0, 0];
    for (const { type, code, value } of world.takeOutputs()) if (type === C.EV_REL) moved[code] += value;
    return moved;
  }
  return { world, turn, rest: (seconds, up) => turn(seconds, [0, 0, 0], up) };
}

function assertNear(moved, wanted) {
  const slack = Math.max(0.02 * Math.hypot(...wanted), 4);
  assert.ok(Math.hypot(moved[0] - wanted[0], moved[1] - wanted[1]) <= slack, `moved by ${moved}, not ${wanted}`);
}

for (const [name, driver] of Object.entries(DRIVERS)) {
  test(`a gyroscope of ${name} calibrates itself, stays still, and turns true`, () => {
    const { turn, rest } = holdPad(driver, { bias: [1.5, -3, 0.7], noise: 0.4 });
    rest(2);
    assertNear(rest(60), [0, 0]);
    assertNear(turn(1, [0, -90, 0]), [2700, 0]);
    assertNear(turn(0.5, [40, 0, 0]), [0, -600]);
  });
}

test('a slow and steady turn is not taken for rest', () => {
  const { turn, rest } = holdPad(SONY, { noise: 0.2 });
  rest(2);
  assertNear(turn(8, [0, 3, 0]), [-720, 0]);
  assertNear(turn(15, [0, 10, 0]), [-4500, 0]);
  rest(0.5);
  assertNear(rest(5), [0, 0]);
});

test('a wrong first calibration is overruled by a long rest', () => {
  const { turn, rest } = holdPad(SONY);
  turn(2, [0, 4, 0]);
  rest(11);
  assertNear(rest(5), [0, 0]);
});

test('the same turn of the player moves the pointer alike however the pad is tilted', () => {
  for (const degrees of [0, 30, 60, 90]) {
    const up = [0, Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    const rate = up.map((share) => share * 45);
    const { turn, rest } = holdPad(SONY, { config: `${GYRO}GYRO_SENSITIVITY = 10` });
    rest(0.1, up);
    assertNear(turn(1, rate, up), [-450, 0]);
  }
});

test('the gyroscope obeys its button, a pause and an unplug, and moves only for its own pad', () => {
  const { world, turn } = holdPad(SONY, { config: `${GYRO}GYRO_ACTIVATION_MODIFIERS = "BTN_TL"` });
  const swing = () => turn(0.2, [0, -50, 0]);
  assertNear(swing(), [0, 0]);
  world.send('pad', [{ type: C.EV_KEY, code: 0x136, value: 1 }]);
  assertNear(swing(), [300, 0]);
  world.pause(true);
  assertNear(swing(), [0, 0]);
  world.pause(false);
  assertNear(swing(), [300, 0]);
  world.unplug('pad');
  assertNear(swing(), [0, 0]);
  assertNear(holdPad(SONY, { sensorUniq: 'bb' }).turn(0.2, [0, -50, 0]), [0, 0]);
  assert.match(messages({ 'Pad.toml': GYRO }, [{ ...FIXTURES.xbox, name: 'Pad' }])[0], /^2: "Pad" shows no gyroscope/);
});

test('a warning that depends on the devices quotes its line', () => {
  const catalog = new ConfigLoader().load(entries({ 'Keys.toml': '[remap]\nf1 = { pointer = "scroll" }' }));
  assert.equal(misfits(catalog, [])[0].source, 'f1 = { pointer = "scroll" }');
});
