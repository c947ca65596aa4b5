import { createRequire } from 'node:module';

const OPTIONS = {
  nocase: true,
  dot: true,
  nonegate: true,
  noextglob: true,
  noglobstar: true,
  fastpaths: false,
  windows: false,
};

/** What picomatch makes of `*`. */
const STAR = '[^/]*?';
/** In its expression: a star, a look-ahead, the marks of a group, or one character, escape or class. */
const TOKEN = /\[\^\/\]\*\?|\(\?=\.\)|\(\?!\\\.\{0,1\}\(\?:\\\/\|\$\)\)|\(\?:|\\.|\[(?:\\.|[^\\\]])*\]|./gs;

type Choice = typeof STAR | '(' | '|' | ')';
/** An expression stands for all that lies between two choices, and so can match in one way only. */
type Part = Choice | RegExp;

/** A test for `*`, `?`, `[abc]` and `{a,b}`, ignoring case and surrounding spaces. Its time is linear in the text. */
export function globMatcher(patterns: readonly string[]): (text: string) => boolean {
  // These cannot be wrong, so they wait for their first use. The built-in default has dozens, which only a pad needs.
  let globs = patterns.every((pattern) => /^[\w*.-][\w*. -]{0,99}$/.test(pattern)) ? undefined : patterns.map(compile);
  return (text) => {
    const subject = asFileName(text);
    return (globs ??= patterns.map(compile)).some((parts) => matches(parts, subject));
  };
}

function compile(pattern: string): Part[] {
  const picomatch = createRequire(import.meta.url)('picomatch') as typeof import('picomatch');
  return cutAtChoices(picomatch.makeRe(asFileName(pattern).replace(/\\.|[()|+^$@"]/g, escapeOnce), OPTIONS).source);
}

function cutAtChoices(source: string): Part[] {
  const parts: Part[] = [];
  let plain = '';
  for (const [token] of source.matchAll(TOKEN)) {
    const mark = token === '(?:' ? '(' : token;
    if (mark === STAR || mark === '(' || mark === '|' || mark === ')') {
      parts.push(new RegExp(plain, 'iy'), mark);
      plain = '';
    } else plain += token;
  }
  return [...parts, new RegExp(plain, 'iy')];
}

/**
 * Run whole, the expression would try its choices one by one, and a web page could pick a title that takes hours.
 * This follows them all at once, as the set of places in the text that the parts so far can reach.
 */
function matches(parts: readonly Part[], text: string): boolean {
  const groups: { starts: number[]; ends: Set<number> }[] = [];
  let places = [0];
  for (const part of parts) {
    if (part instanceof RegExp) places = placesAfter(part, places, text);
    else if (part === STAR) places = placesFrom(places, text);
    else if (part === '(') groups.push({ starts: places, ends: new Set() });
    else {
      const { starts, ends } = groups[groups.length - 1];
      for (const place of places) ends.add(place);
      places = part === '|' ? starts : [...ends];
      if (part === ')') groups.pop();
    }
  }
  return places.length > 0;
}

function placesAfter(expression: RegExp, places: readonly number[], text: string): number[] {
  const reached: number[] = [];
  for (const place of places) {
    expression.lastIndex = place;
    if (expression.test(text)) reached.push(expression.lastIndex);
  }
  return reached;
}

function placesFrom(starts: readonly number[], text: string): number[] {
  const first = starts.reduce((least, start) => Math.min(least, start), Infinity);
  const places: number[] = [];
  for (let place = first; place <= text.length; place++) places.push(place);
  return places;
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
