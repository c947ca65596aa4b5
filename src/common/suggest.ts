import { createRequire } from 'node:module';

const MOST_SUGGESTIONS = 3;

/** The candidates that a mistyped word most likely meant, best first. */
export function nearest(word: string, candidates: Iterable<string>): string[] {
  // Loaded here so that a correct config does not pay for it.
  const { distance } = createRequire(import.meta.url)('fastest-levenshtein') as typeof import('fastest-levenshtein');
  const typed = word.slice(0, 200).toUpperCase();
  const stem = withoutPrefix(typed);
  const scored: { name: string; score: number }[] = [];
  for (const name of candidates) {
    const known = name.toUpperCase();
    const knownStem = withoutPrefix(known);
    const edits = distance(typed, known);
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

function withoutPrefix(name: string): string {
  return name.replace(/^(KEY|BTN)_/, '');
}
