import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { exitNow } from '../linux/libc.js';
import { printable } from '../common/printable.js';
import type { Log } from '../common/log.js';
import type { StopReason } from './input/messages.js';

/** A process that is merely stopped would keep its grabs, so Ctrl+Z ends it too. */
const STOP_SIGNALS = ['SIGTERM', 'SIGINT', 'SIGQUIT', 'SIGTSTP'] as const;
/** These would stop the process, or open a debugger on one that sees every key. */
const IGNORED_SIGNALS = ['SIGTTIN', 'SIGTTOU', 'SIGUSR1'] as const;

const INPUT_PATIENCE_MS = 500;
/** Lets the desktop read the last releases before the devices go. */
const LINGER_MS = 50;
const LOG_PATIENCE_MS = 150;

interface Parts {
  stopInput(): void;
  releaseAllKeys(): void;
  tidy(): void;
}

/** Every way out ends here, with the keys released. The kernel drops the grabs along with the process. */
export class Lifecycle {
  parts: Parts | undefined;
  isEnding = false;

  constructor(
    private readonly log: Log,
    reload: () => void,
  ) {
    for (const signal of STOP_SIGNALS) process.on(signal, () => this.stop(signal));
    for (const signal of IGNORED_SIGNALS) process.on(signal, () => undefined);
    // From a terminal it means that the terminal has closed.
    const hasTerminal = [0, 1, 2].some(isatty);
    process.on('SIGHUP', () => (hasTerminal ? this.stop('SIGHUP') : reload()));
    process.on('uncaughtException', (error) => this.crash(`the control thread failed: ${error?.stack ?? error}`));
  }

  crash(description: string): void {
    if (!this.isEnding) this.log.block(`remaki: ${description.split('\n').map(printable).join('\n')}`);
    void this.end(1);
  }

  inputStopped(reason: StopReason): void {
    if (reason !== 'asked')
      this.log.line(reason === 'panic' ? 'stopped by Backspace+Escape+Enter' : 'stopped by an exit binding');
    void this.end(0);
  }

  private stop(signal: string): void {
    this.log.line(`stopping on ${signal}`);
    this.parts?.stopInput();
    setTimeout(() => void this.end(0), INPUT_PATIENCE_MS);
  }

  private async end(status: number): Promise<void> {
    if (this.isEnding) return;
    this.isEnding = true;
    try {
      this.parts?.releaseAllKeys();
      this.parts?.tidy();
    } finally {
      await Promise.all([sleep(LINGER_MS), this.log.drain(LOG_PATIENCE_MS)]);
      // process.exit would wait for a thread that may be hung.
      exitNow(status);
    }
  }
}
