// Shell commands, and those that surely mean something else.
import { KEY_COMPOSE } from '../../keys/codes.js';
import { controlCode } from '../../keys/names.js';
import { Problem, type Warner } from '../syntax/diagnostics.js';
import { invisibleIn, RETYPE_IT } from '../syntax/lookalikes.js';
import { describeValue, listOf, textValue, type ValueKind } from '../syntax/values.js';

/** Alone, these do nothing that a key would be bound for. */
const NEEDS_ARGUMENTS =
  /^(notify-send|dunstify|xdg-open|gtk-launch|(ba|z|da|fi)?sh|python3?|node|env|sudo|echo|touch|sleep|kill(all)?|pkill|flatpak|gsettings|gdbus|qdbus6?|dbus-send|[xy]dotool|wtype|wl-copy|amixer|pamixer|mpc|bspc|niri|remaki|\w+-?(ctl|msg))$/;
/** An option, an amount, a URL, a document or a sentence. */
const ARGUMENT =
  /^([-+@%]|\d+%?[-+]?$|[A-Z][a-z]+,? [A-Za-z]|\w+:\/\/|[\w./~-]+\.(txt|md|pdf|html?|png|jpe?g|mp[34]|wav|og[ag]|com|org|net)$)/;
const MEDIA_KEY = /^(playpause|(next|previous)song|brightness(up|down)|micmute|f\d+)$/i;

const command: ValueKind<string> = {
  schema: textValue.schema,
  read(value, name, warner) {
    const text = textValue.read(value, name);
    if (text.includes('\0')) throw new Problem('a command cannot hold a NUL character', 'Remove the \\u0000.');
    if (warner !== undefined) warnOfCommand(text, warner);
    return text;
  },
};

const commands = listOf(command);

export const commandList: ValueKind<string[]> = {
  schema: commands.schema,
  read(value, name, warner) {
    const list = commands.read(value, name, warner);
    if (isSplitCommand(list))
      warner?.warn(
        `this list runs ${list.length} separate commands, not one with arguments`,
        `Write the whole command as one text: ${JSON.stringify(list.map(asShellWord).join(' ').slice(0, 200))}.`,
      );
    return list;
  },
};

function isSplitCommand([program, ...rest]: string[]): boolean {
  if (rest.length === 0 || !/^\S+$/.test(program)) return false;
  return NEEDS_ARGUMENTS.test(program.replace(/^.*\//, '')) || rest.some((word) => ARGUMENT.test(word));
}

function asShellWord(word: string): string {
  return /^[\w@%+=:,./~-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function warnOfCommand(text: string, warner: Warner): void {
  const trimmed = text.trim();
  // Inside the shell's quotes, any character may be meant.
  const unquoted = text.replace(/"(?:\\.|[^"\\])*"|'[^']*'/g, '""');
  const invisible = invisibleIn(unquoted);
  if (invisible !== undefined)
    warner.warn(`this command has ${invisible}, which the shell takes for a letter`, RETYPE_IT);
  else if (/(^|\s)[“„‘]/.test(unquoted))
    warner.warn('the shell takes curly quotes for letters', 'Replace them with straight ones.');
  else if (/\s[‐-―−]-?[a-z]/i.test(unquoted))
    warner.warn('an option in this command starts with a long dash', 'Replace it with - or --.');
  else if (/^(CURSOR|SCROLL)_(UP|DOWN|LEFT|RIGHT)$/i.test(trimmed))
    warner.warn(`${trimmed} is a movement, but here it is run as a command`, 'Move this binding under [movements].');
  else if (namesKeys(trimmed))
    warner.warn(
      `${describeValue(trimmed)} names a key, but here it is run as a command`,
      'To send the key, bind it as plain text under [remap].',
    );
}

/** `mail` and `calc` are programs as well as keys, so a lone short name counts only if any keyboard has it. */
function namesKeys(text: string): boolean {
  if (/^(KEY|BTN|PAD)_[A-Z\d_+-]+$/.test(text)) return true;
  const codes = text.split(/[-+]/).map((name) => controlCode(name.trim()) ?? NaN);
  if (text.length === 1 || codes.some(Number.isNaN)) return false;
  return /[_+]/.test(text) || MEDIA_KEY.test(text) || codes.every((code) => code <= KEY_COMPOSE);
}
