// The library's surface, and the parts of it that need no kernel.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { test } from 'node:test';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import * as remaki from 'remaki';
import ts from 'typescript';
import { HotkeyStack } from '../../dist/src/library/hotkeys/hotkey-stack.js';
import { Output } from '../../dist/src/library/output.js';
import { Relay } from '../../dist/src/library/grab/relay.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { createConsumer, EXAMPLES, runExample } from '../support/library.js';
import { PROJECT } from '../support/project.js';
import { skipBecause } from '../support/requirements.js';
import { xkbUnavailable } from '../support/xkb-desktop.js';

const FUNCTIONS = ['createEngine', 'createHotkeys', 'createVirtualInput', 'grab', 'listDevices', 'listen', 'readState'];
const TYPES = [
  'Abortable',
  'Device',
  'DeviceChoice',
  'DeviceEvent',
  'DeviceFilter',
  'DeviceKind',
  'DeviceNotice',
  'EndReason',
  'Engine',
  'EngineEffect',
  'EngineOptions',
  'EventValue',
  'Grab',
  'GrabHandler',
  'Handle',
  'HotkeyLayer',
  'HotkeyOptions',
  'Hotkeys',
  'InputState',
  'Listener',
  'Registration',
  'TimedEvent',
  'VirtualInput',
  'VirtualInputOptions',
];

const consumer = createConsumer({
  'worker.js': `await (await import('remaki')).grab({ path: '/nonexistent' }, () => {});`,
  'typed.ts': `
    import { createHotkeys, grab, listen, type Device } from 'remaki';
    await using hotkeys = await createHotkeys({ signal: AbortSignal.timeout(1) });
    using registration = hotkeys.add('KEY_A', ({ device }) => device satisfies Device);
    await grab({}, (event) => { if (event.value === 2) return null; });
    // @ts-expect-error
    await grab({}, async () => null);
    // @ts-expect-error
    await listen({ kind: 'keybord' });
    // @ts-expect-error
    for await (const event of await listen()) event.name;`,
});
const run = (code) =>
  execFileSync(process.execPath, ['--input-type=module', '-e', code], {
    cwd: consumer,
    encoding: 'utf8',
    timeout: 60_000,
  }).trim();
const event = (word) => ({ name: word.slice(1), value: { '+': 1, '-': 0, '*': 2 }[word[0]] });

test('the exports are these, and nothing else can be imported', async () => {
  assert.deepEqual(Object.keys(remaki), FUNCTIONS);
  for (const path of ['remaki/dist/src/engine/engine.js', 'remaki/dist/src/index.js']) {
    await assert.rejects(import(path), { code: 'ERR_PACKAGE_PATH_NOT_EXPORTED' });
  }
});

test('the types and the examples compile in a strict project, from two files that name nothing internal', () => {
  const program = ts.createProgram(
    ['typed.ts', ...Object.keys(EXAMPLES)].map((name) => join(consumer, name)),
    {
      strict: true,
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      checkJs: true,
      allowJs: true,
      noEmit: true,
      skipDefaultLibCheck: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      types: [],
    },
  );
  const problems = ts
    .getPreEmitDiagnostics(program)
    .map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
  assert.deepEqual(problems, []);
  const ours = program
    .getSourceFiles()
    .filter((file) => !file.fileName.startsWith(consumer) && !program.isSourceFileDefaultLibrary(file));
  assert.deepEqual(
    ours.map(({ fileName }) => relative(PROJECT, fileName)),
    ['dist/src/library/types.d.ts', 'dist/src/index.d.ts'],
  );
  const checker = program.getTypeChecker();
  assert.deepEqual(
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(ours[1]))
      .map(({ name }) => name)
      .sort(),
    [...TYPES, ...FUNCTIONS],
  );
});

test('importing, listing and the engine load no native code, and leave nothing behind', () => {
  const answer = run(`
    import { once } from 'node:events';
import { readFileSync } from 'node:fs';
    const traces = () => JSON.stringify([process.eventNames(), Object.keys(globalThis)]);
    const before = traces();
    const { createEngine, listDevices } = await import('remaki');
    createEngine('').send(0, { name: 'KEY_A', value: 1 });
    listDevices();
    console.log(traces() === before, readFileSync('/proc/self/maps', 'utf8').includes('koffi'));`);
  assert.equal(answer, 'true false');
});

test('require() loads it too', () => {
  const { stdout } = spawnSync(process.execPath, ['-p', 'Object.keys(require("remaki")).join()'], {
    cwd: consumer,
    encoding: 'utf8',
  });
  assert.equal(stdout.trim(), FUNCTIONS.join());
});

test('every example of the page is run by a test', () => {
  const tests = ['unit', 'kernel']
    .map((group) => readFileSync(join(PROJECT, 'test', group, 'library.test.js'), 'utf8'))
    .join();
  assert.deepEqual(
    [...tests.matchAll(/runExample\(t, consumer, '(.*?)'\)/g)].map(([, name]) => name).sort(),
    Object.keys(EXAMPLES).sort(),
  );
});

test('an unknown layout is refused before any device is made', { skip: skipBecause(xkbUnavailable) }, () =>
  assert.rejects(remaki.createVirtualInput({ layout: 'no such' }), {
    name: 'TypeError',
    message: /"no such" is not an installed keyboard layout. Set the layout option/,
  }),
);

test('bad arguments are refused with their cure, before any device is touched', async () => {
  const nothing = { path: '/nonexistent' };
  for (const [call, message] of [
    [() => remaki.listDevices({ knd: 'mouse' }), /no device filter 'knd'. Did you mean kind\?/],
    [() => remaki.listDevices({ kind: 'keybord' }), /Did you mean keyboard\?/],
    [() => remaki.listDevices({ name: undefined }), /name must be a string, not undefined/],
    [() => remaki.listDevices('mouse'), /expected an object with kind, name/],
    [() => remaki.grab(undefined, () => {}), /expected an object/],
    [() => remaki.grab(nothing), /the handler must be a function/],
    [() => remaki.listen(nothing, { singal: 1 }), /Did you mean signal\?/],
    [() => remaki.listen(nothing, { signal: new AbortController() }), /must be an AbortSignal/],
    [() => remaki.createHotkeys({ devices: nothing, swalow: true }), /Did you mean swallow\?/],
    [
      async () => (await remaki.readState(nothing)).isDown('KEY_ESCAPE'),
      /no key called KEY_ESCAPE. Did you mean KEY_ESC\b/,
    ],
    [() => new HotkeyStack().push().add('ctrl+c', () => {}), /with dashes/],
    [() => new HotkeyStack().push().add('CTRL-KEY_CC', () => {}), /Did you mean KEY_C\b/],
    [() => new HotkeyStack().push().add('CTRL-', () => {}), /a key name is missing/],
    [() => new HotkeyStack().push().add('SCROLL_WHEEL_UP', () => {}), /is not a key/],
    [() => remaki.createEngine('', { device: 'xbx' }), /Did you mean xbox\?/],
    [() => remaki.createEngine({ 'A.toml': '', 'B.toml': '' }), /the files of one device/],
    [() => remaki.createEngine('[match]\nkind = "gamepad"'), /Set the device option/],
    [() => remaki.createEngine('').send(0, event('+KEY_ENTR')), /Did you mean KEY_ENTER\?/],
    [() => remaki.createEngine('').send(0, event('+BTN_SOUTH')), /"keyboard" has no BTN_SOUTH/],
    [() => remaki.createEngine('').send(0, { name: 'KEY_A', value: true }), /must be a number from 0 to 2/],
    [() => remaki.createEngine('').advance(Infinity), /the time must be a number/],
  ])
    await assert.rejects(async () => call(), { name: 'TypeError', message });
  await assert.rejects(remaki.listen(nothing, { signal: AbortSignal.abort() }), { name: 'AbortError' });
});

test('a worker thread, which can be ended with no clean-up, may not grab', async () => {
  await assert.rejects(once(new Worker(join(consumer, 'worker.js')), 'exit'), /main thread only/);
});

test('the engine: the example', async (t) => {
  assert.deepEqual(await runExample(t, consumer, 'engine.js').done, ['50 KEY_ESC 1', '50 KEY_ESC 0']);
});

test('the engine gives each output its own time, and names its deadline', () => {
  const engine = remaki.createEngine('[remap]\nKEY_A = { tap = "KEY_A", hold = "KEY_LEFTCTRL" }');
  assert.equal(engine.deadline, Infinity);
  assert.deepEqual(engine.send(1000, event('+KEY_A')), []);
  const { deadline } = engine;
  assert.ok(deadline > 1000 && deadline < 5000);
  assert.deepEqual(engine.send(5000, event('-KEY_A')), [
    { type: 'key', name: 'KEY_LEFTCTRL', value: 1, time: deadline },
    { type: 'key', name: 'KEY_LEFTCTRL', value: 0, time: 5000 },
  ]);
  assert.throws(() => engine.advance(4999), /from 5000/);
});

test('the engine follows the focus, reports commands and stops at the panic chord', () => {
  const files = {
    'Pad.toml': '[commands]\nBTN_SOUTH = ["a=\\"b\\""]',
    'Pad::mpv.toml': '[remap]\nBTN_SOUTH = ["KEY_P"]',
  };
  const pad = remaki.createEngine(files, { device: 'xbox' });
  assert.deepEqual(
    [...pad.send(1, event('+BTN_SOUTH')), ...pad.send(2, event('-BTN_SOUTH'))],
    [{ type: 'run', text: 'a="b"', time: 1 }],
  );
  pad.focus(3, { app: 'mpv' });
  assert.deepEqual(pad.send(4, event('+BTN_SOUTH')), [{ type: 'key', name: 'KEY_P', value: 1, time: 4 }]);

  const keyboard = remaki.createEngine('[match]\nkind = "keyboard"');
  assert.ok(
    keyboard.send(0, ...['+KEY_BACKSPACE', '+KEY_ESC', '+KEY_ENTER'].map(event)).some(({ type }) => type === 'panic'),
  );
  assert.deepEqual(keyboard.send(1, event('+KEY_A')), []);
});

test("the engine throws a config's errors with line and cure, and keeps its warnings", () => {
  assert.throws(() => remaki.createEngine('[remap]\nKEY_A = ["KEY_ENTR"]'), {
    name: 'SyntaxError',
    message: /config.toml:2: error.*KEY_ENTER/s,
  });
  assert.match(remaki.createEngine({ 'K.toml': '', 'K::0.toml': '' }).warnings.join(), /warning: this file is ignored/);
});

function hotkeyBench() {
  const stack = new HotkeyStack();
  const fired = [];
  return {
    stack,
    note: (name) => () => fired.push(name),
    /** Presses the keys in order, and releases them. */
    chord(...keys) {
      for (const word of [
        ...keys.map((key) => `+KEY_${key}`),
        `*KEY_${keys.at(-1)}`,
        ...keys.map((key) => `-KEY_${key}`),
      ]) {
        stack.handle({ type: 'key', device: stack, ...event(word) });
      }
      return fired.splice(0).join();
    },
  };
}

test('a hotkey needs its modifiers and no others, and fires once', () => {
  const { stack, note, chord } = hotkeyBench();
  const { add } = stack.push();
  for (const trigger of ['KEY_CAPSLOCK-KEY_A', 'KEY_A', 'ctrl-KEY_A', 'KEY_LEFTALT-KEY_A']) add(trigger, note(trigger));
  const held = [[], ['B'], ['LEFTCTRL'], ['RIGHTCTRL'], ['RIGHTALT'], ['LEFTCTRL', 'LEFTSHIFT'], ['CAPSLOCK']];
  assert.deepEqual(
    held.map((keys) => chord(...keys, 'A')),
    ['KEY_A', 'KEY_A', 'ctrl-KEY_A', 'ctrl-KEY_A', '', '', 'KEY_CAPSLOCK-KEY_A'],
  );
});

test('hotkeys and layers stack, and are disposed of in any order', () => {
  const { stack, note, chord } = hotkeyBench();
  const [base, middle] = [stack.push(), stack.push()];
  base.add('KEY_A', note('first'));
  const second = base.add('KEY_A', note('second'));
  base.add('KEY_B', note('base'));
  middle.add('KEY_A', note('middle'));
  assert.deepEqual([chord('A'), chord('B')], ['middle', 'base']);
  const top = stack.push({ opaque: true });
  middle[Symbol.dispose]();
  assert.deepEqual([chord('A'), chord('B')], ['', '']);
  top.close();
  assert.equal(chord('A'), 'second');
  second[Symbol.dispose]();
  assert.equal(chord('A'), 'first');
  assert.throws(() => top.add('KEY_A', note('late')), /closed/);
});

test("whatever a grab handler answers, no key is down once the user's are up", () => {
  const key = fc.constantFrom(30, 48, 29);
  const made = fc.record({ name: fc.constantFrom('KEY_A', 'KEY_B', 'KEY_LEFTCTRL'), value: fc.nat(2) });
  const step = fc.tuple(
    key,
    fc.constantFrom('toggle', 'toggle', 'repeat', 'move'),
    fc.oneof(fc.constantFrom(undefined, null), made, fc.array(made)),
  );
  let presses = 0;
  fc.assert(
    fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
      const [held, down] = [new Set(), new Set()];
      const output = new Output();
      output.devices.set(3, { info: FIXTURES.keyboard });
      output.write = (port, type, code, value) => {
        if (type !== 1) return;
        assert.equal(down.has(code), value !== 1);
        if (value === 1) presses += Number(Boolean(down.add(code)));
        if (value === 0) down.delete(code);
      };
      const relay = new Relay(output, 3);
      for (const [code, act, answer] of steps) {
        if (act === 'move') relay.answer({ type: 2, code: 0, value: 1 }, answer);
        else if (act === 'repeat' && held.has(code)) relay.answer({ type: 1, code, value: 2 }, answer);
        else relay.answer({ type: 1, code, value: held.delete(code) ? 0 : Number(Boolean(held.add(code))) }, answer);
        if (held.size === 0) assert.deepEqual([...down], []);
      }
      relay.releaseAll();
      assert.deepEqual([...down], []);
    }),
    { seed: 1, numRuns: 300 },
  );
  assert.ok(presses > 1000);
});
