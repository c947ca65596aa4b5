// A login session for tests: an ordinary user, private folders, and programs that end with the test.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { SEARCH_PATH } from '../support/requirements.js';

const PATIENCE_MS = process.env.REMAKI_GUEST ? 240_000 : 60_000;
const IS_ROOT = process.getuid() === 0;
/** Sway refuses to run as root. */
const DEFAULT_ACCOUNT = IS_ROOT ? { uid: 65534, gid: 65534, username: 'nobody' } : userInfo();

// A boot makes this folder. A fresh container lacks it, and KWin then starts no Xwayland.
if (mkdirSync('/tmp/.X11-unix', { recursive: true })) chmodSync('/tmp/.X11-unix', 0o1777);

/** Resolves to the first truthy result of `probe`. One that throws is tried again. `what` may be a function. */
export async function until(what, probe) {
  let failure;
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(20)) {
    try {
      const result = await probe();
      if (result) return result;
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`Gave up waiting for ${typeof what === 'function' ? what() : what}`, { cause: failure });
}

/** A session that ends with the test `t`. */
export function sessionFor(t) {
  const session = new Session();
  t.after(() => session.end());
  return session;
}

export class Session {
  /** What each program has printed, for the message of a failed test. */
  output = '';
  #children = new Set();
  #cleanups = [];
  #files = 0;

  /** By default the user is the current one, or nobody in place of root, and every folder is new. */
  constructor({ account = DEFAULT_ACCOUNT, runtimeDir } = {}) {
    // Short, because Hyprland's socket paths come close to the limit.
    this.folder = mkdtempSync('/tmp/remaki-');
    this.tmpDir = join(this.folder, 'tmp');
    const { uid, gid, username: name } = account;
    /** As sessionUser() describes them. Tests that run as root thereby work as under sudo. */
    this.user = {
      uid,
      gid,
      name,
      home: join(this.folder, 'home'),
      runtimeDir: runtimeDir ?? join(this.folder, 'run'),
      viaSudo: IS_ROOT,
    };
    for (const folder of [
      this.folder,
      this.user.home,
      this.user.runtimeDir,
      this.tmpDir,
      join(this.tmpDir, '.X11-unix'),
    ]) {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      chownSync(folder, uid, gid);
    }
    chmodSync(this.folder, 0o755);
    /** The environment of the session's programs. Desktops add to it as they start. */
    this.env = {
      PATH: SEARCH_PATH,
      LANG: 'C.UTF-8',
      HOME: this.user.home,
      XDG_RUNTIME_DIR: this.user.runtimeDir,
      NO_AT_BRIDGE: '1',
    };
  }

  /** Writes a file that the user owns, and returns its path. */
  file(text, path = join(this.user.home, `file-${++this.#files}`)) {
    writeFileSync(path, text);
    chownSync(path, this.user.uid, this.user.gid);
    return path;
  }

  #words(words) {
    const identity = IS_ROOT ? ['--reuid', this.user.uid, '--regid', this.user.gid, '--clear-groups'] : [];
    return [...identity, '--pdeathsig', 'KILL', ...words].map(String);
  }

  /** Starts a program as the user. */
  spawn(words, env = {}) {
    const child = spawn('setpriv', this.#words(words), {
      env: { ...this.env, ...env },
      cwd: this.user.home,
      detached: true,
    });
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (this.output = (this.output + text).slice(-4000)));
    child.stdin.on('error', () => undefined);
    this.#children.add(child);
    return child;
  }

  /** Runs a program as the user, and resolves to its output. */
  async run(...words) {
    return (
      await promisify(execFile)('setpriv', this.#words(words), {
        env: this.env,
        cwd: this.user.home,
        timeout: PATIENCE_MS,
      })
    ).stdout;
  }

  until(what, probe) {
    return until(() => `${typeof what === 'function' ? what() : what}. The session printed:\n${this.output}`, probe);
  }

  /** Ends a program and all that it started. With SIGKILL, as in a crash, its sockets stay behind. */
  async kill(child, signal = 'SIGKILL') {
    if (!this.#children.has(child)) return;
    const exited = child.exitCode === null && child.signalCode === null && once(child, 'exit');
    try {
      process.kill(-child.pid, signal);
    } catch {
      // It has ended by itself.
    }
    await exited;
    this.#children.delete(child);
    for (const stream of child.stdio) stream.destroy();
  }

  onEnd(cleanup) {
    this.#cleanups.push(cleanup);
  }

  /** Starts a session bus in the usual place, or at `address`. */
  async startBus(address = `unix:path=${this.user.runtimeDir}/bus`) {
    const child = this.spawn(['dbus-daemon', '--session', '--nofork', '--print-address', `--address=${address}`]);
    await once(child.stdout, 'data');
    this.env.DBUS_SESSION_BUS_ADDRESS = address;
    return child;
  }

  /** Calls a method on the session bus with string arguments, and resolves to the reply as text. */
  callBus(destination, path, method, ...strings) {
    return this.run(
      'dbus-send',
      '--print-reply=literal',
      `--dest=${destination}`,
      path,
      method,
      ...strings.map((text) => `string:${text}`),
    );
  }

  async end() {
    for (const cleanup of this.#cleanups.splice(0)) await cleanup();
    for (const child of [...this.#children].reverse()) await this.kill(child);
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
