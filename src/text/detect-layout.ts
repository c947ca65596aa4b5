// Finds the user's keyboard layout in the environment and in settings files. No desktop is asked: none may be running yet.
import { readFileSync, statSync } from 'node:fs';
import type { RuleNames } from './xkbcommon.js';

export interface DetectedLayout extends RuleNames {
  /** The variable or file that it came from. */
  origin: string;
}

export function detectLayout(env: NodeJS.ProcessEnv = process.env): DetectedLayout | undefined {
  if (env.XKB_DEFAULT_LAYOUT) {
    return { layout: env.XKB_DEFAULT_LAYOUT, variant: env.XKB_DEFAULT_VARIANT ?? '', options: env.XKB_DEFAULT_OPTIONS ?? '', origin: 'XKB_DEFAULT_LAYOUT' };
  }
  for (const origin of ['/etc/default/keyboard', '/etc/vconsole.conf']) {
    const text = statSync(origin, { throwIfNoEntry: false })?.isFile() ? readFileSync(origin, 'utf8') : '';
    const [layout, variant, options] = ['LAYOUT', 'VARIANT', 'OPTIONS'].map((name) => new RegExp(`^XKB${name}="?([^"\\n]*)`, 'm').exec(text)?.[1] ?? '');
    if (layout !== '') return { layout, variant, options, origin };
  }
  return undefined;
}
