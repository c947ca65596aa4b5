// What people call the keys and buttons.
import { homedir } from 'node:os';
import { detectLayout } from '../../text/detect-layout.js';
import { isDeadKey, readKeymap } from '../../text/keymap.js';
import { usKeymap } from '../../text/us-keymap.js';
import { sentenceCase } from '../model/words.js';
import { xkbcommon } from '../../text/xkbcommon.js';

/** `name=Label` or `name=Label/Cap`. The rest are made from their names. */
const LABELS = `
  esc=Escape/Esc, backspace=Backspace/⌫, capslock=Caps Lock/Caps, space=Space, compose=Menu key/Menu
  leftctrl=Left Ctrl/Ctrl, rightctrl=Right Ctrl/RCtrl, leftshift=Left Shift/Shift, rightshift=Right Shift/RShift
  leftalt=Left Alt/Alt, rightalt=Right Alt/RAlt, leftmeta=Left Super/Super, rightmeta=Right Super/RSuper
  ctrl=Ctrl, shift=Shift, alt=Alt, meta=Super, 102nd=Extra key/<
  sysrq=Print Screen/PrtSc, scrolllock=Scroll Lock/ScrLk, numlock=Num Lock/Num, insert=Insert/Ins, delete=Delete/Del
  pageup=Page Up/PgUp, pagedown=Page Down/PgDn, up=Up arrow/↑, down=Down arrow/↓, left=Left arrow/←, right=Right arrow/→
  kpslash=Keypad ÷/÷, kpasterisk=Keypad ×/×, kpminus=Keypad −/−, kpplus=Keypad +/+, kpdot=Keypad ./., kpenter=Keypad Enter/Enter
  volumeup=Volume up/Vol +, volumedown=Volume down/Vol −, micmute=Mute microphone/Mic, playpause=Play or pause/Play
  nextsong=Next track/Next, previoussong=Previous track/Prev, stopcd=Stop playing/Stop, calc=Calculator/Calc
  brightnessup=Brightness up/Bright +, brightnessdown=Brightness down/Bright −, homepage=Home page
  BTN_LEFT=Left click/Click, BTN_RIGHT=Right click, BTN_MIDDLE=Middle click, BTN_SIDE=Back button/Back
  BTN_EXTRA=Forward button/Forward, BTN_BACK=Button “back”, BTN_FORWARD=Button “forward”, BTN_TASK=Button “task”
  SCROLL_WHEEL_UP=Wheel up, SCROLL_WHEEL_DOWN=Wheel down, SCROLL_HWHEEL_LEFT=Wheel left, SCROLL_HWHEEL_RIGHT=Wheel right
  ABS_WHEEL_CW=Ring clockwise, ABS_WHEEL_CCW=Ring anticlockwise, BTN_STYLUS=Pen button, BTN_STYLUS2=Second pen button
  PAD_SOUTH=South button/South, PAD_EAST=East button/East, PAD_WEST=West button/West, PAD_NORTH=North button/North
  PAD_L1=Left bumper/L1, PAD_R1=Right bumper/R1, PAD_L2=Left trigger/L2, PAD_R2=Right trigger/R2
  PAD_L3=Left stick click/L3, PAD_R3=Right stick click/R3, PAD_SELECT=Select button/Select, PAD_START=Start button/Start
  PAD_HOME=Home button/Home, PAD_UP=D-pad up, PAD_DOWN=D-pad down, PAD_LEFT=D-pad left, PAD_RIGHT=D-pad right`;

const KNOWN = new Map(
  LABELS.trim()
    .split(/,\s|\n\s*/)
    .map((entry) => entry.split(/[=/]/))
    .map(([name, label, cap = label]) => [name, { label, cap }]),
);

/** By keysym, from dead_grave on. */
const DEAD_KEYS = '`´^~¯˘˙¨˚˝ˇ¸˛';
const FIRST_DEAD_KEY = 0xfe50;
/** Layouts whose keyboards mostly have the wide Enter. Nearly all keyboards declare the ISO key, so that tells nothing. */
const ANSI_LAYOUTS = ['us', 'au', 'cn', 'il', 'in', 'kr', 'ph', 'pl', 'ru', 'th', 'tw', 'ua', 'vn'];

export interface KeyboardLayout {
  /** What each key types with nothing held, by code. */
  characters: Map<number, string>;
  isIso: boolean;
}

export function userLayout(): KeyboardLayout {
  const names = detectLayout(process.env, homedir());
  const xkb = xkbcommon();
  const keymap = (xkb && readKeymap(xkb, names)) ?? usKeymap();
  const characters = new Map<number, string>();
  const typed = new Map([...keymap.keysyms].map(([character, keysym]) => [keysym, character]));
  for (const [keysym, stroke] of keymap.strokes) {
    const character = (isDeadKey(keysym) ? DEAD_KEYS[keysym - FIRST_DEAD_KEY] : typed.get(keysym)) ?? '';
    if (stroke.length !== 1 || !/^[^\s\p{C}]$/u.test(character)) continue;
    // The capital of ß is two letters.
    characters.set(stroke[0], character.toUpperCase().length === 1 ? character.toUpperCase() : character);
  }
  return { characters, isIso: !ANSI_LAYOUTS.includes(names.layout) };
}

export function labelsOf(name: string): { label: string; cap: string } {
  const known = KNOWN.get(name);
  if (known !== undefined) return known;
  if (/^kp\d$/.test(name)) return { label: `Keypad ${name[2]}`, cap: name[2] };
  const words = name
    .replace(/^BTN_TRIGGER_HAPPY/, 'extra button ')
    .replace(/^BTN_/, 'button ')
    .replace(/^PAD_PADDLE/, 'paddle ')
    .replace(/^LSTICK/, 'left stick')
    .replace(/^RSTICK/, 'right stick');
  const label = sentenceCase(words);
  return { label, cap: label };
}
