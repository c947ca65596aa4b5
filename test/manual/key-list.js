// docs/keys.md, from the table of names that the config parser uses.
import { isOutput } from '../../dist/src/config/language/controls.js';
import * as C from '../../dist/src/keys/codes.js';
import { COMMON_WORDS } from '../../dist/src/keys/common-words.js';
import { controlCode, controlName, controlNames, shortName } from '../../dist/src/keys/names.js';
import { usKeymap } from '../../dist/src/text/us-keymap.js';

const INTRODUCTION = `<!-- Made by "npm run docs" from test/manual/key-list.js. -->
# Key names

This page lists every name that a config can use for a key or a button. The quickest way to find one is to run \`remaki monitor\` and
press the key.

- Case does not matter, and the kernel's prefix \`KEY_\` is optional, so \`esc\` and \`KEY_ESC\` are the same key. Other prefixes must be
  written: \`left\` is the arrow key, and \`BTN_LEFT\` is the mouse button.
- A name stands for a place on a US keyboard, whatever your keyboard layout types there. On a German keyboard, the key marked Z is \`y\`.
- A symbol that needs Shift has no name of its own. Send \`"shift+1"\`, or [type it as text](text.md).
- A key with no name can be given by its number, as in \`CODE_704\`.
- A digit such as \`"1"\` is that key, except where a number has another meaning. As a step of a macro it is a pause, and in
  \`DEBOUNCE_KEYS\`, \`DEBOUNCE_IGNORE\` and \`COMPOSE_KEY\` it is a key code. Write \`"KEY_1"\` there.
- Names in parentheses are other spellings of the name before them.`;

const { characters } = usKeymap();
const nameOf = (control) => shortName(controlName(control));
const named = (pattern) => (control) => pattern.test(nameOf(control));
const isPunctuation = (control) => /^[^\w\s]$/.test(characters.get(control)?.[0] ?? '');

/** A control is listed under the first section that takes it. */
const SECTIONS = [
  { title: 'Letters and digits', takes: named(/^[a-z\d]$/) },
  { title: 'Punctuation', takes: isPunctuation, format: characterTable },
  {
    title: 'Modifiers',
    note: `In a trigger, a word with no side, such as \`ctrl\`, means [either key](config.md#chords-on-either-side). In an output it means the
left one. \`meta\` is the key with the Windows or Command logo.`,
    takes: C.isModifierKey,
    format: (controls) =>
      byName(controls)
        .map((control) => `- ${spellingsOf(control)}`)
        .join('\n'),
  },
  {
    title: 'Editing and moving',
    takes: named(/^(esc|tab|enter|space|backspace|insert|delete|home|end|page(up|down)|up|down|left|right)$/),
  },
  { title: 'Function keys', takes: named(/^f\d+$/) },
  {
    title: 'Locks and other standard keys',
    note: '`sysrq` is the Print Screen key, `compose` is the Menu key, and `102nd` is the extra key beside Left Shift on an ISO keyboard.',
    takes: named(/^((caps|num|scroll)lock|sysrq|pause|compose|102nd)$/),
  },
  { title: 'The keypad', takes: named(/^kp/) },
  {
    title: 'Sound, media and brightness',
    takes: named(/^((mic)?mute|(volume|brightness)(up|down)|playpause|(next|previous)song|stopcd|rewind|fastforward)$/),
  },
  {
    title: 'Mouse buttons and wheels',
    note: 'On most mice, the back button is `BTN_SIDE` and the forward button is `BTN_EXTRA`.',
    takes: (control) => C.isMouseButton(control) || C.isWheel(control),
  },
  {
    title: 'Gamepads',
    note: 'The `PAD_` names mean the [same place on every pad](controllers.md#buttons-by-their-place).',
    takes: named(/^(PAD|[LR]STICK)_/),
  },
  {
    title: "The kernel's names for gamepad and joystick buttons",
    note: 'Which button has which of these names depends on the driver.',
    takes: C.isGamepadButton,
  },
  { title: 'Tablets and other buttons', takes: named(/^(BTN|ABS)_/) },
  { title: 'All other keys', takes: () => true },
];

const allNames = [...controlNames().map(shortName), ...COMMON_WORDS.keys()];

function spellingsOf(control) {
  const others = allNames.filter((name) => controlCode(name) === control && name !== nameOf(control));
  const remarks = [...others.map((name) => `\`${name}\``), ...(isOutput(control) ? [] : ['an input only'])];
  return `\`${nameOf(control)}\`${remarks.length > 0 ? ` (${remarks.join(', ')})` : ''}`;
}

function characterTable(controls) {
  const rows = controls.map((control) => {
    const marks = characters.get(control).map((character) => `\\${character}`);
    return `| ${marks.join(' ')} | ${spellingsOf(control)} |`;
  });
  return ['| Key | Name |', '|---|---|', ...rows].join('\n');
}

function byName(controls) {
  return controls.toSorted((a, b) => nameOf(a).localeCompare(nameOf(b), 'en', { numeric: true }));
}

function paragraph(controls) {
  return `${byName(controls).map(spellingsOf).join(', ')} `.replace(/(.{1,130}) /g, '$1\n').trimEnd();
}

export function keyList() {
  const controls = [...new Set(controlNames().map(controlCode))];
  const sections = SECTIONS.flatMap((section) => {
    const { title, note = [], format = paragraph } = section;
    const own = controls.filter((control) => SECTIONS.find(({ takes }) => takes(control)) === section);
    return [`## ${title}`, note, format(own)].flat();
  });
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
