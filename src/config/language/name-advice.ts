// What to say of key names that are wrong, or that are right but surely not what was meant.
import { didYouMean, nearest } from '../../common/suggest.js';
import * as C from '../../keys/codes.js';
import { SIDELESS_WORDS } from '../../keys/common-words.js';
import { controlCode, controlName, eitherSide, eventCode, shortName, spelledLike } from '../../keys/names.js';
import { Problem, type Warner } from '../syntax/diagnostics.js';
import { invisibleIn, RETYPE_IT } from '../syntax/lookalikes.js';
import { describeValue } from '../syntax/values.js';

/** The keys that type on a US keyboard, with and without Shift, from the code of each row's first key. */
const ROWS: [code: number, plain: string, shifted: string][] = [
  [2, '1234567890-=', '!@#$%^&*()_+'],
  [16, 'qwertyuiop[]', 'QWERTYUIOP{}'],
  [30, "asdfghjkl;'`", 'ASDFGHJKL:"~'],
  [43, '\\zxcvbnm,./', '|ZXCVBNM<>?'],
  [57, ' ', ''],
];
const SHORTHAND: Partial<Record<string, string>> = { C: 'ctrl', S: 'shift', A: 'alt', M: 'alt' };
const POINTER_WORDS: [RegExp, string][] = [
  [/^(click|l(eft)?_?(click|mouse|button)|mouse_?(1|left)|lmb)$/, 'BTN_LEFT'],
  [/^(r(ight)?_?(click|mouse|button)|mouse_?(2|right)|rmb)$/, 'BTN_RIGHT'],
  [/^(m(iddle)?_?(click|mouse|button)|mouse_?(3|middle)|mmb)$/, 'BTN_MIDDLE'],
  [/^(mouse|scroll)?_?wheel_?up$/, 'SCROLL_WHEEL_UP'],
  [/^(mouse|scroll)?_?wheel_?down$/, 'SCROLL_WHEEL_DOWN'],
];
/** What is printed on the buttons of Xbox, PlayStation and Nintendo pads. */
const PAD_LABELS: [RegExp, string][] = [
  [/^PAD_(LB|L)$/, 'PAD_L1'],
  [/^PAD_(RB|R)$/, 'PAD_R1'],
  [/^PAD_(LT|ZL)$/, 'PAD_L2'],
  [/^PAD_(RT|ZR)$/, 'PAD_R2'],
  [/^PAD_LS$/, 'PAD_L3'],
  [/^PAD_RS$/, 'PAD_R3'],
  [/^PAD_(BACK|VIEW|SHARE|MINUS)$/, 'PAD_SELECT'],
  [/^PAD_(MENU|OPTIONS|PLUS)$/, 'PAD_START'],
  [/^PAD_(GUIDE|MODE|PS|XBOX)$/, 'PAD_HOME'],
];
const AS_COMMAND = 'To run a command, bind it under [commands] or write { run = "…" }.';

export function unknownName(name: string, candidates: () => string[]): never {
  if (name === '')
    throw new Problem(
      'a key name is missing',
      'Join names with single dashes, as in ctrl-c. The keys for - and , are called minus and comma, and + is shift-equal.',
    );
  throw new Problem(`there is no key called ${name}`, () => {
    const invisible = invisibleIn(name);
    if (invisible !== undefined) return `It has ${invisible} in it. ${RETYPE_IT}`;
    if (/^(CURSOR|SCROLL)_(UP|DOWN|LEFT|RIGHT)$/i.test(name))
      return `That is a movement: bind it in [movements], or write { move = "${name}" }.`;
    if (/^CODE_/i.test(name)) return `Numeric codes run from CODE_1 to CODE_${C.KEY_MAX}.`;
    if (/^(\d+|0x[\da-f]+)$/i.test(name)) return `Write a key code as CODE_${name}.`;
    if (eventCode(name)?.type === C.EV_ABS)
      return `That is an axis. Bind a stick direction such as LSTICK_UP, or a threshold: "${name}>50%".`;
    if ([...name].length === 1) return characterCure(name);
    if (/^\^[a-z]$/i.test(name)) return `Write ctrl-${name[1].toLowerCase()}.`;
    if (/^PAD_([ABXY]|CROSS|CIRCLE|SQUARE|TRIANGLE)$/i.test(name))
      return 'The face buttons are named by their place: PAD_SOUTH, PAD_EAST, PAD_WEST and PAD_NORTH.';
    const button = PAD_LABELS.find(([labels]) => labels.test(name.toUpperCase()));
    if (button !== undefined) return `Did you mean ${button[1]}?`;
    // X11 writes Control_L and XF86AudioMute.
    const plain = name.replace(/^XF86(Audio|Mon)?|[ _](?![LR]$)/g, '').replace(/^(\w+)_([LR])$/, '$2$1');
    if (controlCode(plain) !== undefined && !name.startsWith('KEY_')) return `Did you mean ${plain.toLowerCase()}?`;
    const pointer = POINTER_WORDS.find(([words]) => words.test(shortName(name).toLowerCase()));
    if (pointer !== undefined) return `Did you mean ${pointer[1]}?`;
    return (
      didYouMean(name, spelledLike(name, candidates())) ?? 'remaki monitor shows the name of each key that you press.'
    );
  });
}

function characterCure(character: string): string {
  const asText = `To type it in any layout, write { text = ${JSON.stringify(character)} }.`;
  for (const [first, ...levels] of ROWS) {
    const level = levels.findIndex((row) => row.includes(character));
    if (level < 0) continue;
    const name = shortName(controlName(first + levels[level].indexOf(character)));
    return `On a US keyboard that is ${level === 0 ? name : `shift-${name}`}. ${asText}`;
  }
  return `Keys are named by their place on a US keyboard, as remaki monitor shows. ${asText}`;
}

/** `C-c` is how Emacs, keyd and xremap write Control+C. It would otherwise pass as two letters. */
export function refuseShorthand(text: string): void {
  const parts = text
    .trim()
    .replace(/^<(.*)>$/, '$1')
    .split('-');
  const key = parts.pop() as string;
  if (key === '') return;
  const letters = parts.filter((part) => eitherSide(part) === undefined);
  // `a-b` and `S-D` are likely to be the letters.
  const isShorthand = (letter: string): boolean =>
    /^[cm]$/i.test(letter) || (/^[SA]$/.test(letter) && !/^[A-Z]$/.test(key));
  if (!letters.every((letter) => /^[csam]$/i.test(letter)) || !letters.some(isShorthand)) return;
  const meant = [...parts.map((part) => SHORTHAND[part.toUpperCase()] ?? part), key].join('-').toLowerCase();
  const meta = letters.some((letter) => /m/i.test(letter)) ? ' If M is the Windows key, write meta for it.' : '';
  throw new Problem(
    `${describeValue(text)} abbreviates its modifiers, and remaki spells them out`,
    `Write ${meant}.${meta} For the letter key itself, write KEY_${letters[0].toUpperCase()}.`,
  );
}

/** A better account of an output that failed, if it is a command or a sentence rather than misspelt keys. */
export function notKeys(text: string, { cure }: Problem): Problem | undefined {
  const isKey = (word: string): boolean => controlCode(word) !== undefined;
  const names = text.split(/[-+,]/).map((name) => name.trim());
  const words = names.flatMap((name) => name.split(/\s+/));
  if (names.every((name) => isKey(name.replaceAll(' ', '')))) return undefined;
  if (words.length > names.length && words.every(isKey))
    return new Problem(
      `${describeValue(text)} has spaces between its keys`,
      `Write ${describeValue(words.join('+'))} to hold them together, or { macro = […] } to tap them in turn.`,
    );
  if (/^[A-Z]+_/i.test(words[0])) return undefined;
  const isChord = (): boolean => nearest(names[0].replace(/^(left|right)/i, ''), SIDELESS_WORDS.keys()).length > 0;
  const isProse = words.length > names.length ? !isChord() : /[a-z][/.@]\w|^[~.]?\/\w/.test(text);
  if (isProse || (/^[a-z][a-z\d]+(-[a-z\d]+)+$/.test(text) && !isKey(names[0]) && !isChord()))
    return new Problem(`${describeValue(text)} is not a key name`, `${AS_COMMAND} To type it, write { text = "…" }.`);
  // A lone word may be a misspelt key or a program.
  if (/^[a-z][a-z\d]{2,}$/.test(text) && !isKey(text))
    return new Problem(
      `there is no key called ${text}`,
      () => `${typeof cure === 'string' ? cure : cure()} ${AS_COMMAND}`,
    );
  return undefined;
}

/** The kernel's KEY_SCROLLUP is a rare key that applications ignore. */
export function warnOfWheelKeys(text: string, warner: Warner | undefined): void {
  for (const [name, way] of text.matchAll(/\b(?:KEY_)?SCROLL(UP|DOWN)\b/gi))
    warner?.warn(
      `${name} is a rare keyboard key, not the wheel`,
      `The wheel is SCROLL_WHEEL_${way.toUpperCase()}. If you do mean the key, write CODE_${controlCode(name)}.`,
    );
}

/** A modifier is silent while held, which does not suit a key that is typed or dragged with. */
export function warnOfModifiers(modifiers: readonly number[], warner: Warner | undefined): void {
  for (const code of modifiers) {
    const name = controlName(code);
    const asLayer = `${shortName(name)} = { tap = "${shortName(name)}", hold = { layer = "…" } }`;
    if (ROWS.some(([first, { length }]) => code >= first && code < first + length))
      warner?.warn(
        `${name} is a modifier here, so it is lost whenever you roll from it into the next key`,
        `Give it a layer instead: ${asLayer}. For keys that go down together, write a combo: "j+k".`,
      );
    else if (code === C.BTN_LEFT)
      warner?.warn(
        `${name} is a modifier here, so it clicks only when released, and cannot drag`,
        'Hold another button instead, such as BTN_SIDE.',
      );
  }
}
