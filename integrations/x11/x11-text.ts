// WM_NAME's old encodings. xterm, for one, sets no other title.
import { isUtf8 } from 'node:buffer';

const ESCAPE = '\x1b';
const UTF8_START = '%G';

/** Compound Text switches character set with these escapes. Each set is the upper half of the encoding beside it. */
const ENCODINGS: Record<string, string> = {
  '-A': 'latin1',
  '-B': 'iso-8859-2',
  '-C': 'iso-8859-3',
  '-D': 'iso-8859-4',
  '-L': 'iso-8859-5',
  '-G': 'iso-8859-6',
  '-F': 'iso-8859-7',
  '-H': 'iso-8859-8',
  '-M': 'iso-8859-9',
  '-V': 'iso-8859-10',
  '-T': 'tis-620',
  '-Y': 'iso-8859-13',
  '-_': 'iso-8859-14',
  '-b': 'iso-8859-15',
  ')I': 'shift_jis',
  '$(A': 'gbk',
  '$)A': 'gbk',
  '$(B': 'euc-jp',
  '$)B': 'euc-jp',
  '$(C': 'euc-kr',
  '$)C': 'euc-kr',
};

function decode(bytes: Uint8Array, encoding: string): string {
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    // An unknown set, or a Node without full ICU.
    return '\ufffd';
  }
}

/** Latin-1, Compound Text, or the UTF-8 that many programs pass off as Latin-1. */
export function legacyText(bytes: Buffer): string {
  if (!bytes.includes(ESCAPE)) return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  const [first, ...parts] = bytes.toString('latin1').split(ESCAPE);
  let lower: string | undefined;
  let upper = 'latin1';
  return (
    first +
    parts
      .map((part) => {
        const [, escape = '', text = ''] = /^([ -/]*[0-~])(.*)/s.exec(part) ?? [];
        if (escape === UTF8_START) return Buffer.from(text, 'latin1').toString();
        if (escape.includes('(')) lower = escape.startsWith('$') ? (ENCODINGS[escape] ?? escape) : undefined;
        else if (!escape.startsWith('%')) upper = ENCODINGS[escape] ?? escape;
        return text.replace(/[!-~]+|[\xa0-\xff]+/g, (run) => {
          const encoding = run < '\x80' ? lower : upper;
          return encoding === undefined
            ? run
            : decode(
                Buffer.from(run, 'latin1').map((byte) => byte | 0x80),
                encoding,
              );
        });
      })
      .join('')
  );
}
