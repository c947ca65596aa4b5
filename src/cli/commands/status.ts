import { setTimeout as sleep } from 'node:timers/promises';
import type { Status } from '../../control/protocol.js';
import { sessionUser } from '../../session/user.js';
import { DaemonConnection, NOT_RUNNING, statusIfRunning } from '../../control/client.js';
import { type CommandRunner } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';
import { interrupted } from '../shared/interrupt.js';
import { statusText, waybarLine } from '../shared/status-text.js';
import { jsonLine } from '../shared/style.js';

const RECONNECT_MS = 500;

export const run: CommandRunner = async ({ options }) => {
  if (options.json && options.waybar) throw new UserError('--json and --waybar are two formats. Choose one.', 2);
  const format = (status: Status | undefined): string => {
    if (options.waybar) return waybarLine(status);
    return options.json
      ? jsonLine({ running: status !== undefined, ...status })
      : `${statusText(status)}${options.watch ? '\n' : ''}`;
  };
  if (!options.watch) {
    const status = await statusIfRunning();
    console.log(format(status));
    // A bar hides a module that fails.
    return status === undefined && !options.waybar ? NOT_RUNNING : 0;
  }

  let last = '';
  await watch((status) => {
    const text = format(status);
    if (text !== last) console.log((last = text));
  });
  return 0;
};

/** Outlives any number of daemons. */
async function watch(show: (status: Status | undefined) => void): Promise<void> {
  const user = sessionUser();
  const ending = new AbortController();
  let connection: DaemonConnection | undefined;
  let complaint = '';
  void interrupted().then(() => {
    ending.abort();
    connection?.close();
  });
  while (!ending.signal.aborted) {
    try {
      connection = await DaemonConnection.open(user);
      if (ending.signal.aborted) connection?.close();
      for await (const answer of connection?.answers({ request: 'watch' }) ?? [])
        if ('status' in answer) show(answer.status);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (error.message !== complaint) console.error(`remaki: ${(complaint = error.message)}`);
    }
    if (!ending.signal.aborted) show(undefined);
    await sleep(RECONNECT_MS, undefined, ending).catch(() => undefined);
  }
}
