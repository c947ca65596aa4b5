// What to do about broken TOML. The parser says where it gave up, which is often past the cause.
import { parseDuration } from '../../common/duration.js';
import { INVISIBLE } from './lookalikes.js';

export interface TomlFailure {
  /** The parser's own words. */
  reason: string;
  source: string;
  column: number;
  /** The value began on an earlier line. */
  beganEarlier: boolean;
}

const CURLY_QUOTE = /[“”‘’„‚«»″]/;
const STRING_OR_COMMENT = /"(?:\\.|[^"\\])*"|'[^']*'|#.*/g;
const SOUND_VALUE = /^(true|false|[-+]?(\d[\d_]*(\.\d+)?(e[-+]?\d+)?|0x[\da-f]+))$/;
/** Longer lines are not written by hand. */
const LONGEST_LINE = 2000;

export function tomlCure({ reason, source: whole, column, beganEarlier }: TomlFailure): string {
  const found = whole.charAt(column - 1);
  const source = whole.slice(0, LONGEST_LINE);
  // The same columns, with nothing left of what strings and comments hold.
  const code = source.replace(STRING_OR_COMMENT, (token) => (token[0] === '#' ? ' ' : '"').repeat(token.length));
  if (reason.includes('redefine'))
    return 'A name or section may stand once only. Remove one of the two, or merge them.';
  if (/^\s*(```|~~~)/.test(source))
    return 'This is a Markdown fence. Remove this line, and its twin around the config.';
  if (/^(<{7}|={7}|>{7})/.test(source))
    return 'This is left from a merge conflict. Keep one side, and remove the marks.';
  if (/^\s*(\w+-)*[;'/\\[\],.`=-]\s*=\s/.test(source))
    return 'Write the name of the key, such as semicolon or slash. remaki monitor shows it.';
  if (/^\s*(\/\/|\/\*|;|--\s)/.test(source) || /^(\/\/|\/\*|;)/.test(code.slice(column - 1)))
    return 'Start a comment with #.';
  // A curly quote that closes a string is inside it, as far as the parser knows.
  if (CURLY_QUOTE.test(code) || /["'][^"']*[“”‘’]\s*[,\]}]/.test(source.slice(0, column)))
    return 'Replace the curly quotes with straight ones: "esc".';
  if (INVISIBLE.test(found)) return 'There is an invisible character here. Delete it, and type a plain space.';
  if (/[‐-―−]/.test(found)) return 'Replace the long dash with a plain hyphen.';
  if (/[！-～]/.test(found)) return `Replace the full-width ${found} with a plain ${found.normalize('NFKC')}.`;
  if (/escape/i.test(reason)) return "Double the backslash, or use 'single quotes', in which it has no meaning.";
  if (!beganEarlier && /^\s*[^"'=#[]*[+<>][^=]*=/.test(source))
    return 'Put a trigger with +, < or > in quotes: "j+k" = "esc".';
  if (/[\w"]\s*:$/.test(code.slice(0, column)) && !/=\s*[^\s{"]+$/.test(code.slice(0, column)))
    return 'Put = between a name and its value, not a colon.';
  if (!beganEarlier && found === ',' && /^\s*$/.test(code.slice(column)) && !/[[{]/.test(code))
    return 'Remove the comma at the end of the line.';
  // With no bracket, all the rest of the line was meant as one value.
  const [, rest] = /^[^=]+=\s*([a-z][^"[{]*,[^"[{]*)$/i.exec(code) ?? [];
  if (!beganEarlier && rest !== undefined) return `Put text in quotes: "${rest.trim()}".`;
  const bare = reason.startsWith('Unterminated string') ? undefined : bareValueCure(code, column, beganEarlier);
  if (bare !== undefined) return bare;
  if (beganEarlier) return 'Look for a missing ], }, comma or quote between there and here.';
  if (reason.startsWith('Unterminated')) return 'Add the closing quote or bracket.';
  if (code[column - 2] === '"' && /\w/.test(found))
    return "Put text that has quotes of its own in 'single quotes', or write \\\" for each inner one.";
  if (/[[{]/.test(code.slice(code.indexOf('=') + 1)) && code.includes('=')) {
    if (found === '') return 'Add the closing bracket.';
    if (/["\w]/.test(found) && /["\w\]}]\s+$/.test(code.slice(0, column - 1))) return 'Put a comma between the items.';
  } else if (found === ',') {
    return 'Put several values in brackets: a = ["ctrl", "c"].';
  }
  if (/^\s*[\w-]+( +[\w-]+)+\s*=/.test(code))
    return 'A name has no spaces. Join the keys of a chord with dashes: ctrl-c.';
  if (source.trimStart().startsWith('[')) return 'A section name stands alone on its line, in brackets: [remap].';
  return 'Write NAME = VALUE with text in quotes and commas between items: a = ["ctrl", "b"].';
}

/** For a value with no quotes at the place of the failure. */
function bareValueCure(code: string, column: number, beganEarlier: boolean): string | undefined {
  if (!beganEarlier && !code.slice(0, column).includes('=')) return undefined;
  const reaches = ({ index, 0: text }: RegExpExecArray): boolean => index < column && column <= index + text.length + 2;
  const withComma = [...code.matchAll(/(?<==\s{0,9})-?\d+,\d+(\s?[a-z]+\b)?/g)].find(reaches);
  if (withComma !== undefined) {
    const isThousands = /^[1-9]\d*,\d00\b/.test(withComma[0]);
    const mended = withComma[0].replace(',', isThousands ? '' : '.');
    const rule = isThousands ? 'Write no comma between thousands' : 'Write decimals with a point';
    return `${rule}: ${withComma[1] ? `"${mended}"` : mended}.`;
  }
  const match = [...code.matchAll(/(?<=^|[=,[])([^=,[\]{}"]+)(?=$|[,\]}])/g)].find(reaches);
  const word = match?.[0].trim() ?? '';
  if (word === '' || SOUND_VALUE.test(word)) return undefined;
  if (/^(true|yes|on)$/i.test(word)) return 'Write true, in lower case.';
  if (/^(false|no|off)$/i.test(word)) return 'Write false, in lower case.';
  if (/^(null|nil|none)$/i.test(word)) return 'Write [] for a key that does nothing, or leave the line out.';
  if (/^-?\.\d+$/.test(word)) return `Put a zero before the point: ${word.replace('.', '0.')}.`;
  if (/^0\d+$/.test(word)) return `Leave out the leading zero: ${Number(word)}.`;
  const ms = parseDuration(word);
  if (ms >= 0) return `Put a time with a unit in quotes, "${word}", or write the milliseconds alone: ${ms}.`;
  return `Put text in quotes: "${word.slice(0, 60)}".`;
}
