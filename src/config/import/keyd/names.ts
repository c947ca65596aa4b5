import { aliasTable, kernelKey, plainKey, shiftedKeys, type Key } from '../shared/keys.js';

const OWN_NAMES = aliasTable(`
  esc=escape leftctrl=leftcontrol rightctrl=rightcontrol CODE_84=iso-level3-shift rotate_display=display
  video_next=next video_prev=prev brightness_cycle=cycle brightness_auto=auto display_off=off
  BTN_LEFT=leftmouse BTN_RIGHT=rightmouse BTN_MIDDLE=middlemouse BTN_SIDE=mouse1 BTN_EXTRA=mouse2
  BTN_BACK=mouseback BTN_FORWARD=mouseforward SCROLL_WHEEL_UP=scrollup SCROLL_WHEEL_DOWN=scrolldown
  SCROLL_HWHEEL_LEFT=scrollleft SCROLL_HWHEEL_RIGHT=scrollright`);

export const MODIFIER_LETTERS: Record<string, Key> = {
  C: 'leftctrl',
  M: 'leftmeta',
  A: 'leftalt',
  S: 'leftshift',
  G: 'rightalt',
};

/** The layers that every config has, with the keys that hold them. Each name is also an alias of its keys. */
export const MODIFIER_LAYERS = new Map<string, Key[]>([
  ['control', ['leftctrl', 'rightctrl']],
  ['shift', ['leftshift', 'rightshift']],
  ['meta', ['leftmeta', 'rightmeta']],
  ['alt', ['leftalt']],
  ['altgr', ['rightalt']],
]);

export function keyNamed(name: string): Key | undefined {
  return OWN_NAMES.get(name) ?? plainKey(name) ?? (name === name.toLowerCase() ? kernelKey(name) : undefined);
}

/** `C-A-delete` or `!`. */
export function keySequence(text: string): Key[] | undefined {
  const [, prefix, name] = /^((?:[CMASG]-)*)(.*)$/s.exec(text) as string[];
  if (name === 'noop') return [];
  const key = keyNamed(name);
  const keys = key === undefined ? shiftedKeys(name) : [key];
  return keys && [...new Set([...modifierKeys(prefix), ...keys])];
}

export const modifierKeys = (letters: string): Key[] =>
  [...letters.replaceAll('-', '')].map((letter) => MODIFIER_LETTERS[letter]);
