import { removeFrom } from './lists.js';

export class Timer {
  at = Infinity;

  /** `fire` gets the time that the timer was set for, which is earlier than now after a late wake-up. */
  constructor(
    private readonly timers: Timers,
    readonly fire: (at: number) => void,
  ) {}

  set(at: number): void {
    if (at === this.at) return;
    this.at = at;
    this.timers.changed(this);
  }

  cancel(): void {
    this.set(Infinity);
  }
}

/** Deadlines. Only a handful are ever set at once, so a list beats a heap. */
export class Timers {
  next = Infinity;
  private earliest: Timer | null = null;
  private readonly running: Timer[] = [];

  create(fire: (at: number) => void): Timer {
    return new Timer(this, fire);
  }

  fireUpTo(time: number): void {
    while (this.earliest !== null && this.next <= time) {
      const timer = this.earliest;
      const at = timer.at;
      timer.cancel();
      timer.fire(at);
    }
  }

  changed(timer: Timer): void {
    const { running } = this;
    removeFrom(running, timer);
    if (timer.at !== Infinity) running.push(timer);
    this.earliest = null;
    this.next = Infinity;
    for (let i = 0; i < running.length; i++) {
      if (running[i].at >= this.next) continue;
      this.earliest = running[i];
      this.next = running[i].at;
    }
  }
}
