import { drainCounter, monotonicMs, onReadable } from '../linux/poll.js';
import { setRealtime } from '../linux/priority.js';
import { CHECK_GAP_MS, createHeartbeat, planCheck } from './input/heartbeat.js';

/** Counted in ticks, not by the clock, so that a suspend or a stopped process is not taken for a hang. */
const HUNG_TICKS = 4;
const STARVED_TICKS = 2;
/** Longer than a pause in typing, since the first key after it has to set the timer. */
const QUIET_TICKS = 8;

/** Notices a hung input thread. That is only watched, never pinged, and both sleep while the user does. */
export class Watchdog {
  readonly heartbeat = createHeartbeat();
  /** The ticks stop if this is collected. */
  readonly timer = onReadable(this.heartbeat.timerFd, () => this.tick());
  realtimeThread: bigint | undefined;
  private lastBeat = 0;
  private stuckTicks = 0;
  private quietTicks = 0;
  private isDemoted = false;

  constructor(private readonly onHang: () => void) {}

  private tick(): void {
    const { beats, checkAt, timerFd } = this.heartbeat;
    drainCounter(timerFd);
    const beat = Atomics.load(beats, 0);
    const isAtWork = (beat & 1) === 1;
    const wasStarved = checkAt[0] > 0 && monotonicMs() - checkAt[0] > STARVED_TICKS * CHECK_GAP_MS;
    if (isAtWork && beat === this.lastBeat) this.stuckTicks++;
    else this.stuckTicks = isAtWork && wasStarved ? STARVED_TICKS : 0;
    this.quietTicks = !isAtWork && beat === this.lastBeat ? this.quietTicks + 1 : 0;
    // On one CPU, a real-time thread that spins leaves us a turn only once a second.
    this.demote(isAtWork && (wasStarved || this.stuckTicks > 0));
    this.lastBeat = beat;
    if (this.stuckTicks === HUNG_TICKS) return this.onHang();
    if (this.quietTicks <= QUIET_TICKS) planCheck(this.heartbeat);
    // Sleep is announced one tick ahead, so a turn that began just too early to see that is still checked.
    if (this.quietTicks === QUIET_TICKS) checkAt[0] = 0;
  }

  private demote(isDemoted: boolean): void {
    if (isDemoted === this.isDemoted || this.realtimeThread === undefined) return;
    this.isDemoted = isDemoted;
    setRealtime(this.realtimeThread, !isDemoted);
  }
}
