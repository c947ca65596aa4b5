import type { ChildProcess } from 'node:child_process';
import type { Duplex, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { spawnAsUser } from '../../session/as-user.js';
import type { SessionUser } from '../../session/user.js';
import { CHANNEL_FD, type Command, type FromScript, type Origin, type ToScript } from './protocol.js';

const RUNNER = fileURLToPath(new URL('./runner.js', import.meta.url));
const PING_MS = 500;
/** Counted in ticks, so that a suspend is not taken for a hang. Loading may take longer than a call. */
const PATIENCE_TICKS = { starting: 60, loading: 20, running: 4 };
const LONGEST_MESSAGE = 2 * 1024 * 1024;
const LONGEST_PRINT = 4096;
const LARGEST_BACKLOG = 4 * 1024 * 1024;

export interface ScriptHandlers {
  onLoaded(): void;
  /** If it throws, the script has failed. */
  onCommands(origin: Origin, commands: Command[]): void;
  onPrint: (line: string) => void;
  /** The process has been ended. */
  onFailure(description: string): void;
}

/** One script in a process of its own, as the user, where it can neither stall nor crash anything else. */
export class ScriptProcess {
  private readonly child: ChildProcess;
  private readonly channel: Duplex | undefined;
  private readonly watchdog = setInterval(() => this.tick(), PING_MS);
  private phase: keyof typeof PATIENCE_TICKS | 'ended' = 'starting';
  private silentTicks = 0;

  constructor(
    path: string,
    user: SessionUser,
    private readonly handlers: ScriptHandlers,
  ) {
    // Without a package.json of type "module" above a script, Node would warn at each start.
    const argv = [process.execPath, '--disable-warning=MODULE_TYPELESS_PACKAGE_JSON', RUNNER, path];
    // In a session of its own, Ctrl+C reaches the daemon alone.
    this.child = spawnAsUser(user, argv, { stdio: ['ignore', 'pipe', 'pipe', 'pipe'], detached: true });
    this.child.on('error', (error) => this.fail(`it could not be started: ${error.message}`));
    this.child.on('exit', (status, signal) => this.fail(`it ended with ${signal ?? `status ${status}`}`));
    this.channel = this.child.stdio?.[CHANNEL_FD] as Duplex | undefined;
    for (const stream of [this.child.stdout, this.child.stderr]) readLines(stream, LONGEST_PRINT, handlers.onPrint);
    readLines(this.channel, LONGEST_MESSAGE, (line) => this.heard(line));
  }

  tell(message: ToScript): void {
    if ((this.channel?.writableLength ?? 0) > LARGEST_BACKLOG) this.fail('it does not keep up with its events');
    else if (this.phase !== 'ended') this.channel?.write(`${JSON.stringify(message)}\n`);
  }

  end(): void {
    this.phase = 'ended';
    clearInterval(this.watchdog);
    this.child.kill('SIGKILL');
    this.channel?.destroy();
  }

  private heard(line: string): void {
    if (this.phase === 'ended') return;
    try {
      const message = JSON.parse(line) as FromScript;
      this.silentTicks = 0;
      if (message.type === 'commands') this.handlers.onCommands(message.origin, message.commands);
      if (message.type === 'failed') this.fail(String(message.description));
      if (message.type === 'started') this.phase = 'loading';
      if (message.type !== 'loaded') return;
      this.phase = 'running';
      this.handlers.onLoaded();
    } catch (error) {
      this.fail((error as Error).message);
    }
  }

  private tick(): void {
    if (this.phase === 'ended') return;
    if (++this.silentTicks > PATIENCE_TICKS[this.phase])
      this.fail('it has not answered for seconds; does it loop without an await?');
    else this.tell({ type: 'ping' });
  }

  private fail(description: string): void {
    if (this.phase === 'ended') return;
    this.end();
    this.handlers.onFailure(description);
  }
}

/** A line that grows past `longest` is handed over as it stands. */
function readLines(stream: Readable | null | undefined, longest: number, onLine: (line: string) => void): void {
  let partial = '';
  stream
    ?.setEncoding('utf8')
    .on('error', () => undefined)
    .on('data', (chunk: string) => {
      const lines = (partial + chunk).split('\n');
      partial = lines[lines.length - 1].length > longest ? '' : (lines.pop() as string);
      for (const line of lines) onLine(line.slice(0, longest));
    });
}
