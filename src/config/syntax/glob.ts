import { createRequire } from 'node:module';

/** Titles are untrusted, and the cost of a pattern with several stars grows fast with their length. */
const LONGEST_TEXT = 512;

/** A test for `*`, `?`, `[abc]` and `{a,b}`, ignoring case and surrounding spaces. */
export function globMatcher(patterns: readonly string[]): (text: string) => boolean {
  const picomatch = createRequire(import.meta.url)('picomatch') as typeof import('picomatch');
  const options = {
    nocase: true,
    dot: true,
    nonegate: true,
    noextglob: true,
    noglobstar: true,
    fastpaths: false,
    windows: false,
  };
  const expressions = patterns.map((pattern) =>
    picomatch.makeRe(asFileName(pattern).replace(/\\.|[()|+^$@"]/g, escapeOnce), options),
  );
  return (text) => {
    const half = LONGEST_TEXT / 2;
    const subject = asFileName(text.length > LONGEST_TEXT ? text.slice(0, half) + text.slice(-half) : text);
    return expressions.some((expression) => expression.test(subject));
  };
}

/** The library matches paths. Here slashes and line breaks are ordinary characters, and the text may be empty. */
function asFileName(text: string): string {
  return `_${text
    .trim()
    .replaceAll('/', '\uE000')
    .replace(/[\n\r\u2028\u2029]/g, ' ')}`;
}

function escapeOnce(match: string): string {
  return match.length === 1 ? `\\${match}` : match;
}
