import type { Settings } from '../shared/draft.js';
import type { Notes } from '../shared/notes.js';

/** Settings that kanata has for each action, and remaki for a whole file. The first value stands. */
export class Tuning {
  readonly settings: Settings = {};

  constructor(private readonly notes: Notes) {}

  want(name: string, value: number, most: number): void {
    const rounded = Math.min(Math.max(Math.round(value * 100) / 100, 0.01), most);
    this.settings[name] ??= rounded;
    if (this.settings[name] !== rounded) this.notes.differ(`the one ${name} of the file applies here too`);
  }
}
