import { spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { printable } from '../../common/printable.js';
import { UserError } from '../../common/user-error.js';
import { DemoFeed, demoFolder } from '../../editor/live/demo-feed.js';
import { MachineFeed } from '../../editor/live/machine-feed.js';
import { Editor } from '../../editor/server/editor.js';
import { serve, type Served } from '../../editor/server/serve.js';
import { sessionUser, type SessionUser } from '../../session/user.js';
import { becomeUser } from '../commands/setup.js';
import type { CommandRunner } from '../shared/command.js';
import { currentConfig } from '../shared/current-config.js';
import { interrupted } from '../shared/interrupt.js';

export const run: CommandRunner = async ({ options }) => {
  const { config, port = '0' } = options as Record<string, string | undefined>;
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw new UserError('--port takes a number from 1 to 65535.', 2);
  if (options.demo && config !== undefined)
    throw new UserError('--demo has a folder of its own. Leave out --config.', 2);
  const invoker = sessionUser();
  if (invoker.viaSudo) becomeUser(invoker);
  else if (invoker.uid === 0)
    console.error(
      'remaki: warning: the editor is running as root, and only root can open it. Run it as your own user.',
    );

  const ending = interrupted();
  const demo = options.demo ? demoFolder() : undefined;
  let editor: Editor | undefined;
  let served: Served | undefined;
  try {
    editor = demo ? new Editor(demo, false, (listener) => new DemoFeed(listener)) : await realEditor(config);
    served = await listen(editor, Number(port));
    console.log(`Editing ${printable(editor.view.folder)}${demo ? ', with simulated devices' : ''}`);
    console.log(`\n  ${served.address}\n`);
    console.log('The address opens one tab, within five minutes. Closing that tab, or Control+C, ends the editor.');
    if (!options['no-open']) openBrowser(served.address, invoker);
    if ((await Promise.race([ending, served.left])) === 'unopened')
      throw new UserError('the address was not opened in time. Run "remaki edit" again.');
    return 0;
  } finally {
    served?.close();
    editor?.close();
    if (demo !== undefined) rmSync(demo, { recursive: true, force: true });
  }
};

async function realEditor(flag: string | undefined): Promise<Editor> {
  const user = sessionUser();
  const { folder, isDefault } = await currentConfig(flag, user);
  const editor = new Editor(folder, isDefault, (listener) => new MachineFeed(listener, folder, user));
  await editor.feed.start();
  return editor;
}

async function listen(editor: Editor, port: number): Promise<Served> {
  try {
    return await serve(editor, port);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    throw new UserError(
      `port ${port} is ${code === 'EACCES' ? 'reserved for root' : 'in use'}. Leave out --port to get a free one.`,
    );
  }
}

function openBrowser(address: string, { name }: SessionUser): void {
  const failed = (): void => console.error('remaki: no browser could be opened. Open the address above yourself.');
  const env = { ...process.env, USER: name, LOGNAME: name };
  spawn('xdg-open', [address], { stdio: 'ignore', detached: true, env })
    .on('error', failed)
    .on('exit', (status) => status !== 0 && failed())
    .unref();
}
