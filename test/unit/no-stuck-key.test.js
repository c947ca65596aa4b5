import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { FIRST_DEVICE_ID } from '../../dist/src/engine/emit/virtual-devices.js';
import { EV_ABS, EV_KEY, EV_REL } from '../../dist/src/keys/codes.js';
import { eventName } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { parseEvent } from '../../dist/src/scenario/notation.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { configText, KEYS, MOUSE_BUTTONS, PAD_BUTTONS, tangledConfigText } from '../support/random-config.js';
import { seeded } from '../support/seeded.js';

const DEVICES = ['keyboard', 'mouse', 'dualshock4'];
const SUFFIXES = ['', '::1', '::app'];
const PAD_AT_REST = { ABS_HAT0X: 0, ABS_Z: 0, ABS_X: 128, ABS_RX: 128 };
const BUTTONS = { keyboard: KEYS, mouse: MOUSE_BUTTONS, dualshock4: PAD_BUTTONS };

const fileName = (device, suffix) => `${FIXTURES[device].name}${suffix}.toml`;
const edit = fc.oneof(
  ...DEVICES.map((device) =>
    fc.record({
      file: fc.constantFrom(...SUFFIXES.map((suffix) => fileName(device, suffix))),
      text: configText(device),
    }),
  ),
);
const toggle = fc.oneof(
  ...DEVICES.map((device) => ({
    arbitrary: fc.record({ device: fc.constant(device), toggle: fc.constantFrom(...BUTTONS[device]) }),
    weight: BUTTONS[device].length,
  })),
);
const step = fc.oneof(
  { arbitrary: toggle, weight: 30 },
  {
    arbitrary: fc.record({
      device: fc.constant('dualshock4'),
      send: fc.constantFrom(
        'ABS_HAT0X=-1',
        'ABS_HAT0X=0',
        'ABS_HAT0X=1',
        'ABS_Z=0',
        'ABS_Z=255',
        'ABS_X=0',
        'ABS_X=128',
        'ABS_X=255',
        'ABS_RX=128',
        'ABS_RX=255',
      ),
    }),
    weight: 8,
  },
  {
    arbitrary: fc.record({ device: fc.constant('mouse'), send: fc.constantFrom('REL_WHEEL=1', 'REL_X=9') }),
    weight: 3,
  },
  { arbitrary: fc.record({ wait: fc.constantFrom(1, 10, 60, 250) }), weight: 10 },
  { arbitrary: fc.record({ focus: fc.constantFrom('app', 'other') }), weight: 3 },
  fc.record({ pickLayout: fc.constantFrom(0, 1) }),
  fc.record({ replug: fc.constantFrom(...DEVICES) }),
  fc.record({ remove: fc.constantFrom(...DEVICES.map((device) => fileName(device, ''))) }),
  edit,
);

/**
 * Plays the steps, lets go of every input, and returns the simulation with all that the engine wrote. The `pulled` device is
 * unplugged instead, and last, so that no later release can tidy up after it.
 */
function playAndLetGo(initial, steps, { observer = null, pulled } = {}) {
  const simulation = new Simulation();
  simulation.engine.observer = observer;
  const down = new Set();
  const axes = new Map();
  const { sink } = simulation.engine;
  const emit = sink.emit;
  // Taken before the pretend kernel, which would hide a doubled press or a stray release.
  sink.emit = (port, type, code, value) => {
    const key = `${port}:${eventName(type, code)}`;
    if (type === EV_KEY)
      assert.equal(down.has(key), value !== 1, `${key}=${value} does not follow from the key's state`);
    if (type === EV_KEY && value !== 2) down[value === 1 ? 'add' : 'delete'](key);
    if (type === EV_ABS) axes.set(key, value);
    emit(port, type, code, value);
  };

  const files = new Map(initial.map(({ file, text }) => [file, text]));
  const save = () => {
    const problems = simulation.configure(
      [...files].map(([name, text]) => ({ name, path: name, content: Buffer.from(text) })),
    );
    assert.deepEqual(
      problems.filter(({ severity }) => severity === 'error'),
      [],
    );
  };
  const held = Object.fromEntries(DEVICES.map((device) => [device, new Set()]));
  const send = (device, word) => simulation.send(device, [parseEvent(word)]);
  save();
  for (const device of DEVICES) simulation.plug(device, FIXTURES[device]);

  for (const { device, toggle, wait, focus, pickLayout, replug, remove, file, text, ...rest } of steps) {
    if (toggle) send(device, (held[device].delete(toggle) ? '-' : held[device].add(toggle) && '+') + toggle);
    if (rest.send) send(device, rest.send);
    if (wait) simulation.wait(wait);
    if (focus) simulation.focus({ app: focus, instance: '', title: '' });
    if (pickLayout !== undefined) {
      for (const { id } of simulation.engine.status()) simulation.engine.pickLayout(id, pickLayout);
      // This may have grabbed a pad, and the kernel delivers the echoes of that before any later event.
      simulation.wait(0);
    }
    if (replug) {
      simulation.unplug(replug);
      held[replug].clear();
      simulation.plug(replug, FIXTURES[replug]);
    }
    if (remove) files.delete(remove);
    if (file) files.set(file, text);
    if (remove || file) save();
  }

  for (const device of DEVICES) if (device !== pulled) for (const name of held[device]) send(device, `-${name}`);
  if (pulled !== 'dualshock4')
    for (const [name, value] of Object.entries(PAD_AT_REST)) send('dualshock4', `${name}=${value}`);
  if (pulled !== undefined) simulation.unplug(pulled);
  // A latch is meant to outlast its key, and a slow macro may yet set one. A pause must end them.
  for (let second = 0; second < 120; second++) {
    simulation.wait(1000);
    if (simulation.engine.decider.latches.any)
      for (const paused of [false, true, false]) simulation.engine.setPaused(paused);
  }
  return { simulation, down, axes };
}

const start = fc.tuple(
  fc.tuple(...DEVICES.map((device) => configText(device).map((text) => ({ file: fileName(device, ''), text })))),
  fc.array(edit, { maxLength: 4 }),
);
const anySteps = fc.array(step, { maxLength: 80, size: 'max' });

/** The sticks of the pad's clone rest at 128, and all else at 0. */
const restOf = (key) => (parseInt(key) >= FIRST_DEVICE_ID && /ABS_R?[XY]$/.test(key) ? 128 : 0);

function assertComesToRest(configs, stepLists, numRuns) {
  let keysTyped = 0;
  fc.assert(
    fc.property(
      configs,
      stepLists,
      fc.constantFrom(undefined, undefined, undefined, ...DEVICES),
      (initial, steps, pulled) => {
        const { simulation, down, axes } = playAndLetGo(initial.flat(), steps, { pulled });
        assert.deepEqual([...down], []);
        // STADIA makes a stick of this pad's triggers, and that one rests in a corner.
        const isMisread = [...initial.flat(), ...steps].some(({ text }) => text?.includes('"STADIA" = true'));
        assert.deepEqual(
          [...axes].filter(([key, value]) => value !== restOf(key) && (!isMisread || /HAT/.test(key))),
          [],
        );
        assert.equal(simulation.engine.decider.modifiers.size, 0);
        assert.equal(simulation.engine.deadline, Infinity);
        keysTyped += simulation.takeOutputs().filter(({ type }) => type === EV_KEY).length;
        simulation.wait(100);
        assert.deepEqual(
          simulation.takeOutputs().filter(({ type }) => type === EV_REL),
          [],
        );
      },
    ),
    seeded(numRuns),
  );
  assert.ok(keysTyped > 5000, 'the generated runs must really press keys');
}

test('once all inputs are up, no output is down, every axis rests and nothing moves', () =>
  assertComesToRest(start, anySteps, 1200));

test('nor when every key starts nested actions that outlast it', () => {
  const keyboard = tangledConfigText(['KEY_A', 'KEY_S', 'KEY_D'], ['KEY_A+KEY_S', 'KEY_LEFTCTRL-KEY_D', '-KEY_S']);
  const file = (device, suffix, text) => fc.record({ file: fc.constant(fileName(device, suffix)), text });
  const configs = fc.tuple(
    file('keyboard', '', keyboard),
    file('keyboard', '::app', keyboard),
    file('mouse', '', tangledConfigText(['BTN_LEFT'], ['SCROLL_WHEEL_UP'])),
  );
  const typing = fc.oneof(
    {
      arbitrary: fc.record({
        device: fc.constant('keyboard'),
        toggle: fc.constantFrom('KEY_A', 'KEY_S', 'KEY_D', 'KEY_F', 'KEY_LEFTCTRL'),
      }),
      weight: 40,
    },
    {
      arbitrary: fc.constantFrom({ device: 'mouse', toggle: 'BTN_LEFT' }, { device: 'mouse', send: 'REL_WHEEL=1' }),
      weight: 6,
    },
    { arbitrary: fc.record({ wait: fc.constantFrom(5, 10, 60, 250) }), weight: 12 },
    fc.constantFrom({ focus: 'app' }, { focus: 'other' }, { replug: 'keyboard' }, { replug: 'mouse' }),
  );
  assertComesToRest(configs, fc.array(typing, { maxLength: 150, size: 'max' }), 1500);
});
