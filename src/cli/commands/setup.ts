import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findSessionBus } from '../../session/bus-address.js';
import { packagePath } from '../../common/package-path.js';
import { sessionUser, type SessionUser } from '../../session/user.js';
import { type CommandRunner } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';

const OLDEST_SHELL = 42;
const FIRST_SHELL_WITH_MODULES = 45;

const shipped = (name: string): string => readFileSync(packagePath(`integrations/gnome-extension/${name}`), 'utf8');

const withoutModules = (source: string): string =>
  source
    .replace(/^import (\w+) from 'gi:.*$/gm, 'const $1 = imports.gi.$1;')
    .replace(/^export default (\w+);$/m, 'function init() { return new $1(); }');

function output(program: string, ...words: string[]): string {
  return spawnSync(program, words, { encoding: 'utf8', timeout: 30_000 }).stdout?.trim() ?? '';
}

/** For good, so that neither the files nor the settings end up as root's. */
export function becomeUser(user: SessionUser): void {
  // Node has it, and its types do not.
  (process as unknown as { initgroups(name: string, gid: number): void }).initgroups(user.name, user.gid);
  process.setgid?.(user.gid);
  process.setuid?.(user.uid);
  if (process.env.HOME === user.home) return;
  for (const name of ['XDG_DATA_HOME', 'XDG_CONFIG_HOME', 'XDG_CACHE_HOME']) delete process.env[name];
  Object.assign(process.env, { HOME: user.home, XDG_RUNTIME_DIR: user.runtimeDir });
}

/** `gnome-extensions enable` refuses an extension that the running shell has not seen, so this edits the setting behind it. */
function setListed(key: string, uuid: string, isWanted: boolean): boolean {
  const entry = `'${uuid}'`;
  const read = (): string[] | undefined => {
    const list = output('gsettings', 'get', 'org.gnome.shell', key);
    return list.endsWith(']') ? (list.match(/'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g) ?? []) : undefined;
  };
  const entries = read();
  if (entries === undefined) return false;
  if (entries.includes(entry) === isWanted) return true;
  output(
    'gsettings',
    'set',
    'org.gnome.shell',
    key,
    `[${(isWanted ? [...entries, entry] : entries.filter((other) => other !== entry)).join()}]`,
  );
  return read()?.includes(entry) === isWanted;
}

export const run: CommandRunner = ({ operands: [desktop] }) => {
  if (desktop !== 'gnome') throw new UserError('only GNOME needs setting up: remaki setup gnome', 2);
  const metadata = JSON.parse(shipped('metadata.json')) as { uuid: string; 'shell-version': string[] };
  const source = shipped('extension.js');
  const user = sessionUser();
  if (user.viaSudo) becomeUser(user);
  const bus = findSessionBus(user, [process.env.DBUS_SESSION_BUS_ADDRESS]);
  if (bus !== undefined) process.env.DBUS_SESSION_BUS_ADDRESS = bus.address;

  const version = Number(/\d+/.exec(output('gnome-shell', '--version'))?.[0]);
  if (Number.isNaN(version))
    throw new UserError('GNOME Shell is not installed: "gnome-shell --version" names no version.');
  if (version < OLDEST_SHELL)
    throw new UserError(`the extension needs GNOME ${OLDEST_SHELL} or later. On X11, remaki works without it.`);
  const hasModules = version >= FIRST_SHELL_WITH_MODULES;
  metadata['shell-version'] = [...new Set([...(hasModules ? metadata['shell-version'] : []), String(version)])];

  const folder = join(
    process.env.XDG_DATA_HOME || join(user.home, '.local/share'),
    'gnome-shell/extensions',
    metadata.uuid,
  );
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'extension.js'), hasModules ? source : withoutModules(source));
    writeFileSync(join(folder, 'metadata.json'), `${JSON.stringify(metadata, null, 2)}\n`);
  } catch (error) {
    throw new UserError(`cannot install the extension: ${(error as Error).message}`);
  }
  console.log(`Installed the extension for GNOME ${version} in ${folder}`);

  if (
    !setListed('enabled-extensions', metadata.uuid, true) ||
    !setListed('disabled-extensions', metadata.uuid, false)
  ) {
    throw new UserError(
      `cannot enable it from here. After your next login to GNOME, run: gnome-extensions enable ${metadata.uuid}`,
    );
  }
  if (output('gsettings', 'get', 'org.gnome.shell', 'disable-user-extensions') === 'true') {
    console.log(
      'All extensions are switched off. To allow them: gsettings set org.gnome.shell disable-user-extensions false',
    );
  }
  console.log('Log out and in again to start it.');
  return 0;
};
