/** A step finer than the stamps' microseconds, on which sums are exact. So a tie with a deadline is a tie, and no stamp drifts. */
const STEPS_PER_MS = 4096;

const exact = (ms: number): number => Math.round(ms * STEPS_PER_MS) / STEPS_PER_MS;

/**
 * Gives a stream one steady clock, in ms. Events are stamped by the wall clock, which can be set back; other plugins send
 * events with no stamp at all; and while the stream is silent only our own clock (`real`) moves.
 */
export class StreamClock {
  /** The stamp that stands for `originTime`. NaN until an event has one. */
  private originStamp = NaN;
  private originTime = 0;
  private lastStamp = Infinity;
  private lastEventTime = 0;
  /** The stream's time was at least `known` when our own clock showed `knownAt`. */
  private known = 0;
  private knownAt: number;

  constructor(real: number) {
    this.knownAt = real;
  }

  /** The time of an event that has just been read. */
  eventTime(stamp: number, real: number): number {
    const isStamped = stamp !== 0;
    if (isStamped && stamp < this.lastStamp) [this.originStamp, this.originTime] = [stamp, this.timeAt(real)];
    if (isStamped) this.lastStamp = stamp;
    const time = isStamped ? this.originTime + exact(stamp - this.originStamp) : this.timeAt(real);
    this.lastEventTime = Math.max(this.lastEventTime, time);
    this.known = Math.max(this.known, time);
    this.knownAt = real;
    return this.lastEventTime;
  }

  /** Never ahead of the stamps, since an event is read after it is stamped. So no timer fires early. */
  timeAt(real: number): number {
    return this.known + exact(Math.max(real - this.knownAt, 0));
  }

  stampOf(time: number): number {
    return Number.isNaN(this.originStamp) ? 0 : Math.max(this.originStamp + (time - this.originTime), 0);
  }
}
