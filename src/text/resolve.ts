// Turns text into key strokes when a config loads. Importing this file loads no native code.
import { sessionUser } from '../session/user.js';
import { detectLayout } from './detect-layout.js';
import { readKeymap, type Keymap, type ModifierRoles } from './keymap.js';
import { Speller, type TypedCharacter } from './speller.js';
import { US_ROLES, usKeymap } from './us-keymap.js';
import { xkbcommon, type RuleNames } from './xkbcommon.js';

export interface TextSettings {
  /** `de` or `de(nodeadkeys)`. Empty to detect it. */
  layout: string;
  unicodeInput: 'ctrl-shift-u' | 'compose';
  composeKey: number;
}

export interface TextProblem {
  severity: 'error' | 'warning';
  message: string;
  cure: string;
}

export interface ResolvedText {
  characters: TypedCharacter[];
  problems: TextProblem[];
}

const US: RuleNames = { layout: 'us', variant: '', options: '' };
const LAYOUT_AND_VARIANT = /^([\w-]+)(?:\(([\w-]*)\))?$/;
const CONTROL_CHARACTER = /(?![\t\r])[\p{Cc}\p{Cs}]/u;

const spellers = new Map<string, Speller | null>();
let home: string | undefined;

export function resolveText(text: string, settings: TextSettings): ResolvedText {
  const problems: TextProblem[] = [];
  const speller = chooseSpeller(settings.layout, problems);
  if (speller === null) return { characters: [], problems };

  const characters: TypedCharacter[] = [];
  const spelled = new Map<string, TypedCharacter | undefined>();
  // The Enter key gives a carriage return.
  for (const character of text.replace(/\r?\n/g, '\r')) {
    if (!spelled.has(character)) spelled.set(character, spell(character, speller, settings, problems));
    const typed = spelled.get(character);
    if (typed !== undefined) characters.push(typed);
  }
  return { characters, problems };
}

/** Why text cannot be typed in this layout, if it cannot. */
export function layoutError(layout: string): TextProblem | undefined {
  const problems: TextProblem[] = [];
  chooseSpeller(layout, problems);
  return problems.find(({ severity }) => severity === 'error');
}

export function keymapOf(layout: string): Keymap {
  return chooseSpeller(layout, [])?.keymap ?? usKeymap();
}

/** Every config asks this, so the plain US layout is answered without loading the library. */
export function modifierRoles(layout: string): ModifierRoles {
  const { names } = wantedLayout(layout);
  return JSON.stringify(names) === JSON.stringify(US) ? US_ROLES : keymapOf(layout).roles;
}

function spell(
  character: string,
  speller: Speller,
  settings: TextSettings,
  problems: TextProblem[],
): TypedCharacter | undefined {
  const codePoint = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
  const refuse = (message: string, cure: string): undefined => void problems.push({ severity: 'error', message, cure });
  if (CONTROL_CHARACTER.test(character)) {
    return refuse(
      `the control character ${codePoint} cannot be typed`,
      'Send its key in a macro, as in { macro = [{ text = "a" }, "KEY_ESC"] }.',
    );
  }
  const typed = speller.byKey(character) ?? speller.byDeadKeys(character);
  if (typed !== undefined) return typed;

  const lacking = `the keyboard layout has no key for ${/\p{C}/u.test(character) ? codePoint : `"${character}" (${codePoint})`}`;
  return settings.unicodeInput === 'compose'
    ? (speller.byCompose(character, settings.composeKey) ??
        refuse(
          `${lacking}, and no compose sequence gives it`,
          'Add one to ~/.XCompose, or set UNICODE_INPUT = "ctrl-shift-u".',
        ))
    : (speller.byCodePoint(character) ??
        refuse(
          `${lacking}, nor the keys to enter it after Ctrl+Shift+U`,
          'Set XKB_LAYOUT to a layout that has it, or UNICODE_INPUT = "compose".',
        ));
}

function wantedLayout(setting: string): { names: RuleNames | null; origin: string } {
  home ??= sessionUser().home;
  const user = detectLayout(process.env, home);
  // The desktop's options move Control, AltGr and Caps Lock in whatever layout it has.
  return { names: parseLayout(setting || user.layout, setting ? '' : user.variant, user.options), origin: user.origin };
}

function chooseSpeller(setting: string, problems: TextProblem[]): Speller | null {
  const { names, origin } = wantedLayout(setting);
  const chosen = names && spellerFor(names);
  if (chosen) return chosen;

  const us = spellerFor(US);
  if (us === null) {
    problems.push({
      severity: 'warning',
      message: 'libxkbcommon or its layouts are not installed, so text is typed for the US layout',
      cure: 'Install libxkbcommon and xkeyboard-config (on Debian: libxkbcommon0 and xkb-data).',
    });
    return new Speller(usKeymap(), null);
  }
  const cure =
    'Set XKB_LAYOUT to one layout, such as "de" or "de(nodeadkeys)". `localectl list-x11-keymap-layouts` lists them.';
  if (setting !== '') {
    problems.push({
      severity: 'error',
      message: `XKB_LAYOUT = ${JSON.stringify(setting)} is not an installed keyboard layout`,
      cure,
    });
    return null;
  }
  problems.push({
    severity: 'warning',
    message: `the keyboard layout in ${origin} is not installed, so text is typed for the US layout`,
    cure,
  });
  return us;
}

function parseLayout(text: string, variant: string, options: string): RuleNames | null {
  const match = LAYOUT_AND_VARIANT.exec(text);
  return match && { layout: match[1], variant: match[2] ?? variant, options };
}

function spellerFor(names: RuleNames): Speller | null {
  const key = JSON.stringify(names);
  if (!spellers.has(key)) {
    const xkb = xkbcommon();
    const keymap = xkb && readKeymap(xkb, names);
    spellers.set(key, keymap && new Speller(keymap, xkb));
  }
  return spellers.get(key) ?? null;
}
