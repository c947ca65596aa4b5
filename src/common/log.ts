import { write } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { printable } from './printable.js';

const STDERR = 2;
const LARGEST_BACKLOG = 256 * 1024;
const RETRY_MS = 50;

/** Lines for stderr. A reader that is slow or gone costs lines, never time: process.stderr would block this thread. */
export class Log {
  private backlog = Buffer.alloc(0);
  private isWriting = false;
  private dropped = 0;

  /** Control characters are escaped, so a device name cannot forge a line. */
  readonly line = (text: string): void => this.block(`remaki: ${printable(text)}`);

  /** For text of several lines that is already safe to print. */
  block(text: string): void {
    if (this.backlog.length > LARGEST_BACKLOG) return void this.dropped++;
    const gap = this.dropped > 0 ? `remaki: ${this.dropped} log lines were dropped, because nothing read them\n` : '';
    this.dropped = 0;
    this.backlog = Buffer.concat([this.backlog, Buffer.from(`${gap}${text}\n`)]);
    if (!this.isWriting) this.writeBacklog();
  }

  async drain(longestMs: number): Promise<void> {
    for (let waited = 0; this.isWriting && waited < longestMs; waited += 10) await sleep(10);
  }

  private writeBacklog(): void {
    this.isWriting = this.backlog.length > 0;
    if (!this.isWriting) return;
    write(STDERR, this.backlog, (error, written) => {
      if (error?.code === 'EAGAIN') return void setTimeout(() => this.writeBacklog(), RETRY_MS);
      this.backlog = this.backlog.subarray(error ? this.backlog.length : written);
      this.writeBacklog();
    });
  }
}
