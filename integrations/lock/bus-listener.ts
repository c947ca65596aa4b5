// Every daemon keeps these connections, so they do without dbus-next's bus object, which would cost 6 MB.
import type { Message } from 'dbus-next';
import { BusMessage, logInToBus } from '../../src/session/bus-wire.js';
import type { Link } from '../../src/session/link.js';
import { DAEMON, NO_AUTO_START, type BusObject } from '../shared/bus-names.js';

const SIGNAL = 4;

/** Asks questions on a bus, and hears its signals. It starts no service. */
export class BusListener {
  private readonly awaited = new Map<number, (reply: Message) => void>();
  private send!: (message: Message) => void;
  private serial = 0;

  private constructor(private readonly link: Link) {}

  static async open(link: Link, path: string, onSignal: (signal: Message) => void): Promise<BusListener> {
    const bus = new BusListener(link);
    bus.send = await logInToBus(link, path, 'the bus', (message) => {
      if (Number(message.type) === SIGNAL) onSignal(message);
      else bus.awaited.get(Number(message.replySerial))?.(message);
    });
    await bus.ask(DAEMON, 'Hello');
    return bus;
  }

  /** Resolves to undefined if the answer is an error: any service or object can go between two questions. */
  async ask<Answer>(object: BusObject, member: string, ...body: string[]): Promise<Answer | undefined> {
    const serial = ++this.serial;
    const signature = 's'.repeat(body.length);
    this.send(new BusMessage({ ...object, member, signature, body, serial, flags: NO_AUTO_START }));
    const reply = await this.link.answer(new Promise<Message>((resolve) => this.awaited.set(serial, resolve)));
    this.awaited.delete(serial);
    return reply.errorName ? undefined : (reply.body[0] as Answer);
  }

  /** Subscribes to the signals of the service `name` that fit `filter`, and to its coming and going. */
  async follow(name: string, filter: string): Promise<void> {
    const rules = [
      `sender='${name}',${filter}`,
      `sender='${DAEMON.destination}',member='NameOwnerChanged',arg0='${name}'`,
    ];
    await Promise.all(rules.map((rule) => this.ask(DAEMON, 'AddMatch', `type='signal',${rule}`)));
  }
}
