import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXTENSION, looseName } from '../../config/syntax/file-name.js';
import { isMainFile } from '../../config/file.js';
import { printable } from '../../common/printable.js';
import { sessionUser } from '../../session/user.js';
import { namedDevice, nextFocusedApp, pressedDevice } from './choose.js';
import { appStem, deviceStem } from '../shared/file-stem.js';
import { appStarter, deviceStarter } from './starter-text.js';
import { START_CURE } from '../../control/client.js';
import { type CommandRunner } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';
import { currentConfig } from '../shared/current-config.js';
import { becomeUser } from '../commands/setup.js';

export const run: CommandRunner = async ({ options, operands: [name] }) => {
  const { config: flag, kind, desktop, app: namedApp } = options as Record<string, string | undefined>;
  if (name?.trim() === '') throw new UserError('the device name is empty. See "remaki devices".', 2);
  if (kind !== undefined && name === undefined)
    throw new UserError('--kind goes with a name: remaki init "Wireless Controller" --kind gamepad', 2);
  const user = sessionUser();
  if (options.map) {
    if (kind !== undefined || namedApp !== undefined)
      throw new UserError('--map is for a pad that is connected, and takes neither --kind nor --app.', 2);
    const { mapPad } = await import('./map-pad.js');
    await mapPad(name === undefined ? undefined : namedDevice(name, undefined), flag, user);
    return 0;
  }
  const info = name === undefined ? await pressedDevice(flag) : namedDevice(name, kind);
  const app = namedApp?.trim() === '' ? await nextFocusedApp(user, desktop) : namedApp;

  const { status, folder, isDefault, catalog } = await currentConfig(flag, user);
  // A new file by the device's name would take it away from one that has it by [match], or by another spelling.
  const files = (isDefault ? undefined : catalog.configFor(info))?.files ?? [];
  const main = files.find(isMainFile);
  const stem = files.length > 0 ? { text: (main ?? files[0]).device } : deviceStem(info.name);
  const appPart = app === undefined ? undefined : appStem(app);
  const existing =
    appPart === undefined
      ? main
      : files.find((file) => file.layout === 0 && looseName(file.app ?? '') === looseName(appPart.text));
  if (existing !== undefined) throw alreadyThere(existing.path);

  if (user.viaSudo) becomeUser(user);
  if (main === undefined) create(folder, stem.text, deviceStarter(catalog.identify(info), stem));
  if (app !== undefined && appPart !== undefined)
    create(folder, `${stem.text}::${appPart.text}`, appStarter(catalog.identify(info), app, appPart));
  if (isDefault) console.log('Now that there is a config folder, a gamepad is a mouse only if it has a file too.');
  if (status === undefined) console.log(`Edit it to taste. The daemon is not running. ${START_CURE}`);
  else if (flag === undefined || folder === status.configFolder)
    console.log('Edit it to taste: each save takes effect at once.');
  return 0;
};

function alreadyThere(path: string): UserError {
  return new UserError(`${printable(path)} exists already, and is left as it is. Edit that file.`);
}

function create(folder: string, stem: string, text: string): void {
  const path = join(folder, stem + EXTENSION);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, text, { flag: 'wx' });
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open') throw alreadyThere(path);
    throw new UserError(printable(`cannot write the config: ${message}. Name another folder with --config.`));
  }
  console.log(`Wrote ${printable(path)}`);
}
