// The programs that can be imported from, and how to tell their files apart.
import { readKanata } from './kanata/kanata.js';
import { readKeyd } from './keyd/keyd.js';
import { readKmonad } from './kmonad/kmonad.js';
import type { Family } from './shared/draft.js';
import type { Notes } from './shared/notes.js';
import type { SourceFile } from './shared/source.js';
import { readXremap } from './xremap/xremap.js';

interface Reader {
  title: string;
  /** How the names of its files end. */
  ending: RegExp;
  read(file: SourceFile, notes: Notes, device?: string): Family[];
}

export const FORMATS = {
  keyd: { title: 'keyd', ending: /\.conf$/, read: readKeyd },
  kanata: { title: 'kanata', ending: /\.kbd$/, read: readKanata },
  kmonad: { title: 'KMonad', ending: /\.kbd$/, read: readKmonad },
  xremap: { title: 'xremap', ending: /\.(ya?ml|json)$/, read: readXremap },
} as const satisfies Record<string, Reader>;

export type Format = keyof typeof FORMATS;

const KMONAD_INPUT = /\((device-file|uinput-sink|iokit-name|low-level-hook)\b/;
const ONLY_KMONAD =
  /\((tap-next|tap-hold-next|tap-macro|multi-tap|cmd-button|around|sticky-key|layer-(add|rem|next|delay))\b|\(tap-hold\s+\d+\s+(?!\$|\d\d|0\s)|\s(#\(|\\[()_\\]\s)/;
const ONLY_KANATA =
  /\((defvar|deflayermap|defchords|deftemplate|deflocalkeys|include|platform|layer-while-held|multi\s|macro|one-shot|tap-dance|tap-hold-(press|release)|tap-hold\s+(\$|\d+\s+(\d\d|0\s)))|process-unmapped-keys|linux-dev/;

/** The content decides, and then the path. */
export function formatOf({ path, text }: SourceFile): Format | undefined {
  const lisp = text.replace(/;;.*|#\|[^]*?(\|#|$)/g, '');
  if (
    /^[ \t]*\([ \t]*(def[a-z]+|include|platform)\b/m.test(lisp) ||
    (path.endsWith('.kbd') && !/^\[ids\]/m.test(text))
  ) {
    if (KMONAD_INPUT.test(lisp)) return 'kmonad';
    if (ONLY_KANATA.test(lisp)) return 'kanata';
    return ONLY_KMONAD.test(lisp) || (/kmonad/i.test(path) && !/kanata/i.test(path)) ? 'kmonad' : 'kanata';
  }
  if (/^[ \t{]*"?(modmap|keymap|experimental_map|virtual_modifiers)"?[ \t]*:/m.test(text)) return 'xremap';
  if (/^[ \t]*\[(ids|main|global|aliases|\w+:(layout|[CMASG-]+))\]/m.test(text)) return 'keyd';
  return (['keyd', 'xremap'] as const).find((format) => FORMATS[format].ending.test(path));
}
