// Finds the user's keyboard layout in the environment and in settings files. No desktop is asked: none may be running yet.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { DESKTOP_FILES, readShellVariables, readXorgConf, type LayoutReader } from './layout-files.js';
import type { RuleNames } from './xkbcommon.js';

export interface DetectedLayout extends RuleNames {
  /** The variable or file that it came from. */
  origin: string;
}

type Found = DetectedLayout & { changedAt: number };

const DEFAULT: DetectedLayout = { layout: 'us', variant: '', options: '', origin: 'the default' };
const LARGEST_FILE = 16 * 1024 * 1024;

/** Of several layouts, the first. */
export function detectLayout(env: NodeJS.ProcessEnv, home: string, etc = '/etc'): DetectedLayout {
  const nearest = fromEnvironment(env) ?? fromDesktop(env, home);
  // A desktop may state options alone, and leave the layout to the system.
  const { layout, variant, options, origin } = nearest?.layout ? nearest : (fromSystem(etc) ?? DEFAULT);
  const first = (list: string): string => list.split(',')[0].trim();
  return {
    layout: first(layout) || DEFAULT.layout,
    variant: first(variant),
    options: (env.XKB_DEFAULT_OPTIONS ?? nearest?.options ?? options).replaceAll(' ', ''),
    origin,
  };
}

function fromEnvironment({
  XKB_DEFAULT_LAYOUT: layout,
  XKB_DEFAULT_VARIANT: variant = '',
}: NodeJS.ProcessEnv): DetectedLayout | undefined {
  return layout ? { layout, variant, options: '', origin: 'XKB_DEFAULT_LAYOUT' } : undefined;
}

/** A service is not told which desktop runs. Then the file that was changed last is the best guess. */
function fromDesktop(env: NodeJS.ProcessEnv, home: string): DetectedLayout | undefined {
  const folder = env.XDG_CONFIG_HOME || join(home, '.config');
  return DESKTOP_FILES.filter(({ desktop }) => !env.XDG_CURRENT_DESKTOP || desktop.test(env.XDG_CURRENT_DESKTOP))
    .flatMap(({ path, read }) => fromFile(join(folder, path), read) ?? [])
    .sort((a, b) => b.changedAt - a.changedAt)[0];
}

function fromSystem(etc: string): DetectedLayout | undefined {
  const xorg = join(etc, 'X11/xorg.conf.d');
  return (
    fromFile(join(etc, 'default/keyboard'), readShellVariables) ??
    fromFile(join(etc, 'vconsole.conf'), readShellVariables) ??
    unlessUnreadable(() => readdirSync(xorg))
      ?.filter((name) => name.endsWith('.conf'))
      .sort()
      .flatMap((name) => fromFile(join(xorg, name), readXorgConf) ?? [])
      .at(-1)
  );
}

function fromFile(path: string, read: LayoutReader): Found | undefined {
  return unlessUnreadable(() => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats?.isFile() || stats.size > LARGEST_FILE) return undefined;
    const names = read(readFileSync(path));
    return names.layout === '' && names.options === ''
      ? undefined
      : { ...names, origin: path, changedAt: stats.mtimeMs };
  });
}

function unlessUnreadable<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    return undefined;
  }
}
