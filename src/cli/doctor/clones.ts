// Programs that go past a clone: games that read a pad through hidraw, and Hyprland's settings for a device by name.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { deviceId, deviceKinds } from '../../keys/device.js';
import type { InputNode } from '../../devices/nodes.js';
import { hidrawNodeOf } from '../../linux/sysfs.js';
import { becomeUser } from '../../session/as-user.js';
import type { SessionUser } from '../../session/user.js';

export interface CloneFacts {
  /** Pads whose hidraw node the user may open, and the programs that have. */
  rawPads: { name: string; id: string; hidraw: string; readers: string[] }[];
  /** Hyprland's names of devices that have settings there, while their clones have none. */
  missedByHyprland: string[];
}

export function gatherCloneFacts(cloned: InputNode[], user: SessionUser, desktop: string | null): CloneFacts {
  return {
    rawPads: cloned.flatMap(({ path, info }) => {
      const hidraw = deviceKinds(info).includes('gamepad') ? hidrawNodeOf(path) : undefined;
      if (hidraw === undefined || !mayOpen(hidraw, user)) return [];
      return [{ name: info.name, id: deviceId(info), hidraw, readers: readersOf(hidraw) }];
    }),
    missedByHyprland: desktop === 'hyprland' ? missedByHyprland(cloned, user) : [],
  };
}

function mayOpen(path: string, user: SessionUser): boolean {
  const [program, ...words] = [...(becomeUser(user) ?? []), 'test', '-r', path, '-a', '-w', path];
  return spawnSync(program, words).status === 0;
}

/** Files vanish while we look, and those of other users are closed to us. */
function orElse<T>(fallback: T, read: () => T): T {
  try {
    return read();
  } catch {
    return fallback;
  }
}

function readersOf(path: string): string[] {
  const hasOpen = (pid: string): boolean =>
    readdirSync(`/proc/${pid}/fd`).some((fd) => orElse('', () => readlinkSync(`/proc/${pid}/fd/${fd}`)) === path);
  const names = readdirSync('/proc')
    .filter((entry) => /^\d+$/.test(entry))
    .flatMap((pid) => orElse([], () => (hasOpen(pid) ? [readFileSync(`/proc/${pid}/comm`, 'utf8').trim()] : [])));
  return [...new Set(names)];
}

function missedByHyprland(cloned: InputNode[], user: SessionUser): string[] {
  const folder = join((!user.viaSudo && process.env.XDG_CONFIG_HOME) || join(user.home, '.config'), 'hypr');
  const named = orElse([], () => readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    .filter((file) => /\.(conf|lua)$/.test(file))
    .flatMap((file) => orElse('', () => readFileSync(join(folder, file), 'utf8')).split('\n'))
    .flatMap((line) => /^[^#]*?\bname\s*=\s*["']?([^\s"',}]+)/.exec(line.replace(/^\s*--.*/, ''))?.[1] ?? []);
  const names = cloned.map(({ info }) => info.name.toLowerCase().replace(/[ ,\n]/g, '-'));
  // The number is higher than 1 where the device itself has several nodes of one name.
  const hasNumbered = (name: string): boolean =>
    named.some((other) => other.replace(/-\d+$/, '') === name && other !== name);
  return [...new Set(names)].filter((name) => named.includes(name) && !hasNumbered(name));
}
