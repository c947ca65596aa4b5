// What people call keys, beside the kernel's names. No word here may be a kernel name without its KEY_.

/** Each names a modifier on no particular side. `KEY_LEFT` or `KEY_RIGHT` goes before what it stands for. */
export const SIDELESS_WORDS = new Map(
  Object.entries({
    ctrl: 'CTRL',
    control: 'CTRL',
    shift: 'SHIFT',
    alt: 'ALT',
    meta: 'META',
    super: 'META',
    win: 'META',
    cmd: 'META',
  }),
);

export const COMMON_WORDS = new Map([
  ...[...SIDELESS_WORDS].flatMap(([word, stem]): [string, string][] => [
    [word, `KEY_LEFT${stem}`],
    [`l${word}`, `KEY_LEFT${stem}`],
    [`r${word}`, `KEY_RIGHT${stem}`],
  ]),
  ...Object.entries({
    altgr: 'KEY_RIGHTALT',
    escape: 'KEY_ESC',
    return: 'KEY_ENTER',
    caps: 'KEY_CAPSLOCK',
    bksp: 'KEY_BACKSPACE',
    del: 'KEY_DELETE',
    ins: 'KEY_INSERT',
    pgup: 'KEY_PAGEUP',
    pgdn: 'KEY_PAGEDOWN',
    pgdown: 'KEY_PAGEDOWN',
    printscreen: 'KEY_SYSRQ',
    prtsc: 'KEY_SYSRQ',
    period: 'KEY_DOT',
    quote: 'KEY_APOSTROPHE',
    backtick: 'KEY_GRAVE',
    equals: 'KEY_EQUAL',
    leftbracket: 'KEY_LEFTBRACE',
    rightbracket: 'KEY_RIGHTBRACE',
  }),
]);
