// A file's text with nothing tidied away, so that it can be written back byte for byte.
import { decodeText, decodeUtf32, detectEncoding } from '../../config/syntax/decode.js';
import { Refusal, UNFIT } from '../model/protocol.js';

export interface RawText {
  /** With its byte-order mark and its own line endings. */
  text: string;
  encoding: string;
}

export function readRaw(bytes: Uint8Array): RawText {
  const encoding = detectEncoding(bytes);
  const text = encoding.startsWith('utf-32')
    ? decodeUtf32(bytes, encoding === 'utf-32le')
    : encoding === 'latin1'
      ? Buffer.from(bytes).toString('latin1')
      : new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  if (!writeRaw({ text, encoding }).equals(bytes))
    throw new Refusal(UNFIT, `This file is damaged ${encoding.toUpperCase()}. Save it as UTF-8 in a text editor.`);
  return { text, encoding };
}

export function writeRaw({ text, encoding }: RawText): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'latin1') {
    if (/[\u0100-\uffff]/.test(text))
      throw new Refusal(UNFIT, 'This file is not in Unicode, and cannot hold that character. Write it as \\uXXXX.');
    return Buffer.from(text, 'latin1');
  }
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const bytes = Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0) as number).buffer);
  return encoding === 'utf-32le' ? bytes : bytes.swap32();
}

export function lineEnding(text: string): string {
  return /\r\n|\r(?!\r?\n)|\n/.exec(text)?.[0] ?? '\n';
}

/** What a strict TOML parser can read, with every character still in its place. */
export function masked(text: string): string {
  return (
    text
      .replace(/\r(?=\r\n)/g, ' ')
      .replace(/\r(?!\n)/g, '\n')
      // eslint-disable-next-line no-control-regex
      .replace(/^\uFEFF+|\x1a$/gm, (marks) => ' '.repeat(marks.length))
  );
}

/** The file with the text of the pane, which knows only "\n". A line that the user left alone keeps its bytes. */
export function withText(bytes: Uint8Array, wanted: string): Buffer {
  const { text, encoding } = readRaw(bytes);
  const mark = text.startsWith('\uFEFF') ? '\uFEFF' : '';
  const shown = linesOf(decodeText(bytes).text);
  const raw = text.slice(mark.length).match(/[^\r\n]*(?:\r\r\n|\r\n|\r|\n)|[^\r\n]+/g) ?? [];
  const lines = linesOf(wanted);
  let head = 0;
  while (head < lines.length && lines[head] === shown[head]) head++;
  const ending = lineEnding(text);
  // After the first change, lines are paired from the end.
  const unused = new Map<string, string[]>();
  for (let index = head; index < shown.length; index++) {
    if (unused.get(shown[index])?.push(raw[index]) === undefined) unused.set(shown[index], [raw[index]]);
  }
  const tail = lines
    .slice(head)
    .reverse()
    .map((line) => unused.get(line)?.pop() ?? line.replace('\n', ending));
  return writeRaw({ text: mark + [...raw.slice(0, head), ...tail.reverse()].join(''), encoding });
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
