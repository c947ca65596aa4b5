import type { FocusedWindow } from '../../../integrations/shared/desktop.js';
import { FocusFollower } from '../../../integrations/follower.js';
import { printable } from '../../common/printable.js';
import { sessionUser } from '../../session/user.js';
import { type CommandRunner } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';
import { focusPollMs } from '../shared/focus-poll.js';

function asText(window: FocusedWindow | null): string {
  if (window === null) return 'No window has the focus.';
  const instance = window.instance === '' || window.instance === window.app ? [] : [`instance: ${window.instance}`];
  return [`app:      ${window.app}`, ...instance, `title:    ${window.title}`].map(printable).join('\n');
}

export const run: CommandRunner = async ({ options }) => {
  const desktop = options.desktop as string | undefined;
  let window: FocusedWindow | null = null;
  let isWatching = false;
  const follower = new FocusFollower({
    user: sessionUser(),
    desktop,
    pollMs: focusPollMs(options),
    patienceMs: 0,
    log: (line) => console.error(`remaki: ${line}`),
    onFocus(focused) {
      window = focused;
      if (isWatching) print();
    },
  });

  function print(): void {
    // printable's escapes are JSON's too.
    if (options.json) console.log(printable(JSON.stringify({ desktop: follower.desktop, window })));
    else console.log(`${isWatching ? '\n' : ''}${asText(window)}`);
  }

  try {
    follower.start();
    await follower.searched();
    if (follower.desktop === null) {
      const missing = `found no ${desktop === undefined ? 'desktop' : `desktop "${desktop}"`} to follow`;
      if (!options.watch || desktop === 'none')
        throw new UserError(`${missing}. Run this in your desktop session, as its user.`);
      console.error(`remaki: ${missing}; waiting for one`);
    }
    print();
    if (options.watch) {
      isWatching = true;
      await new Promise((resolve) => {
        for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, resolve);
        process.stdout.once('error', resolve);
      });
    }
    return 0;
  } finally {
    follower.stop();
  }
};
