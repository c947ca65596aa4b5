/** Joins words into a command that a POSIX shell splits into exactly those words. */
export const shellWords = (...words) => words.map((word) => `'${String(word).replaceAll("'", "'\\''")}'`).join(' ');
