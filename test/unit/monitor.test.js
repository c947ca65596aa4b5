import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { Recorder } from '../../dist/src/cli/monitor/recorder.js';
import { stickPictures } from '../../dist/src/cli/monitor/sticks.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { parseEvent } from '../../dist/src/scenario/notation.js';
import { parseScenarios } from '../../dist/src/scenario/parse.js';
import { play } from '../../dist/src/scenario/play.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { runRemaki } from '../support/command.js';
import { IDLE, standInDaemon } from '../support/daemon-stand-in.js';
import { MAIN, PROJECT } from '../support/project.js';
import { configText, KEYS, PAD_BUTTONS } from '../support/random-config.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { folderWith } from '../support/run-remaki.js';
import { shellWords } from '../support/shell.js';

const events = (kind, device, time, words) =>
  words.split(' ').map((word) => ({ kind, device, time, ...parseEvent(word) }));
const frame = (device, time, words) => events('input', device, time, `${words} SYN_REPORT=0`);
const catalogOf = (files) =>
  new ConfigLoader().load(
    Object.entries(files).map(([name, text]) => ({ name, path: name, content: Buffer.from(text) })),
  );

/** `act` gets the recorder and what it looks at. Checks that the recording replays, and returns its text. */
async function recording(infos, files, act) {
  const live = {
    devices: new Map(infos.map((info, index) => [3 + index, { id: 3 + index, info }])),
    status: IDLE,
    catalog: catalogOf(files),
  };
  let text = '';
  const recorder = new Recorder(live, (more) => (text += more));
  act(recorder, live);
  recorder.finish();
  const { scenarios, diagnostics } = parseScenarios(text, 'x');
  const problems = [...diagnostics, ...(await play(scenarios[0], new Simulation(), { path: 'x' }))];
  assert.deepEqual(
    problems.filter(({ severity }) => severity === 'error'),
    [],
    text,
  );
  return text;
}

test('any input under any config makes a recording that replays', async () => {
  const edges = (names) => fc.constantFrom(...names.flatMap((name) => [`+${name}`, `-${name}`]));
  const step = fc.record({
    after: fc.double({ min: 0, max: 120, noNaN: true }),
    send: fc.oneof(
      fc.tuple(fc.constant(3), edges(KEYS)),
      fc.tuple(fc.constant(4), fc.oneof(edges(PAD_BUTTONS), fc.constantFrom('ABS_X=0', 'ABS_X=128', 'ABS_HAT0X=1'))),
    ),
    app: fc.constantFrom('app', 'other', 'other'),
    layout: fc.constantFrom(0, 0, 0, 1),
    paused: fc.constantFrom(true, false, false, false, false),
    edits: fc.boolean(),
  });
  const steps = fc.array(step, { minLength: 10, maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(
      configText('keyboard'),
      configText('keyboard'),
      configText('dualshock4'),
      steps,
      async (main, other, pad, steps) => {
        const files = { 'USB Keyboard.toml': main, [`${FIXTURES.dualshock4.name}.toml`]: pad };
        const catalogs = [
          catalogOf(files),
          catalogOf({ ...files, 'USB Keyboard::1.toml': other, 'USB Keyboard::app.toml': other }),
        ];
        await recording([FIXTURES.keyboard, FIXTURES.dualshock4], {}, (recorder, live) => {
          let time = 123456.789;
          for (const {
            after,
            send: [device, word],
            app,
            layout,
            paused,
            edits,
          } of steps) {
            live.catalog = catalogs[Number(edits)];
            live.status = { paused, window: { app, instance: '', title: '' }, devices: [{ id: 3, layout }] };
            recorder.statusChanged();
            recorder.records(frame(device, (time += after), word));
          }
        });
      },
    ),
    { seed: 6, numRuns: 12 },
  );
});

test('a recording survives odd names and a config with errors, keeps private what it can, and notes what differed live', async () => {
  const keyboard = { ...FIXTURES.keyboard, name: 'My  "odd" #1 from \x1b' };
  const files = {
    [`${keyboard.name}.toml`]: '\n   [remap]\n# note\nKEY_A = "KEY_B"\nKEY_S = "KEY_NOPE"',
    'USB Optical Mouse.toml': '# secret',
  };
  const text = await recording([keyboard, FIXTURES.mouse], files, (recorder, live) => {
    live.status = { ...IDLE, window: { app: 'none', instance: '', title: 'secret' } };
    recorder.records([...frame(3, 10, '+KEY_A'), ...events('output', 3, 10, '+KEY_B')]);
    recorder.records([...frame(3, 4e6, '-KEY_A'), ...events('output', 3, 4e6, '-KEY_B +KEY_Z')]);
  });
  assert.match(text, /focus "none"\nkeyboard: send \+KEY_A\n[^#]*expect \+KEY_B\nkeyboard: send -KEY_A\n/);
  assert.match(text, /\nexpect -KEY_B\n# Live, these keys came out instead: -KEY_B \+KEY_Z\n$/);
  assert.ok(!text.includes('secret') && !text.includes('\x1b'));
  assert.match(await recording([], {}, () => {}), /Nothing was pressed/);
});

test("the manual's picture of a stick is the one that is drawn", () => {
  const picture = stickPictures([{ name: 'LSTICK', x: 0.5, y: -0.75, deadzone: 48 }]).join('\n');
  assert.ok(readFileSync(join(PROJECT, 'docs/commands.md'), 'utf8').includes(picture), picture);
});

function padDaemon(t) {
  const file = `${FIXTURES.xbox.name}.toml`;
  const folder = folderWith(t, { [file]: '[settings]\nLSTICK_DEADZONE = 30' });
  const stop = standInDaemon(t, join(folder, 'socket'), (_, client) => {
    client.send({ device: { id: 3, node: '/dev/input/event3', info: FIXTURES.xbox } });
    client.send({
      status: {
        ...IDLE,
        configFolder: folder,
        devices: [{ id: 3, name: FIXTURES.xbox.name, file, layout: 0, layers: [] }],
      },
    });
    const motion = [1, 2, 3].flatMap((time) => [
      ...frame(3, time, `ABS_X=${time * 2048}`),
      ...events('output', 1, time, 'REL_X=2'),
    ]);
    client.send({ records: [...motion, ...frame(3, 4, 'ABS_HAT0Y=-1')] });
  });
  return {
    folder,
    file,
    stop,
    env: { PATH: process.env.PATH, TERM: 'xterm', NO_COLOR: '1', REMAKI_SOCKET: join(folder, 'socket') },
  };
}

const skip = skipBecause(missingPrograms({ script: 'bsdutils' }));

test(
  'on a terminal, motion is summed, sticks are drawn, typing is swallowed and Control+C ends it',
  { skip },
  async (t) => {
    const terminal = spawn('script', ['-qec', shellWords(process.execPath, MAIN, 'monitor'), '/dev/null'], {
      env: padDaemon(t).env,
      timeout: 60_000,
    });
    let screen = '';
    terminal.stdout.setEncoding('utf8').on('data', (text) => {
      const wasDrawn = screen.includes('RSTICK');
      screen += text;
      if (!wasDrawn && screen.includes('RSTICK')) terminal.stdin.write('typed\x03');
    });
    assert.deepEqual(await once(terminal, 'close'), [0, null]);
    assert.match(
      screen,
      /pad +ABS_X=6144 +→ REL_X=6\r\n.*pad +ABS_HAT0Y=-1 \(PAD_UP or BTN_DPAD_UP\)\r\n[^]*░@[^]*LSTICK tilt 24, inside deadzone 30/,
    );
    assert.doesNotMatch(screen, /typed/);
  },
);

test('--record never overwrites', async (t) => {
  const { folder, file, env } = padDaemon(t);
  const { status, stderr } = await runRemaki(t, ['monitor', '--record', join(folder, file)], env);
  assert.match(stderr, /exists already/);
  assert.deepEqual([status, readFileSync(join(folder, file), 'utf8')], [1, '[settings]\nLSTICK_DEADZONE = 30']);
});
