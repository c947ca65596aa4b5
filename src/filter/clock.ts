/**
 * Gives a stream one steady clock, in ms. Events are stamped by the wall clock, which can be set back; other plugins send
 * events with no stamp at all; and while the stream is silent only our own clock (`real`) moves.
 */
export class StreamClock {
  /** The stamp that stands for time 0. NaN until an event has one. */
  private origin = NaN;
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
    if (isStamped && stamp < this.lastStamp) this.origin = stamp - this.timeAt(real);
    if (isStamped) this.lastStamp = stamp;
    const time = isStamped ? Math.round((stamp - this.origin) * 1000) / 1000 : this.timeAt(real);
    this.lastEventTime = Math.max(this.lastEventTime, time);
    this.known = Math.max(this.known, time);
    this.knownAt = real;
    return this.lastEventTime;
  }

  /** Never ahead of the stamps, since an event is read after it is stamped. So no timer fires early. */
  timeAt(real: number): number {
    return this.known + Math.max(real - this.knownAt, 0);
  }

  stampOf(time: number): number {
    return Number.isNaN(this.origin) ? 0 : Math.max(this.origin + time, 0);
  }
}
