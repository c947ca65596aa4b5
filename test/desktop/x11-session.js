// Xvfb, which admits only those with its cookie, and xterm windows.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { focusedOnce, openTerminal } from './terminal.js';

export const X11_PROGRAMS = { Xvfb: 'xvfb', xterm: 'xterm', xdotool: 'xdotool', xprop: 'x11-utils', xauth: 'xauth' };

let serversStarted = 0;

/** Followers look in the session's own /tmp, so that they meet no display but ours. */
export function revealDisplay(session, number) {
  for (const name of [`.X11-unix/X${number}`, `.X${number}-lock`]) {
    rmSync(join(session.tmpDir, name), { force: true });
    symlinkSync(join('/tmp', name), join(session.tmpDir, name));
  }
}

export async function startXvfb(session, authority = join(session.user.home, '.Xauthority')) {
  // Not the lowest free number: after a crash, another test's server could take that.
  const number = 100 + 10 * process.pid + (serversStarted++ % 10);
  await session.run('xauth', '-f', authority, 'add', `:${number}`, '.', randomBytes(16).toString('hex'));
  const child = session.spawn([
    'Xvfb',
    `:${number}`,
    '-displayfd',
    '1',
    '-auth',
    authority,
    '-nolisten',
    'tcp',
    '-noreset',
    '-screen',
    '0',
    '640x480x24',
  ]);
  session.onEnd(async () => {
    await session.kill(child, 'SIGTERM');
    for (const path of [`/tmp/.X11-unix/X${number}`, `/tmp/.X${number}-lock`]) rmSync(path, { force: true });
  });
  await once(child.stdout, 'data');
  revealDisplay(session, number);
  Object.assign(session.env, { DISPLAY: `:${number}`, XAUTHORITY: authority });
  return child;
}

/** `how` is xdotool's command for giving it the focus. */
export async function openXterm(session, app, title, how = 'windowactivate') {
  const terminal = await openTerminal(session, [
    'xterm',
    '-class',
    app,
    '-name',
    `${app}-instance`,
    '-title',
    title,
    '-e',
  ]);
  const id = await session.until('an xterm', async () =>
    (await session.run('xdotool', 'search', '--onlyvisible', '--class', `^${app}$`)).trim(),
  );
  const retitle = (text) => session.run('xprop', '-id', id, '-f', '_NET_WM_NAME', '8u', '-set', '_NET_WM_NAME', text);
  return focusedOnce(session, { ...terminal, id, retitle }, () => session.run('xdotool', how, id));
}

export async function startWindowManager(session, words) {
  const child = session.spawn(words);
  await session.until(words[0], async () => (await session.run('xdotool', 'get_num_desktops')) > 0);
  return child;
}
