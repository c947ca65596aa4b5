// Reads key events as an application does: through the real libxkbcommon and its compose table. Only the handling of
// Ctrl+Shift+U, which belongs to GTK and IBus, is imitated.
import koffi from 'koffi';

const NO_SYMBOL = 0;
const MODS_EFFECTIVE = 8;
const [COMPOSING, COMPOSED, CANCELLED] = [1, 2, 3];

function load() {
  try {
    return koffi.load('libxkbcommon.so.0');
  } catch {
    return undefined;
  }
}

const library = load();
export const xkbUnavailable = library
  ? undefined
  : 'needs libxkbcommon (apt-get install libxkbcommon0 xkb-data libx11-data)';

const declared = new Map();
function call(prototype, ...values) {
  if (!declared.has(prototype)) declared.set(prototype, library.func(prototype));
  return declared.get(prototype)(...values);
}

koffi.struct('TestRuleNames', { rules: 'str', model: 'str', layout: 'str', variant: 'str', options: 'str' });
const context = library && call('void *xkb_context_new(int)', 2);
const composeTable =
  library && call('void *xkb_compose_table_new_from_locale(void *, str, int)', context, 'en_US.UTF-8', 0);

export class XkbDesktop {
  /** What was typed. A shortcut shows as `<Control+a>`. */
  text = '';
  #hexDigits = null;

  constructor(layout, options = '') {
    const keymap = call(
      'void *xkb_keymap_new_from_names(void *, TestRuleNames *, int)',
      context,
      { rules: 'evdev', model: 'pc105', layout, variant: '', options },
      0,
    );
    this.state = call('void *xkb_state_new(void *)', keymap);
    this.compose = call('void *xkb_compose_state_new(void *, int)', composeTable, 0);
  }

  isActive(modifier) {
    return call('int xkb_state_mod_name_is_active(void *, str, int)', this.state, modifier, MODS_EFFECTIVE) === 1;
  }

  key(code, value) {
    if (value === 1) this.#press(call('uint32_t xkb_state_key_get_one_sym(void *, uint32_t)', this.state, code + 8));
    call('int xkb_state_update_key(void *, uint32_t, int)', this.state, code + 8, value);
  }

  #press(keysym) {
    if (keysym === NO_SYMBOL) return;
    const isAccepted = call('int xkb_compose_state_feed(void *, uint32_t)', this.compose, keysym) === 1;
    const status = call('int xkb_compose_state_get_status(void *)', this.compose);
    if (!isAccepted || status === COMPOSING) return;
    if (status === CANCELLED) return void (this.text += '<cancelled>');
    const buffer = Buffer.alloc(64);
    const bytes =
      status === COMPOSED
        ? call('int xkb_compose_state_get_utf8(void *, void *, size_t)', this.compose, buffer, buffer.length)
        : call('int xkb_keysym_to_utf8(uint32_t, void *, size_t)', keysym, buffer, buffer.length) - 1;
    this.#type(buffer.toString('utf8', 0, Math.max(bytes, 0)).replace('\r', '\n'));
  }

  #type(character) {
    const shortcut = ['Control', 'Mod1', 'Mod4'].filter((modifier) => this.isActive(modifier)).join('+');
    if (shortcut === 'Control' && character === 'U') {
      this.#hexDigits = '';
    } else if (shortcut !== '') {
      this.text += `<${shortcut}+${character}>`;
    } else if (this.#hexDigits === null) {
      this.text += character;
    } else if (character !== ' ') {
      this.#hexDigits += character;
    } else {
      this.text += String.fromCodePoint(Number(`0x${this.#hexDigits}`));
      this.#hexDigits = null;
    }
  }
}
