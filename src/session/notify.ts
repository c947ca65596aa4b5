import type { MessageBus } from 'dbus-next';
import { printable } from '../common/printable.js';
import type { SessionUser } from './user.js';

const SERVER = 'org.freedesktop.Notifications';
const NOTIFY = {
  destination: SERVER,
  path: '/org/freedesktop/Notifications',
  interface: SERVER,
  member: 'Notify',
  signature: 'susssasa{sv}i',
};
const GET_OWNER = {
  destination: 'org.freedesktop.DBus',
  path: '/',
  interface: 'org.freedesktop.DBus',
  member: 'GetNameOwner',
  signature: 's',
};
const PATIENCE_MS = 10_000;

/** The body of a notification is markup. D-Bus drops a client that sends a NUL. */
const asMarkup = (text: string): string =>
  text
    .replace(/\p{Cc}/gu, ' ')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');

/** Kept open, because GNOME lets only the connection that made a notification replace it. */
interface Connection {
  bus: MessageBus;
  address: string | undefined;
  /** An id means nothing to another server, or means someone else's notification. */
  last?: { server: string; id: number };
}

/** Desktop notifications on one topic. Each replaces the last. */
abstract class Notifier {
  protected abstract readonly style: { topic: string; icon: string; shownMs: number; isTransient: boolean };
  private connection: Connection | undefined;
  /** Only the newest change is worth showing. */
  private waiting: { summary: string; lines: string[] } | undefined;
  private isSending = false;
  private isStopped = false;
  private isFailing = false;
  private abandonCall: ((reason: Error) => void) | undefined;

  /** `desktopEnvironment` finds the bus of a desktop that has its own, as under dbus-run-session. */
  constructor(
    private readonly user: SessionUser,
    private readonly log: (line: string) => void,
    private readonly desktopEnvironment: () => NodeJS.ProcessEnv,
  ) {}

  /** Returns at once. A run of failures gets one log line. */
  protected post(summary: string, lines: string[]): void {
    this.waiting = { summary, lines };
    if (!this.isSending) void this.sendWaiting();
  }

  stop(): void {
    this.isStopped = true;
    this.disconnect();
  }

  private async sendWaiting(): Promise<void> {
    this.isSending = true;
    while (this.waiting !== undefined && !this.isStopped) {
      const { summary, lines } = this.waiting;
      this.waiting = undefined;
      try {
        await this.send(printable(summary), lines.map(asMarkup).join('\n'));
        this.isFailing = false;
      } catch (error) {
        if (!this.isFailing && !this.isStopped)
          this.log(`cannot show the ${this.style.topic} notification: ${(error as Error).message.slice(0, 300)}`);
        this.isFailing = true;
        this.disconnect();
      }
    }
    this.isSending = false;
  }

  private async send(summary: string, body: string): Promise<void> {
    const [{ BusMessage }, { Variant }] = await Promise.all([import('./bus.js'), import('dbus-next')]);
    const connection = await this.connect();
    const { bus, last } = connection;
    // With no owner, the call to Notify starts one.
    const owner =
      last && (await this.inTime(bus.call(new BusMessage({ ...GET_OWNER, body: [SERVER] })).catch(() => null)));
    const replaced = last !== undefined && owner?.body[0] === last.server ? last.id : 0;
    const { icon, shownMs, isTransient } = this.style;
    const hints = { transient: new Variant('b', isTransient) };
    const reply = await this.inTime(
      bus.call(new BusMessage({ ...NOTIFY, body: ['remaki', replaced, icon, summary, body, [], hints, shownMs] })),
    );
    connection.last = reply?.signature === 'u' ? { server: reply.sender, id: reply.body[0] as number } : undefined;
  }

  private async connect(): Promise<Connection> {
    const { connectSessionBus } = await import('./bus.js');
    const env = this.desktopEnvironment();
    const address = env.DBUS_SESSION_BUS_ADDRESS;
    if (this.connection !== undefined && this.connection.address === address) return this.connection;
    this.disconnect();
    const bus = await connectSessionBus(this.user, env);
    this.connection = { bus, address };
    if (this.isStopped) throw new Error('remaki is stopping');
    bus.on('error', (reason: Error) => this.disconnect(reason));
    return this.connection;
  }

  private inTime<Answer>(call: Promise<Answer>): Promise<Answer> {
    let timer: NodeJS.Timeout;
    return new Promise<Answer>((resolve, reject) => {
      this.abandonCall = reject;
      timer = setTimeout(() => reject(new Error(`no answer within ${PATIENCE_MS / 1000} s`)), PATIENCE_MS);
      call.then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  }

  private disconnect(reason = new Error('the connection was closed')): void {
    this.abandonCall?.(reason);
    const bus = this.connection?.bus;
    this.connection = undefined;
    bus?.disconnect();
  }
}

export class LayoutNotifier extends Notifier {
  protected readonly style = { topic: 'layout', icon: 'input-keyboard', shownMs: 2000, isTransient: true };

  show(deviceName: string, layout: number): void {
    this.post(`Layout ${layout}`, [deviceName]);
  }
}

export class ErrorNotifier extends Notifier {
  protected readonly style = { topic: 'error', icon: 'dialog-error', shownMs: 15_000, isTransient: false };

  show(summary: string, lines: string[]): void {
    this.post(summary, lines);
  }
}
