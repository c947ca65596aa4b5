import { chooseFolder } from '../../config/folder.js';
import { claimInstance, uinputProblem } from '../../devices/uinput-access.js';
import { InputLink } from '../../daemon/input-link.js';
import { tuneV8 } from '../../daemon/v8-flags.js';
import { limitSpareHeap, refuseHugePages } from '../../linux/memory.js';
import { sessionUser } from '../../session/user.js';
import { type CommandRunner } from '../shared/command.js';
import { daemonCures } from '../../common/service.js';
import { UserError } from '../../common/user-error.js';
import { focusPollMs } from '../shared/focus-poll.js';

// From sysexits.h. The service units know them.
const UNAVAILABLE = 69;
const ALREADY_RUNNING = 75;

export const run: CommandRunner = async ({ options }) => {
  const pollMs = focusPollMs(options);

  const problem = uinputProblem();
  if (problem !== undefined) {
    const advice = [`cannot remap: ${problem.message}.`, ...problem.cure.map((line) => `  ${line}`)].join('\n');
    if (!options['or-demo']) throw new UserError(advice, UNAVAILABLE);
    console.log(`remaki: ${advice}\n\nMeanwhile, here is what it does.\n`);
    return (await import('./demo.js')).run();
  }
  if (!claimInstance()) {
    throw new UserError(
      `another remaki is already running. See it with "remaki status", or ${daemonCures().stop}`,
      ALREADY_RUNNING,
    );
  }

  refuseHugePages();
  limitSpareHeap();
  const user = sessionUser();
  const folder = chooseFolder(options.config as string | undefined, user);
  const input = await InputLink.start();
  tuneV8();
  const { Daemon } = await import('../../daemon/daemon.js');
  new Daemon(input, { user, folder, desktop: options.desktop as string | undefined, focusPollMs: pollMs });
  return new Promise<number>(() => undefined);
};
