// Terminals make good test windows: the program inside can change the title and close the window.
import { join } from 'node:path';

/** `words` starts a terminal and ends where its command goes. */
export async function openTerminal(session, words) {
  const pipe = join(session.user.home, `pipe-${Math.random().toString(36).slice(2)}`);
  await session.run('mkfifo', pipe);
  const child = session.spawn([...words, 'sh', '-c', 'exec cat <> "$0"', pipe]);
  return {
    retitle: (title) => session.run('sh', '-c', 'printf "\\033]2;%s\\007" "$1" > "$0"', pipe, title),
    close: () => session.kill(child),
  };
}

export const openFoot = (session, app, title) =>
  openTerminal(session, ['foot', '--config=/dev/null', '--app-id', app, '--title', title]);

/** Adds `focus` to a new window, once that has stopped failing for want of the window. */
export async function focusedOnce(session, window, focus) {
  await session.until('a new window', async () => (await focus(), true));
  return { ...window, focus };
}
