import { printable } from '../../src/common/printable.js';
import type { SessionState } from '../../src/common/session-state.js';
import { Link } from '../../src/session/link.js';
import type { SessionUser } from '../../src/session/user.js';

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 60_000;

export interface SourceOptions {
  name: string;
  user: SessionUser;
  /** The socket of its bus, if one listens. */
  find(): string | undefined;
  load(): Promise<{ watch: (path: string, link: Link, report: (state: SessionState) => void) => Promise<void> }>;
  onChange(): void;
  log: (line: string) => void;
}

/** What a service on a bus says of the session. With no bus, nothing is loaded and nothing is tried until `look` is called. */
export class BusSource {
  state: SessionState = 'open';
  private current: { path: string; link: Link; ready: Promise<void> } | undefined;
  private retry: NodeJS.Timeout | undefined;
  private retryMs = FIRST_RETRY_MS;

  constructor(private readonly options: SourceOptions) {}

  /** Resolves when the service has answered, or will not. */
  async look(): Promise<void> {
    const path = this.options.find();
    if (path !== undefined && path === this.current?.path) return this.current.ready;
    this.stop();
    if (path === undefined) return this.set('open');
    const link = new Link(this.options.user);
    const report = (state: SessionState): void => {
      this.retryMs = FIRST_RETRY_MS;
      this.set(state);
    };
    const ready = this.options
      .load()
      .then(({ watch }) => watch(path, link, report))
      .catch(link.close);
    this.current = { path, link, ready };
    link.onClose((reason) => link === this.current?.link && this.lost(reason));
    return ready;
  }

  stop(): void {
    const { current } = this;
    this.current = undefined;
    clearTimeout(this.retry);
    current?.link.close();
  }

  /** The state stands until the next try, since a bus that is slow has not unlocked anything. */
  private lost(reason: Error): void {
    const { name, log } = this.options;
    this.current = undefined;
    // One failure is normal: a session bus ends at each logout.
    if (this.retryMs === 2 * FIRST_RETRY_MS)
      log(printable(`cannot learn of locks from ${name}: ${reason.message.slice(0, 300)}`));
    this.retry = setTimeout(() => void this.look(), this.retryMs);
    this.retryMs = Math.min(2 * this.retryMs, LAST_RETRY_MS);
  }

  private set(state: SessionState): void {
    this.state = state;
    this.options.onChange();
  }
}
