import { basename } from 'node:path';
import { printable } from '../../../common/printable.js';
import { Untranslatable, type Source } from './source.js';

const LONGEST_QUOTE = 160;
const MOST_PLACES = 6;

const place = ({ file, line }: Source): string => `${basename(file.path)}:${line}`;

/** All that the user must be told about an import. */
export class Notes {
  private readonly losses = new Set<string>();
  private readonly places = new Map<string, Set<string>>();
  private readonly unneeded = new Set<string>();
  /** The differences of the binding being translated, which count only if it is carried over. */
  private pending: string[] = [];

  /** Runs `translate`, and notes a loss at `source` if it gives up. */
  attempt<T>(source: Source, translate: () => T, subject = ''): T | undefined {
    const outer = this.pending;
    this.pending = [];
    try {
      const result = translate();
      for (const difference of this.pending) this.differAt(source, difference);
      return result;
    } catch (error) {
      if (!(error instanceof Untranslatable)) throw error;
      this.lose(error.source ?? source, subject + error.message);
      return undefined;
    } finally {
      this.pending = outer;
    }
  }

  lose(source: Source, reason: string): void {
    const quote = source.text.replace(/\s+/g, ' ').slice(0, LONGEST_QUOTE);
    this.losses.add(`NOT IMPORTED ${place(source)}: \`${quote}\`: ${reason}.`);
  }

  /** For use inside `attempt`. */
  differ(difference: string): void {
    this.pending.push(difference);
  }

  differAt(source: Source, difference: string): void {
    this.places.set(difference, (this.places.get(difference) ?? new Set()).add(place(source)));
  }

  /** For an option that only concerns the other program, or another system. */
  skip(name: string): void {
    this.unneeded.add(name);
  }

  get lost(): string[] {
    return [...this.losses].map(printable);
  }

  get remarks(): string[] {
    const differences = [...this.places].map(([difference, places]) => {
      const more = places.size > MOST_PLACES ? ` and ${places.size - MOST_PLACES} more` : '';
      return `DIFFERENT ${[...places].slice(0, MOST_PLACES).join(', ')}${more}: ${difference}.`;
    });
    const unneeded = this.unneeded.size > 0 ? [`Not needed in remaki: ${[...this.unneeded].join(', ')}.`] : [];
    return [...differences, ...unneeded].map(printable);
  }
}
