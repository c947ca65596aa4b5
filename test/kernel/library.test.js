// The library on the real kernel. `desktop` reads its virtual devices as a desktop would.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, readlinkSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { createHotkeys, createVirtualInput, grab, listDevices, listen, readState } from 'remaki';
import * as C from '../../dist/src/keys/codes.js';
import { eraseEffect, isGrabbedByAnother, setGrab, uploadEffect } from '../../dist/src/linux/evdev.js';
import { answerErase, answerUpload, EV_UINPUT } from '../../dist/src/linux/uinput.js';
import { formatEvent } from '../../dist/src/scenario/notation.js';
import { NOBODY, plugFixture } from '../support/daemon.js';
import { eventually, listen as open, readEvents, writeFrame } from '../support/devices.js';
import { closing, deviceOf, grabbedCheck, hears, next, USB, word } from '../support/library-in-guest.js';
import { createConsumer, runExample } from '../support/library.js';
import { Outputs } from '../support/outputs.js';

const CHORD = '+KEY_BACKSPACE | +KEY_ESC | +KEY_ENTER';
const pass = () => {};
const wordsOf = (fd) =>
  readEvents(fd)
    .filter(([type, , value]) => type === C.EV_KEY && value !== 2)
    .map(([type, code, value]) => formatEvent({ type, code, value }))
    .join(' ');

const consumer = createConsumer({
  'program.js': `
    import { existsSync, writeSync } from 'node:fs';
    import { createHotkeys, createVirtualInput, grab, listen } from 'remaki';
    const say = (line) => writeSync(1, line + '\\n');
    const handler = ({ name }) => {
      if (name === 'KEY_X') process.exit(3);
      if (name === 'KEY_L') for (say('stuck'); !existsSync('go-on'););
    };
    async function hold() {
      const { ended } = await grab({ name: 'USB *' }, handler);
      say('ready');
      say(await ended);
    }
    const handles = await Promise.all([listen(), createHotkeys(), createVirtualInput()]);
    await hold();
    await hold();
    for (const handle of handles) handle[Symbol.dispose]();
    process.once('beforeExit', hold);`,
});

function watchDesktop(t) {
  const desktop = new Outputs();
  t.after(() => desktop.close());
  /** Waits for as many events as `expected` has, and compares. */
  desktop.gets = async (expected) => {
    const words = [];
    await eventually(
      expected,
      () => words.push(...desktop.words().split(' ').filter(Boolean)) >= expected.split(' ').length,
      20_000,
    ).catch(pass);
    assert.equal(words.join(' '), expected);
  };
  return desktop;
}

test('devices are listed, filtered and read', async (t) => {
  const pad = plugFixture(t, 'xbox');
  const lid = plugFixture(t, 'switches');
  assert.deepEqual(await runExample(t, consumer, 'devices.js').done, ['045e:028e Microsoft X-Box 360 pad']);
  symlinkSync(lid.node, join(consumer, 'link'));
  assert.deepEqual(listDevices({ path: join(consumer, 'link') }), [
    {
      path: lid.node,
      name: 'Lid Switch',
      id: '0000:0005',
      phys: '',
      uniq: '',
      kinds: ['other'],
      controls: ['SW_LID', 'SW_TABLET_MODE'],
      virtual: true,
    },
  ]);
  assert.equal(listDevices({ name: ['nothing', '*x-box*'], id: '045e:*' })[0], deviceOf(pad));
  assert.deepEqual(listDevices({ name: '*x-box*', kind: 'mouse' }), []);

  pad.play('+BTN_SOUTH ABS_X=1234');
  lid.play('SW_LID=1');
  assert.deepEqual(await runExample(t, consumer, 'state.js').done, ['true 1234']);
  const state = await readState({ path: [pad.node, lid.node] });
  assert.deepEqual([state.keys, state.switches, state.isDown('BTN_EAST')], [['BTN_SOUTH'], ['SW_LID'], false]);
  assert.deepEqual(state.axes.ABS_Z, { value: 0, min: 0, max: 255 });
});

test('listening: the example', async (t) => {
  const { lines, done } = runExample(t, consumer, 'listen.js');
  const keyboard = plugFixture(t, 'keyboard');
  await eventually('the keyboard', () => lines.includes('found USB Keyboard'));
  keyboard.play('+KEY_A | -KEY_A | +KEY_ESC');
  assert.equal((await done).at(-1), 'KEY_A');
});

test('a listener follows hotplug, and releases the keys of what is unplugged', async (t) => {
  const listener = await closing(t, listen(USB));
  const mouse = plugFixture(t, 'mouse');
  await hears(listener, 'added');
  const [device, before] = [deviceOf(mouse), Number(process.hrtime.bigint()) / 1e6];
  const single = await listen(device);
  mouse.play('MSC_SCAN=9 +BTN_LEFT REL_X=3');
  const [{ time, ...press }, motion] = await next(listener, 2);
  assert.deepEqual([press, word(motion)], [{ type: 'key', name: 'BTN_LEFT', value: 1, device }, 'REL_X=3']);
  assert.ok(time >= before && time <= Number(process.hrtime.bigint()) / 1e6);
  await hears(single, 'added +BTN_LEFT REL_X=3');
  mouse.unplug();
  await hears(listener, '-BTN_LEFT removed');
  const rest = [];
  for await (const event of single) rest.push(word(event));
  assert.deepEqual(rest, ['-BTN_LEFT', 'removed']);
});

test('break, abort and disposal each end a listener and close its devices', async (t) => {
  const mouse = plugFixture(t, 'mouse');
  const descriptors = () =>
    readdirSync('/proc/self/fd')
      .filter((fd) => statSync(`/proc/self/fd/${fd}`, { throwIfNoEntry: false })?.isCharacterDevice())
      .filter((fd) => readlinkSync(`/proc/self/fd/${fd}`) === mouse.node).length;
  for (const way of ['break', 'abort', 'dispose']) {
    const controller = new AbortController();
    const listener = await listen(USB, { signal: controller.signal });
    for await (const { type } of listener) {
      assert.deepEqual([type, descriptors()], ['added', 1]);
      if (way === 'break') break;
      setImmediate(() => (way === 'abort' ? controller.abort() : listener[Symbol.dispose]()));
    }
    assert.equal(descriptors(), 0, way);
  }
});

test('a slow consumer costs bounded memory, is told of the loss, and ends up with the true state', async (t) => {
  const mouse = plugFixture(t, 'mouse');
  const listener = await closing(t, listen(USB));
  mouse.play('+BTN_LEFT');
  for (let round = 0; round < 400; round++) {
    for (let frame = 0; frame < 5; frame++)
      mouse.send(...[C.REL_X, C.REL_Y, C.REL_WHEEL, C.REL_HWHEEL].map((code) => [C.EV_REL, code, 1]));
    await new Promise(setImmediate);
  }
  mouse.play('-BTN_LEFT +BTN_RIGHT');
  const words = [];
  for await (const event of listener) if (words.push(word(event)) && event.name === 'BTN_RIGHT') break;
  assert.deepEqual(
    words.filter((text) => !text.startsWith('REL')),
    ['added', '+BTN_LEFT', 'overflow', '-BTN_LEFT', '+BTN_RIGHT'],
  );
  assert.ok(words.length > 4096 && words.length < 4096 + 256, `${words.length} of 8,000 events were kept`);
});

test('grabbing: the example, ended by the panic chord', async (t) => {
  const desktop = watchDesktop(t);
  const keyboard = plugFixture(t, 'keyboard');
  const isGrabbed = grabbedCheck(t, keyboard);
  const { done } = runExample(t, consumer, 'grab.js');
  await eventually('the grab', isGrabbed);
  keyboard.play('+KEY_INSERT | -KEY_INSERT | MSC_SCAN=7 +KEY_CAPSLOCK | -KEY_CAPSLOCK | MSC_SCAN=4 +KEY_A | -KEY_A');
  await desktop.gets('+KEY_ESC -KEY_ESC MSC_SCAN=4 +KEY_A -KEY_A');
  keyboard.play('+KEY_BACKSPACE | +KEY_ESC');
  await desktop.gets('+KEY_BACKSPACE +KEY_ESC');
  // Too short for the thread that polls.
  keyboard.play('+KEY_ENTER -KEY_ENTER');
  assert.deepEqual(await done, ['ended by panic']);
  await desktop.gets('-KEY_ESC -KEY_BACKSPACE');
  assert.deepEqual([desktop.keysDown, isGrabbed()], [[], false]);
});

test('a grab', async (t) => {
  const desktop = watchDesktop(t);
  const keyboard = plugFixture(t, 'keyboard', { repeats: false });
  const real = open(t, keyboard.node);
  let handler = pass;
  keyboard.play('+KEY_ENTER | +KEY_Z');
  const started = performance.now();
  const held = await closing(
    t,
    grab(USB, (event) => handler(event)),
  );

  await t.test('waits 3 s for keys that stay down, and then tells the desktop that they are up', () => {
    assert.ok(performance.now() - started >= 3000);
    assert.equal(wordsOf(real), '+KEY_ENTER +KEY_Z -KEY_ENTER -KEY_Z');
    assert.deepEqual(held.devices, [deviceOf(keyboard)]);
  });

  await t.test('releases what a press became, though the handler drops or changes the release', async () => {
    handler = ({ name, value }) => (value === 1 ? undefined : name === 'KEY_A' ? null : { name: 'KEY_C', value });
    keyboard.play('+KEY_A | -KEY_A | +KEY_B | -KEY_B');
    await desktop.gets('+KEY_A -KEY_A +KEY_B -KEY_B');
    assert.equal(wordsOf(real), '');
  });

  await t.test('repeats what a press became, and holds a key while anything holds it', async () => {
    handler = ({ value }) => (value === 1 ? { name: 'KEY_C', value } : undefined);
    keyboard.play('+KEY_A | KEY_A=2 | +KEY_B | -KEY_A | KEY_B=2 | -KEY_B');
    const seen = [];
    await eventually(
      'the release',
      () =>
        seen.push(
          ...desktop
            .take()
            .filter(({ type }) => type === C.EV_KEY)
            .map(formatEvent),
        ) && seen.includes('-KEY_C'),
    );
    assert.deepEqual(seen, ['+KEY_C', 'KEY_C=2', 'KEY_C=2', '-KEY_C']);
  });

  await t.test('sends what the device itself lacks', async () => {
    handler = ({ value }) =>
      value === 1
        ? [
            { name: 'KEY_LEFTCTRL', value },
            { name: 'BTN_LEFT', value },
            { name: 'REL_X', value: 5 },
          ]
        : null;
    keyboard.play('+KEY_A | -KEY_A');
    await desktop.gets('+KEY_LEFTCTRL +BTN_LEFT REL_X=5 -BTN_LEFT -KEY_LEFTCTRL');
    handler = pass;
  });

  await t.test('mends a release that the kernel dropped', async () => {
    keyboard.play('+KEY_A');
    await desktop.gets('+KEY_A');
    keyboard.play(`-KEY_A | +KEY_B${' | MSC_SCAN=1'.repeat(300)}`);
    await desktop.gets('-KEY_A +KEY_B');
    keyboard.play('-KEY_B');
    await desktop.gets('-KEY_B');
  });

  await t.test('carries the lights back', async () => {
    writeFrame(desktop.named('USB Keyboard')[0].fd, [C.EV_LED, C.LED_CAPSL, 1]);
    await eventually('the light', () =>
      readEvents(keyboard.fd).some(([type, code, value]) => type === C.EV_LED && code === C.LED_CAPSL && value === 1),
    );
  });

  await t.test('takes a new device once its keys are up, and releases them when it is unplugged', async (t) => {
    const mouse = plugFixture(t, 'mouse');
    const realMouse = open(t, mouse.node);
    mouse.play('+BTN_LEFT');
    await eventually('the clone', () => desktop.named('USB Optical Mouse').length > 0);
    await sleep(300);
    mouse.play('-BTN_LEFT');
    await eventually('the grab', () => held.devices.length === 2);
    mouse.play('+BTN_RIGHT');
    await desktop.gets('+BTN_RIGHT');
    assert.equal(wordsOf(realMouse), '+BTN_LEFT -BTN_LEFT');
    mouse.unplug();
    await desktop.gets('-BTN_RIGHT');
    assert.deepEqual([desktop.keysDown, held.devices.length], [[], 1]);
  });

  await t.test('is followed by a second grab, and heard once by a listener', async (t) => {
    handler = ({ value }) => ({ name: 'KEY_B', value });
    const second = await closing(
      t,
      grab(USB, ({ name, value }) => ({ name: name === 'KEY_B' ? 'KEY_C' : 'KEY_X', value })),
    );
    const listener = await closing(t, listen(USB));
    keyboard.play('+KEY_A | -KEY_A');
    await desktop.gets('+KEY_C -KEY_C');
    await hears(listener, 'added +KEY_C -KEY_C');
    assert.deepEqual(
      [listDevices(USB), second.devices, desktop.named('USB Keyboard').length],
      [held.devices, held.devices, 2],
    );
    handler = pass;
  });

  await t.test('lets go at once on disposal', async () => {
    keyboard.play('+KEY_A');
    await desktop.gets('+KEY_A');
    held[Symbol.dispose]();
    assert.deepEqual([desktop.keysDown, isGrabbedByAnother(real)], [[], false]);
    assert.equal(await held.ended, 'closed');
    await eventually('the virtual devices to go', () => desktop.ports.size === 0);
  });
});

test('a handler that throws or answers nonsense ends its grab, with no key down', async (t) => {
  const desktop = watchDesktop(t);
  const mouse = plugFixture(t, 'mouse');
  const isGrabbed = grabbedCheck(t, mouse);
  const faults = [
    [() => assert.fail('mine'), /mine/],
    [async () => null, /Remove "async"/],
    [() => ({ name: 'ABS_X', value: 1 }), /cannot be sent/],
  ];
  for (const [fault, message] of faults) {
    const held = await closing(
      t,
      grab(USB, (event) => (event.type === 'key' ? { name: 'KEY_A', value: event.value } : fault())),
    );
    mouse.play('+BTN_LEFT | REL_X=1');
    await assert.rejects(held.ended, message);
    await desktop.gets('+KEY_A -KEY_A');
    assert.deepEqual([desktop.keysDown, isGrabbed()], [[], false]);
    mouse.play('-BTN_LEFT');
  }
});

test('a grab of one pad carries its axes and rumble, and ends with the unplug', async (t) => {
  const desktop = watchDesktop(t);
  const pad = plugFixture(t, 'xbox');
  const held = await closing(
    t,
    grab(deviceOf(pad), (event) => ({ ...event, value: -event.value })),
  );
  pad.play('ABS_Y=100');
  await desktop.gets('ABS_Y=-100');
  const effect = Buffer.alloc(48);
  effect.writeUInt16LE(C.FF_RUMBLE);
  const [{ fd }] = desktop.named(pad.info.name);
  const request = async () =>
    (await eventually('a request', () => readEvents(pad.fd).find(([type]) => type === EV_UINPUT)))[2];
  const uploaded = uploadEffect(fd, effect, -1);
  await answerUpload(pad.fd, await request(), (arrived) => (assert.equal(arrived.readUInt16LE(), C.FF_RUMBLE), 0));
  const erased = eraseEffect(fd, await uploaded);
  await answerErase(pad.fd, await request(), () => 0);
  await erased;
  pad.unplug();
  assert.equal(await held.ended, 'unplugged');
});

test('a grab passes touches in their frames, and lifts the finger when it ends', async (t) => {
  const desktop = watchDesktop(t);
  const touchpad = plugFixture(t, 'touchpad');
  const held = await closing(t, grab({ kind: 'touchpad' }, pass));
  const touch = 'ABS_MT_SLOT=1 ABS_MT_TRACKING_ID=7 ABS_MT_POSITION_X=100 +BTN_TOUCH ABS_X=100';
  touchpad.play(touch);
  const frame = await eventually('the touch', () => desktop.take().map(formatEvent).join(' '));
  assert.equal(frame, `${touch} SYN_REPORT=0`);
  await held.close();
  await desktop.gets('-BTN_TOUCH ABS_MT_TRACKING_ID=-1');
});

test('a grab that is refused or aborted leaves nothing; one of a busy mouse waits for it, and is ended from a keyboard', async (t) => {
  const mouse = plugFixture(t, 'mouse');
  const keyboard = plugFixture(t, 'laptop-keyboard');
  const rival = open(t, mouse.node);
  const nodes = readdirSync('/dev/input');
  setGrab(rival, true);
  await assert.rejects(grab(USB, pass), {
    code: 'EBUSY',
    message: /"USB Optical Mouse".*another program. Stop that one/,
  });
  setGrab(rival, false);
  await assert.rejects(grab(USB, pass, { signal: AbortSignal.timeout(50) }), { name: 'TimeoutError' });
  assert.deepEqual([readdirSync('/dev/input'), isGrabbedByAnother(rival)], [nodes, false]);

  setGrab(rival, true);
  const held = await closing(t, grab({ path: [mouse.node, plugFixture(t, 'switches').node] }, pass));
  assert.equal(held.devices.length, 1);
  setGrab(rival, false);
  await eventually('the second try', () => held.devices.length === 2);
  keyboard.play(CHORD);
  assert.equal(await held.ended, 'panic');
  assert.equal(isGrabbedByAnother(rival), false);
});

test('hotkeys: the example, which swallows', async (t) => {
  const desktop = watchDesktop(t);
  const keyboard = plugFixture(t, 'keyboard', { repeats: false });
  const { lines, done } = runExample(t, consumer, 'hotkeys.js');
  await eventually('the hotkeys', () => lines.length > 0);
  keyboard.play(
    '+KEY_RIGHTMETA | +KEY_R | -KEY_R | -KEY_RIGHTMETA | +KEY_H | -KEY_H | +KEY_ESC | -KEY_ESC | +KEY_H | -KEY_H',
  );
  await desktop.gets('+KEY_RIGHTMETA +KEY_LEFTCTRL -KEY_LEFTCTRL -KEY_RIGHTMETA +KEY_H -KEY_H');
  keyboard.play('+KEY_LEFTCTRL | +KEY_LEFTALT | +KEY_Q');
  assert.deepEqual(await done, ['Ctrl+Alt+Q quits', 'narrower']);
  await desktop.gets('+KEY_LEFTCTRL +KEY_LEFTALT -KEY_LEFTALT -KEY_LEFTCTRL');
});

test('hotkeys that only listen span devices, grab nothing, and end when a callback throws', async (t) => {
  const [keyboard, mouse] = [plugFixture(t, 'keyboard'), plugFixture(t, 'mouse')];
  const hotkeys = await closing(t, createHotkeys({ devices: USB }));
  assert.equal(grabbedCheck(t, keyboard)(), false);
  hotkeys.add('CTRL-BTN_SIDE', ({ device }) => assert.fail(device.name));
  await new Promise((resolve) => {
    hotkeys.add('KEY_LEFTCTRL', resolve);
    keyboard.play('+KEY_LEFTCTRL');
  });
  mouse.play('+BTN_SIDE');
  await assert.rejects(hotkeys.ended, /USB Optical Mouse/);
});

test('virtual input: the example', async (t) => {
  const desktop = watchDesktop(t);
  await runExample(t, consumer, 'virtual.js').done;
  await desktop.gets(
    '+KEY_LEFTCTRL +KEY_A -KEY_A -KEY_LEFTCTRL +KEY_LEFTSHIFT +KEY_H -KEY_H -KEY_LEFTSHIFT +KEY_I -KEY_I +KEY_ENTER -KEY_ENTER ' +
      '+BTN_LEFT REL_X=40 REL_Y=-10 -BTN_LEFT REL_WHEEL_HI_RES=-120 REL_WHEEL=-1',
  );
});

test('a virtual input', async (t) => {
  const desktop = watchDesktop(t);
  const input = await closing(t, createVirtualInput({ name: 'USB Robot', layout: 'de' }));

  await t.test('is heard by its own program only when named', async (t) => {
    const mouse = plugFixture(t, 'mouse');
    const [byFilter, named] = [await closing(t, listen(USB)), await closing(t, listen(input.keyboard))];
    await input.tap('KEY_A');
    await hears(named, 'added +KEY_A -KEY_A');
    mouse.play('REL_X=1');
    await hears(byFilter, 'added REL_X=1');
    assert.deepEqual([listDevices(USB), input.pointer.name], [[deviceOf(mouse)], 'USB Robot pointer']);
    desktop.take();
  });

  await t.test('types a long text in its layout with nothing lost, and keeps the order of calls', async () => {
    void input.type('z'.repeat(200));
    await input.tap('KEY_B');
    await desktop.gets(`${'+KEY_Y -KEY_Y '.repeat(200)}+KEY_B -KEY_B`);
  });

  await t.test('types the right case under Caps Lock', async () => {
    writeFrame(desktop.named(input.keyboard.name)[0].fd, [C.EV_LED, C.LED_CAPSL, 1]);
    await eventually(
      'a shifted key',
      async () => (await input.type('a'), desktop.words() === '+KEY_LEFTSHIFT +KEY_A -KEY_A -KEY_LEFTSHIFT'),
    );
  });

  await t.test('adds up fractions', async () => {
    for (let i = 0; i < 10; i++) void input.move(0.1, 0);
    for (let i = 0; i < 2; i++) await input.scroll(0.5, 0);
    await desktop.gets('REL_X=1 REL_HWHEEL_HI_RES=60 REL_HWHEEL_HI_RES=60 REL_HWHEEL=1');
  });

  await t.test('refuses a bad call as a whole', async () => {
    await assert.rejects(input.press('KEY_A', 'KEY_CTRL'), /Did you mean KEY_LEFTCTRL or KEY_RIGHTCTRL/);
    await assert.rejects(input.tap('BTN_SOUTH'), /no keyboard or mouse/);
    await assert.rejects(input.type('a\x1b'), /Send its key with tap/);
    await assert.rejects(input.move(NaN, 0), /x must be a number/);
    assert.equal(desktop.words(), '');
  });

  await t.test('keeps a pressed key through a tap, and releases it when closed', async () => {
    await input.press('KEY_LEFTSHIFT');
    await input.tap('KEY_LEFTSHIFT-KEY_A');
    assert.deepEqual(desktop.keysDown, [C.KEY_LEFTSHIFT]);
    const unfinished = assert.rejects(input.type('a'.repeat(1000)), /closed/);
    await input.close();
    await unfinished;
    assert.deepEqual(desktop.keysDown, []);
  });
});

test('without permission, errors and warnings name the cure', async (t) => {
  const [mouse, keyboard] = [plugFixture(t, 'mouse'), plugFixture(t, 'keyboard')];
  for (const { node } of [mouse, keyboard]) chmodSync(node, 0o600);
  const asNobody = async (call) => {
    process.seteuid(NOBODY.uid);
    try {
      return await call();
    } finally {
      process.seteuid(0);
    }
  };
  await asNobody(async () => assert.equal(listDevices(USB).length, 2));
  for (const call of [
    () => listen(USB),
    () => readState(USB),
    () => createHotkeys(),
    () => grab(USB, pass),
    () => createVirtualInput(),
  ]) {
    await assert.rejects(asNobody(call), { code: 'EACCES', message: /may not open .*\/dev\/.*sudo.*remaki doctor/ });
  }
  chmodSync(mouse.node, 0o644);
  const warn = t.mock.method(process, 'emitWarning', pass);
  await asNobody(async () => {
    await hears(await closing(t, listen(USB)), 'added');
    await eventually('the warning', () => warn.mock.callCount() > 0);
  });
  assert.match(warn.mock.calls[0].arguments[0], /may not open "USB Keyboard"/);
});

// One process for all of these, since starting Node is slow in the guest.
test('a program', async (t) => {
  const desktop = watchDesktop(t);
  const keyboard = plugFixture(t, 'keyboard');
  const isGrabbed = grabbedCheck(t, keyboard);
  const child = spawn(process.execPath, ['program.js'], { cwd: consumer, stdio: ['ignore', 'pipe', 'inherit'] });
  t.after(() => child.kill('SIGKILL'));
  const exited = once(child, 'exit');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const says = async (line) => assert.equal((await lines.next()).value, line);
  const holdKey = async () => {
    await says('ready');
    keyboard.play('+KEY_A');
    await desktop.gets('+KEY_A');
  };
  const isFree = async () => {
    await desktop.gets('-KEY_A');
    await eventually('the grab to go', () => !isGrabbed());
    assert.deepEqual(desktop.keysDown, []);
    keyboard.play('-KEY_A -KEY_L -KEY_BACKSPACE -KEY_ESC -KEY_ENTER');
  };

  await t.test('whose handler loops yields to the panic chord, and its late answer is not sent', async () => {
    await holdKey();
    keyboard.play('+KEY_L');
    await says('stuck');
    keyboard.play(CHORD);
    await isFree();
    writeFileSync(join(consumer, 'go-on'), '');
    await says('panic');
    assert.equal(desktop.words(), '');
  });

  await t.test('lets go before Ctrl+Z stops it', async () => {
    await holdKey();
    child.kill('SIGTSTP');
    await isFree();
    // The signal stops nothing in an orphaned process group. The runner's `timeout` makes one that is not.
    await eventually('the stop', () => /\) T /.test(readFileSync(`/proc/${child.pid}/stat`, 'utf8')));
    child.kill('SIGCONT');
    await says('suspended');
  });

  // Its last grab starts only from beforeExit.
  await t.test('has nothing left to wait for once all is disposed of', holdKey);

  await t.test('releases its keys when it exits', async () => {
    keyboard.play('+KEY_X');
    assert.deepEqual(await exited, [3, null]);
    await isFree();
  });
});
