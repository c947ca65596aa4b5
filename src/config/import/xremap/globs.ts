// xremap matches by regular expressions, and remaki by globs. The expressions that people write have globs.
import { literalGlob } from '../shared/devices.js';
import { Untranslatable } from '../shared/source.js';

const MOST_GLOBS = 64;
const CLASSES: Record<string, string> = { d: '[0-9]', w: '[a-z0-9_]', s: ' ' };
/** Stand for the two ends while the pieces are put together. */
const [START, END] = ['\u0001', '\u0002'];

/** Throws Untranslatable for an expression that no list of globs can stand for. */
export function globsOf(expression: string): string[] {
  const text = expression.replaceAll('(?i)', '');
  const refuse = (): never => {
    throw new Untranslatable(`no glob stands for /${expression}/`);
  };
  let at = 0;

  function choices(depth: number): string[] {
    const all: string[] = [];
    let globs = [''];
    while (at < text.length && text[at] !== ')') {
      if (text[at] === '|') {
        all.push(...globs);
        [globs, at] = [[''], at + 1];
        continue;
      }
      const pieces = repeated(piece(depth));
      globs = globs.flatMap((start) => pieces.map((each) => start + each));
      if (all.length + globs.length > MOST_GLOBS) refuse();
    }
    return [...all, ...globs];
  }

  function piece(depth: number): string[] {
    const [token] = /^(\(\?:|\[\^?[^\]]+\]|\\.|[^])/u.exec(text.slice(at)) as string[];
    at += token.length;
    if (token.startsWith('(')) {
      const inner = depth < MOST_GLOBS ? choices(depth + 1) : refuse();
      return text[at++] === ')' ? inner : refuse();
    }
    if (token.startsWith('\\'))
      return [CLASSES[token[1]] ?? (/\w/.test(token) ? refuse() : literalGlob(token.slice(1)))];
    if (/^[*+?{[]$/.test(token)) refuse();
    return [
      token === '^'
        ? START
        : token === '$'
          ? END
          : token === '.'
            ? '?'
            : token.startsWith('[')
              ? token
              : literalGlob(token),
    ];
  }

  function repeated(pieces: string[]): string[] {
    const [mark = ''] = /^([*+]\??|\?)/.exec(text.slice(at)) ?? [];
    at += mark.length;
    if (mark === '') return pieces;
    if (mark === '?') return ['', ...pieces];
    // Exact for `.`, and a little too wide for anything else.
    return mark.startsWith('*') ? ['*'] : pieces.map((each) => `${each}*`);
  }

  const globs = choices(0);
  if (at < text.length) refuse();
  return globs.map((glob) => {
    const whole = (glob.startsWith(START) ? glob.slice(1) : `*${glob}`).replace(/[^]?$/, (last) =>
      last === END ? '' : `${last}*`,
    );
    return whole.includes(START) || whole.includes(END) ? refuse() : whole.replace(/(?<!\\)\*+/g, '*');
  });
}
