// The part of libxkbcommon that text needs.
import { createRequire } from 'node:module';
import type Koffi from 'koffi';

/** An object of the library's. */
export type Handle = bigint;

export interface RuleNames {
  layout: string;
  variant: string;
  options: string;
}

export interface Xkbcommon {
  /** Null if the layout does not exist. */
  keymapNew(names: RuleNames): Handle | null;
  keymapUnref(keymap: Handle): void;
  stateNew(keymap: Handle): Handle;
  stateUnref(state: Handle): void;
  updateKey(state: Handle, xkbCode: number, direction: number): number;
  keysym(state: Handle, xkbCode: number): number;
  modifiers(state: Handle, components: number): number;
  codePoint(keysym: number): number;
  /** Null if the locale has no compose table. */
  composeTableNew(locale: string): Handle | null;
  composeTableUnref(table: Handle): void;
  composeNew(table: Handle, flags: number): Handle;
  composeUnref(state: Handle): void;
  composeReset(state: Handle): void;
  composeFeed(state: Handle, keysym: number): number;
  composeStatus(state: Handle): number;
  composeText(state: Handle, buffer: Buffer, bytes: number): number;
}

const NO_DEFAULT_INCLUDES = 1;
const NO_ENVIRONMENT_NAMES = 2;
const LOG_CRITICAL = 10;

let loaded: Xkbcommon | null | undefined;

/** Loads the library on the first call. Null if it is not installed. */
export function xkbcommon(): Xkbcommon | null {
  if (loaded === undefined) loaded = load();
  return loaded;
}

function load(): Xkbcommon | null {
  const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi;
  let library: ReturnType<typeof koffi.load>;
  try {
    library = koffi.load('libxkbcommon.so.0');
  } catch {
    return null;
  }

  // The folders are added once the log is quiet: the library would print to stderr, and we report problems ourselves.
  const context = library.func('void *xkb_context_new(int)')(NO_DEFAULT_INCLUDES | NO_ENVIRONMENT_NAMES) as Handle;
  library.func('void xkb_context_set_log_level(void *, int)')(context, LOG_CRITICAL);
  library.func('int xkb_context_include_path_append_default(void *)')(context);

  const ruleNames = koffi.struct({ rules: 'str', model: 'str', layout: 'str', variant: 'str', options: 'str' });
  const keymapNew = library.func('xkb_keymap_new_from_names', 'void *', ['void *', koffi.pointer(ruleNames), 'int']);
  const composeTableNew = library.func('void *xkb_compose_table_new_from_locale(void *, const char *, int)');
  return {
    keymapNew: (names) => keymapNew(context, { rules: 'evdev', model: 'pc105', ...names }, 0) as Handle,
    keymapUnref: library.func('void xkb_keymap_unref(void *)'),
    stateNew: library.func('void *xkb_state_new(void *)'),
    stateUnref: library.func('void xkb_state_unref(void *)'),
    updateKey: library.func('int xkb_state_update_key(void *, uint32_t, int)'),
    keysym: library.func('uint32_t xkb_state_key_get_one_sym(void *, uint32_t)'),
    modifiers: library.func('uint32_t xkb_state_serialize_mods(void *, int)'),
    codePoint: library.func('uint32_t xkb_keysym_to_utf32(uint32_t)'),
    composeTableNew: (locale) => composeTableNew(context, locale, 0) as Handle,
    composeTableUnref: library.func('void xkb_compose_table_unref(void *)'),
    composeNew: library.func('void *xkb_compose_state_new(void *, int)'),
    composeUnref: library.func('void xkb_compose_state_unref(void *)'),
    composeReset: library.func('void xkb_compose_state_reset(void *)'),
    composeFeed: library.func('int xkb_compose_state_feed(void *, uint32_t)'),
    composeStatus: library.func('int xkb_compose_state_get_status(void *)'),
    composeText: library.func('int xkb_compose_state_get_utf8(void *, void *, size_t)'),
  };
}
