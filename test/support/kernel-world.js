// Plays scenarios against the built daemon. It needs the instruction clock, on which a loaded host cannot make a tap a hold.
import { closeSync, mkdtempSync, openSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { setPriority } from 'node:os';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { closeInBackground } from '../../dist/src/devices/descriptors.js';
import { SHARED_DEVICES } from '../../dist/src/engine/emit/virtual-devices.js';
import { EV_KEY, EV_SYN } from '../../dist/src/keys/codes.js';
import { ioctl } from '../../dist/src/linux/ioctl.js';
import { monotonicMs } from '../../dist/src/linux/poll.js';
import { currentThread, setRealtime } from '../../dist/src/linux/priority.js';
import { createDevice } from '../../dist/src/linux/uinput.js';
import { runEffect, SHARED_LABELS } from '../../dist/src/scenario/notation.js';
import { contentOf } from '../service/support.js';
import { Daemon } from './daemon.js';
import { writeFrame } from './devices.js';
import { installLocker } from './locker-stand-in.js';
import { SwayStandIn } from './sway-stand-in.js';

const LOGGED_EFFECTS = { panic: /stopped by Backspace/, exit: /stopped by an exit binding/, reload: /reloaded/ };
const EFFECT_MS = 400;
const LONGEST_LOCK_MS = 200;
/** The system call's number on x86-64, which the guest is. */
const EPOLL_WAIT = 232;
/** The daemon gives a modifier a head start on another device's key. */
const CROSS_DEVICE_MS = 2.5;
const isEffect = ({ word }) => word.startsWith('run=') || word in LOGGED_EFFECTS;
const blocker = new Int32Array(new SharedArrayBuffer(4));
const KDSKBMODE = 0x4b45;
const CONSOLE_MODES = { unicode: 3, deaf: 4 };

/** A desktop makes the console deaf too. Otherwise one scenario's Caps Lock would stay on for the next. */
function setConsole(mode) {
  const fd = openSync('/dev/tty0', 'w');
  const result = ioctl(fd, KDSKBMODE, CONSOLE_MODES[mode]);
  closeSync(fd);
  if (result < 0) throw new Error(`the console cannot be made ${mode}`);
}

/** The daemon collects garbage a second after each reload, and on the guest's one CPU that would make a step late. */
function outrankControlThread() {
  setPriority(-20);
  // This keeps the daemon from inheriting the priority.
  setRealtime(currentThread(), false);
}

export class KernelWorld {
  #folder = mkdtempSync('/run/remaki-world-');
  #sway = new SwayStandIn(join(this.#folder, 'sway.sock'));
  #notes = join(this.#folder, 'notes');
  #devices = new Map();
  #daemon;
  #inputThread;
  #startLocker = installLocker(this.#folder);
  #locker;
  #loader;
  #catalog;
  #logRead = 0;
  #hasEffects = false;
  /** When the latest step was due. Waits count from it, so that the test's own work does not add up. */
  #clock = 0;

  constructor() {
    // The scenarios' commands all run `note`.
    writeFileSync(join(this.#folder, 'note'), `#!/bin/sh\necho "$$ note $*" >> ${this.#notes}\n`, { mode: 0o755 });
    writeFileSync(this.#notes, '');
    setConsole('deaf');
    outrankControlThread();
  }

  /** One daemon serves all scenarios, unless one stops it. From outside, effects have no order among events, so they come last. */
  async reset(scenario) {
    this.#hasEffects = scenario.steps.some(({ text, source }) =>
      /\bnote\b|\bcontrol =|\bpanic\b/.test(`${text} ${source}`),
    );
    for (const { expectation } of scenario.steps) expectation?.items.sort((a, b) => isEffect(a) - isEffect(b));
    await Promise.all([...this.#devices.keys()].map((label) => this.unplug(label)));
    if (!this.#daemon?.isRunning) await this.#startDaemon();
    this.#loader = new ConfigLoader();
    await this.configure([]);
    await this.#daemon.ask('resume');
    if (this.#locker) await this.lock(false);
    await this.focus(null);
    await this.#daemon.until('the clones to go', () =>
      [...this.#daemon.outputs.ports.values()].every(({ label }) => SHARED_LABELS.includes(label)),
    );
    await this.takeOutputs();
    return this;
  }

  async stop() {
    this.#locker?.kill();
    await this.#daemon.stop();
    setConsole('unicode');
  }

  async configure(entries) {
    const { folder } = this.#daemon;
    for (const name of readdirSync(folder))
      if (!entries.some((entry) => entry.name === name)) rmSync(join(folder, name));
    for (const { name, content } of entries) this.#daemon.write(name, content);
    this.#catalog = this.#loader.load(entries);
    const { status } = await this.#daemon.ask('reload');
    await this.#attached();
    this.#logRead = this.#daemon.log.length;
    return status.problems.map((problem) => ({ ...problem, file: basename(problem.file) }));
  }

  async plug(label, info) {
    // A scenario sends its own repeats.
    this.#devices.set(label, { label, info, ...createDevice({ ...info, repeats: false }) });
    await this.#attached();
  }

  async unplug(label) {
    const { fd, node } = this.#devices.get(label);
    this.#devices.delete(label);
    await closeInBackground(fd);
    if (this.#daemon.isRunning) await this.#until(({ devices }) => !devices.some((device) => device.node === node));
  }

  async send(label, events) {
    const now = monotonicMs();
    if (now > this.#clock + 2) this.#clock = now;
    writeFrame(this.#devices.get(label).fd, ...events.map(({ type, code, value }) => [type, code, value]));
    this.#daemon.outputs.drain();
  }

  async wait(ms) {
    this.#clock += ms;
    while (this.#clock - monotonicMs() > 3) await sleep(this.#clock - monotonicMs() - 3);
    Atomics.wait(blocker, 0, 0, Math.max(this.#clock - monotonicMs(), 0));
  }

  async focus(window) {
    this.#sway.focus(window);
    await this.#until((status) => status.locked || isDeepStrictEqual(status.window, window));
  }

  async layout(label, layout) {
    await this.#daemon.ask('layout', { layout, device: this.#devices.get(label).node });
  }

  async pause(paused) {
    await this.#daemon.ask(paused ? 'pause' : 'resume');
  }

  async lock(locked) {
    this.#locker?.kill();
    this.#locker = locked ? this.#startLocker() : undefined;
    await this.#until((status) => status.locked === locked);
  }

  async takeOutputs() {
    // The input thread outranks this process and has done its work, unless it waits for a lock of the allocator or the kernel.
    for (let ms = 0; ms < LONGEST_LOCK_MS && this.#isInputThreadHeldUp(); ms++) Atomics.wait(blocker, 0, 0, 1);
    if (this.#hasEffects) await sleep(EFFECT_MS);
    if (this.#devices.size > 1) Atomics.wait(blocker, 0, 0, CROSS_DEVICE_MS);
    const events = withoutKernelRepeats(this.#daemon.outputs.take()).map(({ port, type, code, value }) => ({
      port: port.label,
      type,
      code,
      value,
    }));
    return [...events, ...this.#takeEffects()];
  }

  async status(label) {
    const { paused, locked, devices } = await this.#daemon.status();
    const device = devices.find(({ node }) => node === this.#devices.get(label).node);
    return device && { ...device, paused, locked };
  }

  #isInputThreadHeldUp() {
    const call = contentOf(`${this.#inputThread}/syscall`);
    return call !== undefined && parseInt(call) !== EPOLL_WAIT;
  }

  #takeEffects() {
    const log = this.#daemon.log.slice(this.#logRead);
    this.#logRead += log.length;
    const notes = readFileSync(this.#notes, 'utf8').split('\n').filter(Boolean);
    if (notes.length > 0) writeFileSync(this.#notes, '');
    const commands = notes
      .sort((a, b) => parseInt(a) - parseInt(b))
      .map((line) => runEffect(line.replace(/^\d+ /, '')));
    return [...commands, ...Object.keys(LOGGED_EFFECTS).filter((effect) => LOGGED_EFFECTS[effect].test(log))].map(
      (effect) => ({ effect }),
    );
  }

  async #startDaemon() {
    await this.#daemon?.stop();
    const env = { SWAYSOCK: this.#sway.path, PATH: `${this.#folder}:${process.env.PATH}` };
    this.#daemon = new Daemon({}, { args: [], env, onPort: (port) => (port.label = this.#labelOf(port)) });
    this.#logRead = 0;
    await this.#daemon.started();
    const tasks = `/proc/${this.#daemon.process.pid}/task`;
    const isInput = (task) => contentOf(join(tasks, task, 'comm')) === 'remaki-input\n';
    this.#inputThread = join(tasks, readdirSync(tasks).find(isInput));
    await this.#daemon.until('a subscription', () => this.#sway.hasSubscriber);
  }

  #labelOf(port) {
    const shared = SHARED_DEVICES.findIndex(({ phys }) => phys === port.info.phys);
    const taken = [...this.#daemon.outputs.ports.values()].map(({ label }) => label);
    const isSource = ({ label, info }) =>
      info.name === port.info.name && `remaki/${info.phys}` === port.info.phys && !taken.includes(label);
    return SHARED_LABELS[shared] ?? [...this.#devices.values()].find(isSource)?.label;
  }

  #attached() {
    const wanted = [...this.#devices.values()].filter(({ info }) => this.#catalog.configFor(info) !== undefined);
    return this.#until(({ devices }) => wanted.every(({ node }) => devices.some((device) => device.node === node)));
  }

  async #until(check) {
    await this.#daemon.until('a change of status', async () => check(await this.#daemon.status()));
    this.#clock = monotonicMs();
  }
}

/** The kernel repeats the keys of the shared keyboard, in frames that it marks as its own. */
function withoutKernelRepeats(events) {
  const isKernels = ({ port, type, value }) =>
    port.label === SHARED_LABELS[0] && ((type === EV_KEY && value === 2) || (type === EV_SYN && value === 1));
  return events.filter((event) => !isKernels(event));
}
