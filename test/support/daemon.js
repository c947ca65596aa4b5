// The built daemon on the guest's kernel, with a config folder, a log and outputs that a test can read.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { parseEvent } from '../../dist/src/scenario/notation.js';
import { ask } from './control.js';
import { eventually, plug } from './devices.js';
import { Outputs } from './outputs.js';
import { MAIN } from './project.js';

/** `ABS_X=5 +KEY_A | -KEY_A`, as in scenarios, to frames of [type, code, value]. */
export function parseFrames(text) {
  return text.split('|').map((frame) =>
    frame
      .trim()
      .split(/\s+/)
      .map(parseEvent)
      .map(({ type, code, value }) => [type, code, value]),
  );
}

/** Plugs in a fixture, with `changes` to what it declares. */
export function plugFixture(t, fixture, changes = {}) {
  const info = { ...FIXTURES[fixture], ...changes };
  const device = plug(t, info);
  return { ...device, info, play: (text) => parseFrames(text).forEach((frame) => device.send(...frame)) };
}

export class Daemon {
  log = '';
  home = mkdtempSync('/run/remaki-test-');
  folder = join(this.home, 'config');
  socket = join(this.home, 'control.sock');

  /** `files` is the config folder as { name: text }. The daemon is stopped at the end of the test `t`. */
  static async start(t, files, options) {
    const daemon = new Daemon(files, options);
    t.after(() => daemon.stop());
    await daemon.started();
    return daemon;
  }

  constructor(files, { args = ['--desktop', 'none'], nodeArgs = [], env = {}, onPort, ...spawnOptions } = {}) {
    chmodSync(this.home, 0o777);
    if (files !== null) mkdirSync(this.folder);
    for (const [name, text] of Object.entries(files ?? {})) this.write(name, text);
    this.outputs = new Outputs(onPort);
    // The warm-up takes many seconds under emulation.
    this.env = {
      PATH: process.env.PATH,
      HOME: this.home,
      REMAKI_SOCKET: this.socket,
      REMAKI_WARM_UP: '0',
      ...(files && { REMAKI_CONFIG: this.folder }),
      ...env,
    };
    this.process = spawn(process.execPath, [...nodeArgs, MAIN, ...args], {
      env: this.env,
      stdio: ['ignore', 'pipe', 'pipe'],
      ...spawnOptions,
    });
    for (const stream of [this.process.stdout, this.process.stderr])
      stream?.setEncoding('utf8').on('data', (text) => (this.log += text));
    this.exited = once(this.process, 'exit').then(([status, signal]) => status ?? signal);
  }

  get isRunning() {
    return this.process.exitCode === null && this.process.signalCode === null;
  }

  async started() {
    // The socket's file is there a moment before anyone listens on it.
    const answers = () =>
      this.status().catch((error) => (error.cause?.code === 'ECONNREFUSED' ? false : Promise.reject(error)));
    await this.until('the control socket', () => existsSync(this.socket));
    await this.until('its first answer', answers);
    this.outputs.scan();
  }

  write(name, text) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
  }

  ask(request, fields) {
    return ask(this.socket, request, fields).catch(async (cause) => {
      await sleep(100);
      throw new Error(`No answer to ${request}. The daemon's log:\n${this.log}`, { cause });
    });
  }

  /** The answer comes after the daemon has dealt with all that was sent to it before. */
  async status() {
    return (await this.ask('status')).status;
  }

  /** Waits until the device is remapped, and returns its status. */
  attached({ node }, { grabbed = true } = {}) {
    return this.until(`${node} to be attached`, async () =>
      (await this.status()).devices.find((device) => device.node === node && device.grabbed === grabbed),
    );
  }

  /** Plays the frames on the device, and returns what came out. */
  async answerTo(device, frames) {
    device.play(frames);
    await this.status();
    await sleep(5);
    return this.outputs.words();
  }

  async until(what, check, timeoutMs) {
    try {
      return await eventually(
        what,
        () => check() || (this.isRunning ? false : Promise.reject(new Error(`The daemon ended before ${what}`))),
        timeoutMs,
      );
    } catch (error) {
      error.message += `\nIts log:\n${this.log}`;
      throw error;
    }
  }

  async stop() {
    this.process.kill();
    await this.exited;
    await this.outputs.close();
  }
}

export const NOBODY = { uid: 65534, gid: 65534 };

/** Lets any user of the guest reach Node and the project. The guest's writes stay in its memory. */
export function openToAllUsers() {
  for (let folder of [dirname(process.execPath), dirname(MAIN)]) {
    for (; folder !== '/'; folder = dirname(folder)) chmodSync(folder, statSync(folder).mode | 0o005);
  }
}

/** The file for a fixture: `fileFor('xbox', '::mpv')`. */
export const fileFor = (fixture, suffix = '') => `${FIXTURES[fixture].name.replaceAll('/', '')}${suffix}.toml`;
