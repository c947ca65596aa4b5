// What a game sees, through the real libSDL2. It runs in a process of its own, since a rumble blocks until the pad has answered.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { skipBecause } from './requirements.js';

export const SDL_LIBRARY = '/usr/lib/x86_64-linux-gnu/libSDL2-2.0.so.0';

/** The value for a test's `skip` option. */
export const skipWithoutSdl = () =>
  skipBecause(!existsSync(SDL_LIBRARY) && 'needs libSDL2 (apt-get install libsdl2-2.0-0)');

/**
 * Starts a game that opens every pad as it appears, until the end of the test `t`. `env` holds SDL's hints.
 *
 * `pads()` resolves to `{ node, name, guid, isController, buttons, axes, rawButtons }` for each pad. `buttons` names those that are
 * down as SDL's mappings do (`a`, `leftshoulder`, `dpup`), `axes` is `{ leftx, …, righttrigger }`, and `rawButtons` has their numbers.
 * `rumble(node, strong, weak, ms)` resolves to whether SDL accepted it.
 */
export function startGame(t, env = {}) {
  const child = fork(join(import.meta.dirname, 'sdl-game.js'), [SDL_LIBRARY], {
    execArgv: [],
    // No udev daemon runs in the guest.
    env: { SDL_JOYSTICK_DISABLE_UDEV: '1', SDL_HIDAPI_JOYSTICK_DISABLE_UDEV: '1', ...env },
  });
  const exited = once(child, 'exit');
  const stop = () => (child.kill('SIGKILL'), exited);
  t.after(stop);
  async function ask(...request) {
    child.send(request);
    const [answer] = await Promise.race([
      once(child, 'message'),
      exited.then(() => Promise.reject(new Error('The game has ended'))),
    ]);
    return answer;
  }
  return {
    pads: () => ask('pads'),
    pad: async (node) => (await ask('pads')).find((pad) => pad.node === node),
    rumble: (node, strong, weak, ms) => ask('rumble', node, strong, weak, ms),
    stop,
  };
}
