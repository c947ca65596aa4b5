import { createRequire } from 'node:module';

const MOST_SUGGESTIONS = 3;

let levenshtein: typeof import('fastest-levenshtein') | undefined;

function distance(a: string, b: string): number {
  // Loaded here so that a correct config does not pay for it.
  levenshtein ??= createRequire(import.meta.url)('fastest-levenshtein') as typeof import('fastest-levenshtein');
  return levenshtein.distance(a, b);
}

/** From 0 to 1: how well the words of `part` are found among those of `whole`, typos allowed. */
export function closeness(part: string, whole: string): number {
  const [wanted, offered] = [part, whole].map(
    (text) =>
      text
        .slice(0, 200)
        .toLowerCase()
        .match(/[\p{L}\d]+/gu) ?? ['?'],
  );
  const likeness = (a: string, b: string): number => 1 - distance(a, b) / Math.max(a.length, b.length);
  const scores = wanted.map((word) => Math.max(...offered.map((other) => likeness(word, other))));
  return scores.reduce((sum, score) => sum + score) / scores.length;
}

/** The candidates that a mistyped word most likely meant, best first. */
export function nearest(word: string, candidates: Iterable<string>): string[] {
  const typed = word.slice(0, 200).toUpperCase();
  const stem = withoutPrefix(typed);
  const scored: { name: string; score: number }[] = [];
  for (const name of candidates) {
    const known = name.toUpperCase();
    const knownStem = withoutPrefix(known);
    const edits = isSwapOf(typed, known) ? 1 : distance(typed, known);
    // KEY_CTRL is many edits from KEY_LEFTCTRL, yet that is what it means.
    const isSided = knownStem === `LEFT${stem}` || knownStem === `RIGHT${stem}`;
    const overlaps =
      Math.min(stem.length, knownStem.length) >= 3 && (knownStem.includes(stem) || stem.startsWith(knownStem));
    if (isSided || knownStem === stem) scored.push({ name, score: 0.5 });
    else if (edits <= Math.max(stem.length > 3 ? 2 : 1, stem.length / 4)) scored.push({ name, score: edits });
    else if (overlaps) scored.push({ name, score: 1.5 + edits / 100 });
  }
  scored.sort((a, b) => a.score - b.score);
  return scored
    .filter(({ score }) => score < scored[0].score + 0.5)
    .slice(0, MOST_SUGGESTIONS)
    .map(({ name }) => name);
}

export function didYouMean(word: string, candidates: Iterable<string>): string | undefined {
  const names = nearest(word, candidates);
  return names.length === 0 ? undefined : `Did you mean ${orList(names)}?`;
}

export function orList(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

/** Two neighbouring letters have changed places. */
function isSwapOf(a: string, b: string): boolean {
  const at = a.length === b.length ? a.split('').findIndex((letter, index) => letter !== b[index]) : -1;
  return at >= 0 && a.slice(0, at) + a.charAt(at + 1) + a[at] + a.slice(at + 2) === b;
}

function withoutPrefix(name: string): string {
  return name.replace(/^(KEY|BTN)_/, '');
}
