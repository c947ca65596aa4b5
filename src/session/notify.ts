import type { MessageBus } from 'dbus-next';
import type { SessionUser } from './user.js';

const SERVICE = 'org.freedesktop.Notifications';
const SHOWN_MS = 2000;
const PATIENCE_MS = 5000;

const escapeMarkup = (text: string): string => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Shows each change of layout as a desktop notification that replaces the last one. */
export class LayoutNotifier {
  private bus: MessageBus | undefined;
  private lastId = 0;
  /** Only the newest change is worth showing. */
  private waiting: { deviceName: string; layout: number } | undefined;
  private isSending = false;

  constructor(private readonly user: SessionUser, private readonly log: (line: string) => void) {}

  show(deviceName: string, layout: number): void {
    this.waiting = { deviceName, layout };
    if (!this.isSending) void this.sendWaiting();
  }

  stop(): void {
    this.waiting = undefined;
    this.bus?.disconnect();
    this.bus = undefined;
  }

  private async sendWaiting(): Promise<void> {
    this.isSending = true;
    while (this.waiting !== undefined) {
      const { deviceName, layout } = this.waiting;
      this.waiting = undefined;
      try {
        const { Message, sessionBus } = await import('dbus-next');
        const bus = (this.bus ??= sessionBus({ busAddress: process.env.DBUS_SESSION_BUS_ADDRESS ?? `unix:path=${this.user.runtimeDir}/bus` }));
        const reply = await new Promise<{ body: unknown[] } | null>((resolve, reject) => {
          setTimeout(() => reject(new Error('no answer')), PATIENCE_MS).unref();
          bus.removeAllListeners('error').on('error', reject).call(new Message({
            destination: SERVICE, path: '/org/freedesktop/Notifications', interface: SERVICE, member: 'Notify', signature: 'susssasa{sv}i',
            body: ['remaki', this.lastId, 'input-keyboard', `Layout ${layout}`, escapeMarkup(deviceName), [], {}, SHOWN_MS],
          })).then(resolve, reject);
        });
        this.lastId = Number(reply?.body[0] ?? 0);
      } catch (error) {
        this.log(`cannot show the layout notification: ${(error as Error).message}`);
        this.stop();
      }
    }
    this.isSending = false;
  }
}
