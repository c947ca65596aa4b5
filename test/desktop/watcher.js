import { execFile, spawn } from 'node:child_process';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FocusFollower } from '../../dist/integrations/follower.js';
import { PROJECT } from '../support/project.js';

const MAIN = join(PROJECT, 'dist/src/cli/main.js');

/** A running follower, and all that it has said. By default it has no environment, like a service that began at boot. */
export class Watcher {
  reports = [];
  lines = [];

  constructor(session, options = {}) {
    this.session = session;
    this.follower = new FocusFollower({
      user: session.user,
      env: {},
      tmpDir: session.tmpDir,
      ...options,
      onFocus: (window) => this.reports.push(window),
      log: (line) => this.lines.push(line),
    });
    this.follower.start();
    session.onEnd(() => this.follower.stop());
  }

  get window() {
    return this.reports.at(-1) ?? null;
  }

  until(what, probe) {
    return this.session.until(
      () => `${what}, with the focus on ${JSON.stringify(this.window)} and the log ${JSON.stringify(this.lines)}`,
      probe,
    );
  }

  /** Waits for this app, and this title if one is given. Null stands for no window. */
  sees(app, title) {
    return this.until(
      `${app} ${title ?? ''}`,
      () => (this.window?.app ?? null) === app && (title === undefined || this.window.title === title),
    );
  }

  follows(name) {
    return this.until(`the desktop ${name}`, () => this.follower.desktop === name);
  }
}

/** The environment of a command typed in the session: through sudo, if the tests run as root. */
function typedIn({ env, user, folder }) {
  if (!user.viaSudo) return env;
  // The account's real home is not the session's.
  const getent = join(folder, 'getent');
  if (!existsSync(getent))
    writeFileSync(getent, `#!/bin/sh\necho ${user.name}:x:${user.uid}:${user.gid}::${user.home}:/bin/sh\n`, {
      mode: 0o755,
    });
  return { ...env, HOME: '/root', SUDO_UID: String(user.uid), PATH: `${folder}:${env.PATH}` };
}

export const runRemaki = (session, ...words) =>
  new Promise((resolve) => {
    execFile(process.execPath, [MAIN, ...words], { env: typedIn(session) }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });

/** The child has `printed`, its standard output so far. */
export function startRemaki(session, ...words) {
  const child = Object.assign(
    spawn(process.execPath, [MAIN, ...words], { env: typedIn(session), stdio: ['ignore', 'pipe', 'ignore'] }),
    { printed: '' },
  );
  child.stdout.setEncoding('utf8').on('data', (text) => (child.printed += text));
  session.onEnd(() => child.kill('SIGKILL'));
  return child;
}

/** What `remaki doctor` says of the session's desktop, with no daemon and no config. */
export async function desktopFinding(session) {
  const env = { ...session.env, REMAKI_SOCKET: join(session.folder, 'no-daemon') };
  const { stdout } = await runRemaki({ ...session, env }, 'doctor', '--json');
  return JSON.parse(stdout).findings.find(({ check }) => check === 'desktop');
}
