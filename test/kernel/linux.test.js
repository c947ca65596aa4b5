// src/linux against the real kernel. /proc is the witness that shares no code with it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'node:test';
import { Worker } from 'node:worker_threads';
import * as C from '../../dist/src/keys/codes.js';
import { axisRange, describeDevice } from '../../dist/src/keys/device.js';
import * as evdev from '../../dist/src/linux/evdev.js';
import { EventBuffer } from '../../dist/src/linux/events.js';
import { closeFd, ERRNO, lockFile, O_CLOEXEC, systemError } from '../../dist/src/linux/libc.js';
import * as poll from '../../dist/src/linux/poll.js';
import * as uinput from '../../dist/src/linux/uinput.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { eventually, plug, readEvents, SYN, writeFrame } from '../support/devices.js';

const KEY_A = 30;
const [MT_X, MT_Y] = [0x35, 0x36];
const PATIENCE_MS = 60_000;

function closeAfter(t, fd) {
  t.after(() => closeFd(fd));
  return fd;
}
const open = (t, node) => closeAfter(t, evdev.openNode(node));

function watch(t, ...fds) {
  const poller = new poll.Poller();
  t.after(() => poller.close());
  for (const fd of fds) poller.add(fd);
  return poller;
}

/** Runs `job` in another thread, with the exports of src/linux and `data`. Resolves to its result. */
async function inThread(job, data) {
  const folder = new URL('../../dist/src/linux/', import.meta.url).href;
  const source = `Promise.all(['evdev', 'poll', 'priority', 'libc'].map((name) => import('${folder}' + name + '.js'))).then((parts) =>
    require('node:worker_threads').parentPort.postMessage((${job})(Object.assign({}, ...parts), ${JSON.stringify(data)})))`;
  const [result] = await once(new Worker(source, { eval: true }), 'message');
  return result;
}

function procEntry(node) {
  return readFileSync('/proc/bus/input/devices', 'utf8')
    .split('\n\n')
    .find((entry) => entry.includes(`${basename(node)} `));
}

function procBits(entry, name) {
  const words = new RegExp(`^B: ${name}=(.*)$`, 'm').exec(entry)?.[1].split(' ') ?? ['0'];
  const bits = BigInt(`0x${words.map((word) => word.padStart(16, '0')).join('')}`).toString(2);
  return [...bits].reverse().flatMap((bit, code) => (bit === '1' ? [code] : []));
}

const everything = describeDevice({
  name: 'Every field',
  version: 0x8111,
  vendor: 0xffff,
  product: 0x8000,
  keys: [1, 63, 64, C.KEY_MAX],
  absolute: [axisRange(C.ABS_X, -9, 900, { value: -3, fuzz: 4, flat: 5, resolution: 6 })],
});

for (const [name, fixture] of Object.entries({ ...FIXTURES, everything })) {
  test(`the ${name} fixture is the same device to the kernel, to evdev and to sysfs`, (t) => {
    const info = {
      ...fixture,
      phys: `test/${name}`,
      uniq: '',
      absolute: fixture.absolute.toSorted((a, b) => a.code - b.code),
    };
    const { node } = plug(t, info);

    const entry = procEntry(node);
    const [bus, vendor, product, version] = [info.bus, info.vendor, info.product, info.version].map((id) =>
      id.toString(16).padStart(4, '0'),
    );
    assert.deepEqual(entry.split('\n').slice(0, 3), [
      `I: Bus=${bus} Vendor=${vendor} Product=${product} Version=${version}`,
      `N: Name="${info.name}"`,
      `P: Phys=${info.phys}`,
    ]);
    const declared = {
      PROP: info.properties,
      KEY: info.keys,
      REL: info.relative,
      ABS: info.absolute.map((axis) => axis.code),
      MSC: info.misc,
      SW: info.switches,
      LED: info.leds,
      FF: info.effects,
    };
    for (const [bitmap, codes] of Object.entries(declared)) assert.deepEqual(procBits(entry, bitmap), codes, bitmap);
    assert.equal(procBits(entry, 'EV').includes(C.EV_REP), info.repeats);

    assert.deepEqual(evdev.readInfo(open(t, node)), info);
    const withoutRanges = info.absolute.map(({ code }) => axisRange(code, 0, 0));
    assert.deepEqual(evdev.readInfoFromSysfs(node), { ...info, absolute: withoutRanges, maxEffects: 0 });
    assert.ok(evdev.listNodes().includes(node));
    assert.ok(evdev.isUinputNode(node));
  });
}

test('a hardware node is not taken for a uinput one', () => {
  execFileSync('modprobe', ['button']);
  const button = evdev.listNodes().find((node) => evdev.readInfoFromSysfs(node).name === 'Power Button');
  assert.ok(button, 'QEMU has a power button');
  assert.equal(evdev.isUinputNode(button), false);
});

test('what uinput would refuse is mended: long and empty names, odd ranges', (t) => {
  const created = (parts) =>
    evdev.readInfo(open(t, plug(t, describeDevice({ name: 'Odd', keys: [KEY_A], ...parts })).node));
  assert.equal(created({ name: 'é'.repeat(60) }).name, 'é'.repeat(39));
  assert.equal(created({ name: 'x'.repeat(200) }).name, 'x'.repeat(79));
  assert.equal(created({ name: '' }).name, 'Unnamed device');
  assert.equal(created({ effects: [C.FF_RUMBLE] }).maxEffects, 1);
  assert.deepEqual(created({ absolute: [axisRange(C.ABS_X, 9, 1), axisRange(C.ABS_Y, 0, 1, { flat: 15 })] }).absolute, [
    axisRange(C.ABS_X, 1, 9),
    axisRange(C.ABS_Y, 0, 1, { flat: 1 }),
  ]);
});

test('a failure has a code and leaks no descriptor', () => {
  const before = readdirSync('/proc/self/fd').length;
  assert.throws(() => evdev.openNode('/dev/input/event999'), { code: 'ENOENT' });
  assert.throws(() => evdev.openNode('/dev/null'), { code: 'ENOTTY' });
  assert.throws(() => uinput.createDevice(describeDevice({ name: 'Bad', keys: [C.KEY_MAX + 1] })), { code: 'EINVAL' });
  assert.equal(readdirSync('/proc/self/fd').length, before);
});

test('an ordinary user gets a read-only node where that is all there is, and sysfs in any case', (t) => {
  const { node, send } = plug(t, FIXTURES.mouse);
  const asNobody = (action) => {
    process.seteuid(65534);
    try {
      return action();
    } finally {
      process.seteuid(0);
    }
  };
  assert.throws(() => asNobody(() => evdev.openNode(node)), { code: 'EACCES' });
  assert.equal(asNobody(() => evdev.readInfoFromSysfs(node)).name, FIXTURES.mouse.name);
  chmodSync(node, 0o644);
  const fd = asNobody(() => open(t, node));
  send([C.EV_REL, C.REL_X, 1]);
  assert.deepEqual(readEvents(fd), [[C.EV_REL, C.REL_X, 1], SYN]);
});

test('every descriptor closes on exec', (t) => {
  const device = plug(t, FIXTURES.mouse);
  const counters = [poll.createWakeup(), poll.createTimer(), poll.createResumeWatch()].map((fd) => closeAfter(t, fd));
  for (const fd of [device.fd, open(t, device.node), ...counters]) {
    const flags = /flags:\s+(\d+)/.exec(readFileSync(`/proc/self/fdinfo/${fd}`, 'utf8'))[1];
    assert.ok(Number.parseInt(flags, 8) & O_CLOEXEC);
  }
});

test('events arrive whole, with times on the monotonic clock', (t) => {
  const { node, send } = plug(t, FIXTURES.mouse);
  const fd = open(t, node);
  const events = new EventBuffer(8);
  assert.equal(events.read(fd), 0);
  const before = Number(process.hrtime.bigint()) / 1e6;
  send([C.EV_REL, C.REL_X, -(2 ** 31)], [C.EV_KEY, C.BTN_LEFT, 1]);
  const after = poll.monotonicMs();
  assert.equal(events.read(fd), 3);
  assert.deepEqual(
    [0, 1].map((i) => [events.type(i), events.code(i), events.value(i)]),
    [
      [2, 0, -(2 ** 31)],
      [1, 0x110, 1],
    ],
  );
  assert.ok(before - 0.001 <= events.time(0) && events.time(0) <= after);
  assert.ok(after <= Number(process.hrtime.bigint()) / 1e6 + 0.001);

  events.setTime(1, 1_700_000_000_123.5);
  assert.deepEqual([events.bytes.readBigInt64LE(24), events.bytes.readBigInt64LE(32)], [1_700_000_000n, 123_500n]);
  assert.equal(events.time(1), 1_700_000_000_123.5);
  events.count = 1;
  events.push(...SYN);
  assert.equal(events.time(1), 0);
});

test('pushing past the capacity is reported, and writes only what fitted', (t) => {
  const device = plug(t, FIXTURES.mouse);
  const fd = open(t, device.node);
  const events = new EventBuffer(2);
  for (const event of [[C.EV_REL, C.REL_X, 1], SYN, [C.EV_REL, C.REL_X, 2], SYN]) events.push(...event);
  assert.equal(events.write(device.fd), -ERRNO.ENOBUFS);
  assert.equal(events.count, 0);
  assert.deepEqual(readEvents(fd), [[C.EV_REL, C.REL_X, 1], SYN]);
});

test('a grab hides events from other readers until it is dropped', (t) => {
  const { node, send } = plug(t, FIXTURES.mouse);
  const [owner, other] = [open(t, node), open(t, node)];
  assert.equal(evdev.setGrab(owner, true), true);
  assert.equal(evdev.setGrab(other, true), false);
  send([C.EV_KEY, C.BTN_LEFT, 1]);
  assert.deepEqual([readEvents(owner), readEvents(other)], [[[C.EV_KEY, C.BTN_LEFT, 1], SYN], []]);
  assert.deepEqual([evdev.setGrab(owner, false), evdev.setGrab(owner, false)], [true, true]);
  send([C.EV_KEY, C.BTN_LEFT, 0]);
  assert.deepEqual(readEvents(other), [[C.EV_KEY, C.BTN_LEFT, 0], SYN]);
});

test('an unplugged device wakes the poller and answers ENODEV', (t) => {
  const { node, unplug } = plug(t, FIXTURES.mouse);
  const fd = open(t, node);
  const poller = watch(t, fd);
  assert.deepEqual([evdev.isAlive(fd), poller.wait(0)], [true, 0]);
  unplug();
  assert.equal(procEntry(node), undefined);
  assert.deepEqual([evdev.isAlive(fd), poller.wait(0), poller.readyFd(0)], [false, 1, fd]);
  assert.equal(new EventBuffer(1).read(fd), -ERRNO.ENODEV);
  assert.throws(() => evdev.setGrab(fd, true), { code: 'ENODEV' });
  assert.throws(() => evdev.readInfo(fd), { code: 'ENODEV' });
  poller.remove(fd);
  assert.equal(poller.wait(0), 0);
});

test('the state holds keys, switches, LEDs, axes and every touch slot', (t) => {
  const info = { ...FIXTURES.touchpad, switches: [0, 1], leds: [0, 1] };
  const { node, send } = plug(t, info);
  const touch = (slot, id, x, y) =>
    [
      [C.ABS_MT_SLOT, slot],
      [C.ABS_MT_TRACKING_ID, id],
      [MT_X, x],
      [MT_Y, y],
    ].map((axis) => [C.EV_ABS, ...axis]);
  send(
    ...touch(0, 7, 10, 20),
    ...touch(3, 8, 30, 40),
    [C.EV_ABS, C.ABS_X, 10],
    [C.EV_KEY, C.BTN_TOUCH, 1],
    [C.EV_SW, 1, 1],
    [C.EV_LED, 0, 1],
  );
  const slot = (x, y, id) => [
    { code: MT_X, value: x },
    { code: MT_Y, value: y },
    { code: C.ABS_MT_TRACKING_ID, value: id },
  ];
  assert.deepEqual(evdev.readState(open(t, node), info), {
    keys: [C.BTN_TOUCH],
    switches: [1],
    leds: [0],
    axes: [
      { code: C.ABS_X, value: 10 },
      { code: C.ABS_Y, value: 0 },
      { code: C.ABS_MT_SLOT, value: 3 },
    ],
    slots: [slot(10, 20, 7), slot(0, 0, -1), slot(0, 0, -1), slot(30, 40, 8), slot(0, 0, -1)],
  });
});

test('an LED written to the node reaches the maker of the device', (t) => {
  const device = plug(t, FIXTURES.keyboard);
  writeFrame(open(t, device.node), [C.EV_LED, C.LED_CAPSL, 1]);
  assert.deepEqual(
    readEvents(device.fd).filter(([type, , value]) => type === C.EV_LED && value),
    [[C.EV_LED, C.LED_CAPSL, 1]],
  );
});

test('force feedback is uploaded, refused and erased without blocking the caller', async (t) => {
  const pad = plug(t, FIXTURES.xbox);
  const fd = open(t, pad.node);
  const game = (async () => {
    const rumble = Buffer.alloc(48);
    rumble.writeUInt16LE(0x50);
    rumble.writeUInt16LE(0xbeef, 16);
    const results = [await evdev.uploadEffect(fd, rumble, -1), await evdev.uploadEffect(fd, rumble, -1)];
    try {
      await evdev.uploadEffect(fd, rumble, 1);
    } catch (error) {
      results.push(error.code);
    }
    for (const id of [1, 0]) await evdev.eraseEffect(fd, id);
    return results;
  })();

  const seen = [];
  const upload = (effect, id) => {
    if (seen.length === 2) {
      seen.push('refused');
      throw systemError('upload', ERRNO.ENOSPC);
    }
    seen.push(`upload ${id} ${effect.readUInt16LE(16).toString(16)}`);
    return 0;
  };
  const erase = (id) => {
    seen.push(`erase ${id}`);
    return 0;
  };
  await eventually('five requests', () => {
    for (const [, code, request] of readEvents(pad.fd).filter(([type]) => type === uinput.EV_UINPUT)) {
      if (code === uinput.UI_FF_UPLOAD) uinput.answerUpload(pad.fd, request, upload);
      if (code === uinput.UI_FF_ERASE) uinput.answerErase(pad.fd, request, erase);
    }
    return seen.length === 5;
  });
  assert.deepEqual(seen, ['upload 0 beef', 'upload 1 beef', 'refused', 'erase 1', 'erase 0']);
  assert.deepEqual(await game, [0, 1, 'ENOSPC']);
});

test('wake-ups are readable from the signal to the drain', (t) => {
  const wakeups = [poll.createWakeup(), poll.createWakeup()].map((fd) => closeAfter(t, fd));
  const poller = watch(t, ...wakeups);
  assert.equal(poller.wait(0), 0);
  for (const fd of [...wakeups, ...wakeups]) poll.signalWakeup(fd);
  assert.equal(poller.wait(-1), 2);
  assert.deepEqual(new Set([poller.readyFd(0), poller.readyFd(1)]), new Set(wakeups));
  for (const fd of wakeups) poll.drainCounter(fd);
  assert.equal(poller.wait(0), 0);
});

test('a timer fires at its deadline and never early, also for a past one, and Infinity stops it', (t) => {
  const timer = closeAfter(t, poll.createTimer());
  const poller = watch(t, timer);
  for (const deadline of [poll.monotonicMs() + 30.5, 0, -5]) {
    poll.setTimer(timer, deadline);
    assert.equal(poller.wait(PATIENCE_MS), 1);
    assert.ok(poll.monotonicMs() >= deadline);
    poll.drainCounter(timer);
    assert.equal(poller.wait(0), 0);
  }
  poll.setTimer(timer, poll.monotonicMs() + 5);
  poll.setTimer(timer, Infinity);
  assert.equal(poller.wait(50), 0);
});

test('the resume watch fires each time that the wall clock jumps, as it does after a suspend', (t) => {
  const resumed = closeAfter(t, poll.createResumeWatch());
  const poller = watch(t, resumed);
  for (let round = 0; round < 2; round++) {
    assert.equal(poller.wait(20), 0);
    execFileSync('date', ['--set=+1 second']);
    assert.equal(poller.wait(PATIENCE_MS), 1);
    poll.rearmResumeWatch(resumed);
  }
});

test('a lock excludes others until its file is closed', (t) => {
  const [first, second] = [openSync('/run/lock-test', 'w'), closeAfter(t, openSync('/run/lock-test', 'w'))];
  assert.deepEqual([lockFile(first), lockFile(second)], [true, false]);
  closeFd(first);
  assert.equal(lockFile(second), true);
});

test('priority and name are given to the calling thread alone', async () => {
  const { level, stat } = await inThread((linux) => {
    linux.nameThread('remaki-input');
    return {
      level: linux.raiseThreadPriority(),
      stat: process.getBuiltinModule('fs').readFileSync('/proc/thread-self/stat', 'utf8'),
    };
  });
  const nameAndPolicy = (text) => [text.split(' ')[1], text.split(' ')[40]];
  assert.equal(level, 'realtime');
  assert.deepEqual(nameAndPolicy(stat), ['(remaki-input)', '1']);
  const [ownName, ownPolicy] = nameAndPolicy(readFileSync('/proc/thread-self/stat', 'utf8'));
  assert.notEqual(ownName, '(remaki-input)');
  assert.equal(ownPolicy, '0');
});
