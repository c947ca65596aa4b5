// Where desktops and distributions write down the keyboard layout.
import { readDconfKey } from './dconf.js';
import type { RuleNames } from './xkbcommon.js';

/** The layout is empty if the file names none. */
export type LayoutReader = (content: Buffer) => RuleNames;

export interface DesktopFile {
  /** Matches XDG_CURRENT_DESKTOP. */
  desktop: RegExp;
  /** Under the user's config folder. */
  path: string;
  read: LayoutReader;
}

/** Each pattern's first group is the value. Lines that are comments are skipped. */
function byPatterns(layout: RegExp, variant: RegExp, options: RegExp): LayoutReader {
  return (content) => {
    const text = content.toString().replace(/^[ \t]*(#|\/\/).*/gm, '');
    const find = (pattern: RegExp): string => pattern.exec(text)?.[1].trim() ?? '';
    return { layout: find(layout), variant: find(variant), options: find(options) };
  };
}

/** For a format that writes all three alike: `prefix`, the name, and then `suffix` with the value in it. */
function byNames(prefix: RegExp, suffix: RegExp): LayoutReader {
  const [layout, variant, options] = ['layout', 'variant', 'options'].map(
    (name) => new RegExp(prefix.source + name + suffix.source, 'im'),
  );
  return byPatterns(layout, variant, options);
}

/** The first of `[('xkb', 'de+nodeadkeys'), ('ibus', 'anthy')]` that is a layout. */
function readGnome(database: Buffer): RuleNames {
  const [sources, options] = ['sources', 'xkb-options'].map(
    (key) => readDconfKey(database, `/org/gnome/desktop/input-sources/${key}`) ?? '',
  );
  const [, layout = '', variant = ''] = /xkb\0([\w-]+)(?:\+([\w-]+))?\0/.exec(sources) ?? [];
  return { layout, variant, options: options.match(/\b\w+:[\w-]+(?=\0)/g)?.join(',') ?? '' };
}

const readKxkbrc = byPatterns(/^LayoutList=(.*)/m, /^VariantList=(.*)/m, /^Options=(.*)/m);

/** The list stays in the file when the user goes back to the system's layout. */
function readKde(content: Buffer): RuleNames {
  return readKxkbrc(/^Use=true/m.test(content.toString()) ? content : Buffer.alloc(0));
}

const readNiriBlock = byNames(/\b/, /[ \t]+"([^"]*)"/);

function readNiri(content: Buffer): RuleNames {
  return readNiriBlock(Buffer.from(/^[ \t]*xkb\s*\{([^}]*)/m.exec(content.toString())?.[1] ?? ''));
}

export const DESKTOP_FILES: readonly DesktopFile[] = [
  { desktop: /gnome|unity|pantheon|budgie/i, path: 'dconf/user', read: readGnome },
  { desktop: /kde/i, path: 'kxkbrc', read: readKde },
  { desktop: /sway/i, path: 'sway/config', read: byNames(/\bxkb_/, /[ \t]+["']?([\w,:()-]*)/) },
  { desktop: /hyprland/i, path: 'hypr/hyprland.conf', read: byNames(/\bkb_/, /[ \t]*=([^#\n]*)/) },
  { desktop: /niri/i, path: 'niri/config.kdl', read: readNiri },
  {
    desktop: /cosmic/i,
    path: 'cosmic/com.system76.CosmicComp/v1/xkb_config',
    read: byNames(/\b/, /: *(?:Some\()?"([^"]*)"/),
  },
];

/** /etc/default/keyboard and /etc/vconsole.conf. */
export const readShellVariables = byNames(/^[ \t]*XKB/, /=["']?([^"'#\n]*)/);

export const readXorgConf = byNames(/Option[ \t]+"Xkb/, /"[ \t]+"([^"]*)"/);
