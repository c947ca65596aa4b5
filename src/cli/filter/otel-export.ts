// --otel-endpoint. A process of its own does the sending, so that no look-up, handshake or answer can hold up a key.
import { fork, type ChildProcess } from 'node:child_process';
import type { Log } from '../../common/log.js';
import type { Counts } from '../bounces/statistics.js';
import type { OtelOptions } from './options.js';
import type { Export } from './otel-sender.js';

/** While we live, the program before us keeps its grab. */
const LAST_EXPORT_MS = 1500;

export class OtelExport {
  private readonly sender: ChildProcess;
  private readonly timer: NodeJS.Timeout;
  private readonly startedAt = Date.now();
  private isFailing = false;
  private isSending = false;

  constructor(
    private readonly options: OtelOptions,
    private readonly totals: Counts,
    private readonly log: Log,
  ) {
    if (options.warning !== undefined) log.line(options.warning);
    this.sender = fork(new URL('./otel-sender.js', import.meta.url), { stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
    this.sender.on('error', (error) => this.answered(error.message));
    this.sender.on('message', ({ failure }: { failure?: string }) => this.answered(failure));
    this.timer = setInterval(() => this.isSending || this.send(false), options.intervalMs);
  }

  /** Sends the last totals, and waits only briefly. */
  async finish(): Promise<void> {
    clearInterval(this.timer);
    const hasEnded = await new Promise<boolean>((resolve) => {
      this.sender.once('disconnect', () => resolve(true));
      this.send(true);
      if (this.sender.connected) setTimeout(resolve, LAST_EXPORT_MS, false).unref();
      else resolve(true);
    });
    if (!hasEnded) this.answered(`no answer within ${LAST_EXPORT_MS / 1000} s of the end`);
    this.sender.kill('SIGKILL');
  }

  private send(isLast: boolean): void {
    this.isSending = true;
    const { options, totals, startedAt } = this;
    this.sender.send({ url: options.url.href, totals, startedAt, time: Date.now(), isLast } satisfies Export);
  }

  /** A run of failures gets one line. The totals are cumulative, so the next export makes up for it. */
  private answered(failure: string | undefined): void {
    const { origin, pathname } = this.options.url;
    if (failure !== undefined && !this.isFailing) this.log.line(`cannot export to ${origin}${pathname}: ${failure}`);
    this.isFailing = failure !== undefined;
    this.isSending = false;
  }
}
