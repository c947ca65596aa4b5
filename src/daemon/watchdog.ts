import { setRealtime } from '../linux/priority.js';

const TICK_MS = 250;
/** Counted in ticks, not by the clock, so that a suspend or a stopped process is not taken for a hang. */
const HUNG_TICKS = 4;
const STARVED_TICKS = 2;

/** Notices a hung input thread. That is only watched, never pinged, so that it sleeps while the user does. */
export class Watchdog {
  /** One counter, which is odd while the thread is at work. */
  readonly heartbeat = new Int32Array(new SharedArrayBuffer(4));
  realtimeThread: bigint | undefined;
  private lastBeat = 0;
  private lastTickAt = performance.now();
  private stuckTicks = 0;
  private isDemoted = false;

  constructor(private readonly onHang: () => void) {
    setInterval(() => this.tick(), TICK_MS);
  }

  private tick(): void {
    const beat = Atomics.load(this.heartbeat, 0);
    const isAtWork = (beat & 1) === 1;
    const wasStarved = performance.now() - this.lastTickAt > (STARVED_TICKS + 1) * TICK_MS;
    if (isAtWork && beat === this.lastBeat) this.stuckTicks++;
    else this.stuckTicks = isAtWork && wasStarved ? STARVED_TICKS : 0;
    // On one CPU, a real-time thread that spins leaves us a turn only once a second.
    this.demote(isAtWork && (wasStarved || this.stuckTicks > 0));
    this.lastBeat = beat;
    this.lastTickAt = performance.now();
    if (this.stuckTicks === HUNG_TICKS) this.onHang();
  }

  private demote(isDemoted: boolean): void {
    if (isDemoted === this.isDemoted || this.realtimeThread === undefined) return;
    this.isDemoted = isDemoted;
    setRealtime(this.realtimeThread, !isDemoted);
  }
}
