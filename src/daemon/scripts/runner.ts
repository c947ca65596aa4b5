// The entry point of a script's process. Its argument is the script's file.
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { EV_SYN, SYN_REPORT } from '../../keys/codes.js';
import { endWithParent } from '../../linux/priority.js';
import { createOutput } from './output.js';
import { CHANNEL_FD, type Command, type FromScript, type Origin, type ToScript } from './protocol.js';

/** A loop that never waits must not fill the memory before it is found out. */
const MOST_AT_ONCE = 10_000;

type Handlers = Partial<Record<'press' | 'release' | 'event', (event: object, output: object) => unknown>>;

const channel = new Socket({ fd: CHANNEL_FD });
const tell = (message: FromScript): boolean => channel.write(`${JSON.stringify(message)}\n`);
let batches: (FromScript & { type: 'commands' })[] = [];
let queued = 0;

/** Commands go when the script next waits, so that those of one step arrive together. */
function queue(origin: Origin, command: Command): void {
  if (++queued > MOST_AT_ONCE) throw new RangeError(`more than ${MOST_AT_ONCE} outputs without a wait`);
  if (queued === 1) setImmediate(flush);
  if (batches.at(-1)?.origin !== origin) batches.push({ type: 'commands', origin, commands: [] });
  batches[batches.length - 1].commands.push(command);
}

function flush(): void {
  batches.forEach(tell);
  batches = [];
  queued = 0;
}

function fail(error: unknown): void {
  const lines = (error instanceof Error ? (error.stack ?? String(error)) : String(error)).split('\n');
  const isOurs = (line: string): boolean =>
    /^\s+at /.test(line) &&
    (line.includes('node:') || line.includes(new URL('../..', import.meta.url).href) || !line.includes('/'));
  batches = [];
  tell({
    type: 'failed',
    description: lines
      .filter((line) => !isOurs(line))
      .slice(0, 8)
      .join('\n'),
  });
}

function handle(message: Exclude<ToScript, { type: 'ping' }>, handlers: Handlers): void {
  const { origin, context } = message;
  const output = createOutput((command) => queue(origin, command));
  if (message.type !== 'events') {
    const { type, trigger, cancelled } = message;
    if (handlers.press === undefined && handlers.release === undefined)
      throw new Error('it is bound to a key, but exports neither press nor release');
    return void handlers[type]?.({ ...context, trigger, cancelled }, output);
  }
  if (handlers.event === undefined) throw new Error('it is bound to "*", but exports no function called event');
  const queuedBefore = queued;
  for (const event of message.events) void handlers.event({ ...context, ...event }, output);
  if (queued > queuedBefore) queue(origin, { type: 'send', event: [EV_SYN, SYN_REPORT, 0] });
}

// A script that is busy for ever would not notice that the daemon has gone.
endWithParent();
channel.on('close', () => process.exit()).on('error', () => process.exit());
process.on('uncaughtException', fail).on('unhandledRejection', fail);
tell({ type: 'started' });

const loading = import(pathToFileURL(process.argv[2]).href).then((module: Handlers & { default?: Handlers }) => {
  tell({ type: 'loaded' });
  return { ...module.default, ...module };
});
createInterface({ input: channel }).on('line', (line) => {
  const message = JSON.parse(line) as ToScript;
  if (message.type === 'ping') tell({ type: 'pong' });
  else void loading.then((handlers) => handle(message, handlers));
});
