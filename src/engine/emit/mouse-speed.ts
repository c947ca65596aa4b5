import type { Clock, Timer } from '../core/clock.js';

/** Evens out the whole counts of single reports. */
const SMOOTHING_MS = 12;
/** A mouse at rest sends nothing, so only silence says that it has stopped. */
const SILENCE_MS = 50;
/** What the first report of a movement is taken to cover: that of the slowest common mouse. */
const FIRST_REPORT_MS = 8;

/** The speed of one relative axis, in counts a second. */
export class MouseSpeed {
  private speed = 0;
  private lastTime = NaN;
  private readonly silence: Timer;

  constructor(
    private readonly clock: Clock,
    private readonly onChange: (speed: number) => void,
  ) {
    this.silence = clock.create(() => this.stop());
  }

  moved(counts: number): void {
    const { eventTime } = this.clock;
    const isFirst = Number.isNaN(this.lastTime);
    const elapsed = isFirst ? FIRST_REPORT_MS : Math.max(eventTime - this.lastTime, 0.01);
    const weight = isFirst ? 1 : 1 - Math.exp(-elapsed / SMOOTHING_MS);
    this.speed += ((counts * 1000) / elapsed - this.speed) * weight;
    this.lastTime = eventTime;
    this.silence.set(eventTime + SILENCE_MS);
    this.onChange(this.speed);
  }

  stop(): void {
    this.silence.cancel();
    this.lastTime = NaN;
    this.speed = 0;
    this.onChange(0);
  }
}
