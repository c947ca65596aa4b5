import { objectList, removeFrom } from './lists.js';

export class Timer {
  at = Infinity;

  /** `fire` gets the time that the timer was set for, which is earlier than now after a late wake-up. */
  constructor(
    private readonly clock: Clock,
    readonly fire: (at: number) => void,
  ) {}

  set(at: number): void {
    if (at === this.at) return;
    this.at = at;
    this.clock.changed(this);
  }

  cancel(): void {
    this.set(Infinity);
  }
}

/** The time as the engine was told it, and the deadlines. Only a handful are ever set at once, so a list beats a heap. */
export class Clock {
  /** The latest time that the engine has been told. */
  now = -Infinity;
  /** The time of the event being read, which can be earlier. */
  eventTime = -Infinity;
  next = Infinity;
  private earliest: Timer | null = null;
  private readonly running = objectList<Timer>();

  create(fire: (at: number) => void): Timer {
    return new Timer(this, fire);
  }

  /** Runs `job` once the event being read is dealt with. */
  soon(job: () => void): void {
    this.create(job).set(this.now);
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
