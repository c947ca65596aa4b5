// Joins an EventStream to this process: stdin and stdout, timers, signals and commands.
import { fstatSync } from 'node:fs';
import { UserError } from '../../common/user-error.js';
import type { Log } from '../../common/log.js';
import type { Profile } from '../../engine/core/profile.js';
import type { Effect } from '../../engine/core/sink.js';
import { EVENT_BYTES } from '../../linux/events.js';
import { exitNow } from '../../linux/libc.js';
import { CommandLauncher } from '../../session/commands.js';
import { sessionUser } from '../../session/user.js';
import { Journal } from './journal.js';
import type { FilterOptions } from './options.js';
import { loadProfile } from './profile.js';
import { EventStream } from './stream.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGQUIT', 'SIGHUP'] as const;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;
/** While we live, the program before us keeps its grab. So a reader that is stuck gets only this long. */
const EXIT_PATIENCE_MS = 2000;

export class Pipe {
  private readonly journal: Journal | null;
  private readonly stream: EventStream;
  private readonly launcher: CommandLauncher;
  /** A file is a recording: only its stamps tell the time, so its output is always the same. */
  private readonly isRecording = fstatSync(0).isFile();
  private timer: NodeJS.Timeout | undefined;
  private reportTimer: NodeJS.Timeout | undefined;
  private hasEnded = false;
  private resolve: (failure: UserError | undefined) => void = () => undefined;

  constructor(
    private readonly options: FilterOptions,
    private profile: Profile,
    private readonly log: Log,
  ) {
    this.journal = Journal.of(options);
    this.stream = new EventStream(profile, this.now(), this.journal);
    this.launcher = new CommandLauncher({ user: sessionUser(), desktopEnvironment: () => ({}), log: log.line });
  }

  /** Resolves once every key is released and the last report is written. */
  async run(): Promise<void> {
    const startedAt = performance.now();
    const { options, journal, log } = this;
    const otel =
      options.otel && journal && new (await import('./otel-export.js')).OtelExport(options.otel, journal.totals, log);
    const failure = await new Promise<UserError | undefined>((resolve) => {
      this.resolve = resolve;
      this.listen();
    });
    await this.log.drain(Infinity);
    this.logLines(this.journal?.finalLines(this.profile.settings.debounce, performance.now() - startedAt));
    await otel?.finish();
    await this.log.drain(Infinity);
    if (failure !== undefined) throw failure;
  }

  private listen(): void {
    const { stdin, stdout } = process;
    stdin.on('data', (chunk: Buffer) => this.read(chunk));
    stdin.on('end', () => this.inputEnded());
    stdin.on('error', (error) => this.end(new UserError(`cannot read stdin: ${error.message}`)));
    stdout.on('error', (error: Error) =>
      this.abandon(
        'the output was closed',
        new UserError(`cannot write to stdout: ${error.message}. Check the next program in the pipeline.`),
      ),
    );
    for (const signal of STOP_SIGNALS) process.on(signal, () => this.abandon(signal));
    // It would open a debugger on a process that sees every key.
    process.on('SIGUSR1', () => undefined);

    const { journal } = this;
    const intervalMs = this.options.statistics?.intervalMs ?? 0;
    if (journal !== null && intervalMs > 0)
      this.reportTimer = setInterval(
        () => this.log.block(journal.periodicReport(this.profile.settings.debounce)),
        intervalMs,
      );
  }

  private now(): number {
    return this.isRecording ? 0 : performance.now();
  }

  private read(chunk: Buffer): void {
    if (this.hasEnded) return;
    this.stream.push(chunk, this.now());
    this.settle();
    if (!this.hasEnded && (this.isRecording || process.stdout.writableNeedDrain)) void this.waitForReaders();
  }

  /** A live keyboard never waits for the log, but a recording can. */
  private async waitForReaders(): Promise<void> {
    const { stdin, stdout } = process;
    stdin.pause();
    if (this.isRecording) await this.log.drain(Infinity);
    if (stdout.writableNeedDrain) await new Promise((resolve) => stdout.once('drain', resolve));
    stdin.resume();
    // Events that were buffered meanwhile come first.
    setImmediate(() => this.armTimer());
  }

  private armTimer(): void {
    clearTimeout(this.timer);
    const ms = this.stream.msToWait(this.now());
    if (ms < Infinity && !this.isRecording && !this.hasEnded)
      this.timer = setTimeout(() => this.wake(), Math.min(Math.ceil(ms), LONGEST_TIMEOUT_MS));
  }

  /** Node reads stdin between a timeout and an immediate. So a late wake-up sees the release first, and a tap stays a tap. */
  private wake(): void {
    const now = this.now();
    setImmediate(() => {
      if (this.hasEnded || process.stdin.isPaused()) return;
      this.stream.tick(now);
      this.settle();
    });
  }

  /** Events go out first, and all that is slower comes after. */
  private settle(): void {
    this.flush();
    for (const effect of this.stream.effects.splice(0)) this.carryOut(effect);
    this.armTimer();
  }

  private flush(): void {
    const output = this.stream.takeOutput();
    if (output.length > 0) process.stdout.write(output);
    this.logLines(this.journal?.takeLines());
  }

  private logLines(lines: string[] = []): void {
    if (lines.length > 0) this.log.block(lines.join('\n'));
  }

  private carryOut(effect: Effect): void {
    if (effect.type === 'run') this.launcher.run(effect.command, { device: '', app: '', layout: effect.layout });
    if (effect.type === 'exit') this.abandon('an exit binding');
    if (effect.type === 'panic') {
      this.log.line('stopped by Backspace+Escape+Enter');
      this.abandon('the panic chord');
    }
    if (effect.type === 'reload') {
      this.profile = loadProfile(this.options, this.log) ?? this.profile;
      this.stream.setProfile(this.profile);
      this.flush();
    }
  }

  private inputEnded(): void {
    if (this.hasEnded) return;
    this.stream.playOut();
    this.settle();
    const bytes = this.stream.leftoverBytes;
    this.end(
      bytes === 0
        ? undefined
        : new UserError(
            `the input ended ${bytes} bytes into an event of ${EVENT_BYTES}. It must be whole input_event structs, as intercept writes them on this machine.`,
          ),
    );
  }

  /** Ends while there may be more input. */
  private abandon(reason: string, failure?: UserError): void {
    if (this.options.isVerbose) this.log.line(`stopping: ${reason}`);
    if (failure !== undefined) process.exitCode = failure.status;
    setTimeout(() => exitNow(Number(process.exitCode ?? 0)), EXIT_PATIENCE_MS).unref();
    this.end(failure);
  }

  private end(failure: UserError | undefined): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    clearTimeout(this.timer);
    clearInterval(this.reportTimer);
    process.stdin.destroy();
    this.stream.stop();
    this.flush();
    this.resolve(failure);
  }
}
