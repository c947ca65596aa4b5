/** Untrusted text (titles, device names, lines of a file) with nothing left that could steer a terminal or forge a log line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (character) =>
    character === '\t' ? ' ' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** For a command that the user is to paste. */
export const shellWord = (word: string): string =>
  /^[\w@/.-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
