// The commands that tell the daemon one thing.
import type { LayoutPick } from '../../engine/core/profile.js';
import { printable } from '../../common/printable.js';
import { tellDaemon } from '../../control/client.js';
import { type CommandRunner } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';
import { deviceLine } from '../shared/status-text.js';
import { count, printDiagnostics } from '../shared/style.js';

export const layout: CommandRunner = async ({ options, operands: [word] }) => {
  if (!/^(\d{1,2}|next|previous)$/.test(word))
    throw new UserError(`a layout is a number from 0 to 99, next or previous, not "${printable(word)}".`, 2);
  const pick = (/^\d/.test(word) ? Number(word) : word) as LayoutPick;
  const { devices } = await tellDaemon({
    request: 'layout',
    layout: pick,
    device: options.device as string | undefined,
  });
  for (const line of new Set(devices.map(deviceLine))) console.log(line);
  return 0;
};

export const pause: CommandRunner = async () => {
  await tellDaemon({ request: 'pause' });
  console.log('Paused: input passes unchanged until "remaki resume".');
  return 0;
};

export const resume: CommandRunner = async () => {
  await tellDaemon({ request: 'resume' });
  console.log('Resumed.');
  return 0;
};

export const reload: CommandRunner = async () => {
  const { problems, configFolder } = await tellDaemon({ request: 'reload' });
  const errors = problems.filter(({ severity }) => severity === 'error').length;
  printDiagnostics(problems, process.stdout);
  console.log(
    `Reloaded ${printable(configFolder ?? 'the built-in default')}${errors > 0 ? `, with ${count(errors, 'error')}` : ''}.`,
  );
  return errors > 0 ? 1 : 0;
};
