// Every write goes through here: it is refused if the file is not as expected, and can be undone.
import { Refusal, STALE, UNFIT, type View } from '../model/protocol.js';
import type { Change, Folder } from './folder.js';

const MOST_STEPS = 200;
const TRIAL_MS = 15_000;

export interface Step {
  label: string;
  changes: Change[];
}

export function staleRefusal(name: string): Refusal {
  return new Refusal(STALE, `${name} was changed elsewhere, so nothing was saved. You now see that version.`);
}

const reversed = ({ label, changes }: Step): Step => ({
  label,
  changes: changes.map((change) => ({ ...change, before: change.after, after: change.before })).reverse(),
});

export class History {
  trial: View['trial'] = null;
  /** Each step as it must be taken from here. */
  private readonly back: Step[] = [];
  private readonly forward: Step[] = [];
  private running: { timer: NodeJS.Timeout; revert(): void } | undefined;

  /** `lossIn` says what the user could no longer do after these changes. `onRevert` gets why a revert failed, if it did. */
  constructor(
    private readonly folder: Folder,
    private readonly lossIn: (changes: Change[]) => string | undefined,
    private readonly onRevert: (failure?: Refusal) => void,
  ) {}

  get undoLabel(): string | null {
    return this.back.at(-1)?.label ?? null;
  }

  get redoLabel(): string | null {
    return this.forward.at(-1)?.label ?? null;
  }

  commit(step: Step): void {
    this.take(step, () => this.move(this.back, []));
    this.back.push(reversed(step));
    this.back.splice(0, this.back.length - MOST_STEPS);
    this.forward.length = 0;
  }

  undo(): void {
    this.move(this.back, this.forward, true);
  }

  redo(): void {
    this.move(this.forward, this.back, true);
  }

  /** Ends the trial, if there is one. */
  settle(keeps: boolean): void {
    const { running } = this;
    if (running === undefined) return;
    clearTimeout(running.timer);
    this.running = undefined;
    this.trial = null;
    if (!keeps) running.revert();
  }

  private move(from: Step[], to: Step[], isOnTrial = false): void {
    const step = from.at(-1);
    if (step === undefined) return;
    this.take(step, isOnTrial ? () => this.move(to, from) : undefined);
    from.pop();
    to.push(reversed(step));
  }

  /** With `revert`, a step that loses something is put on trial. The timer runs here, so that no page is needed to end it. */
  private take({ changes }: Step, revert?: () => void): void {
    if (this.trial !== null) throw new Refusal(UNFIT, 'First keep the last change, or take it back.');
    for (const { name, before } of changes) {
      const found = this.folder.read(name);
      if (found === null || before === null ? found !== before : Buffer.compare(found, before) !== 0)
        throw staleRefusal(name);
    }
    const loss = revert && this.lossIn(changes);
    for (const change of changes) this.folder.write(change);
    if (revert === undefined || loss === undefined) return;
    this.trial = { loss, endsAt: Date.now() + TRIAL_MS };
    this.running = { revert, timer: setTimeout(() => this.expire(), TRIAL_MS) };
  }

  private expire(): void {
    try {
      this.settle(false);
      this.onRevert();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.onRevert(error);
    }
  }
}
