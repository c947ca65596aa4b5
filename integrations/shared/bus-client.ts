import type { Message, MessageBus } from 'dbus-next';
import { BusMessage, openSessionBus } from '../../src/session/bus.js';
import { DAEMON, NO_AUTO_START, NO_REPLY_EXPECTED, type BusObject } from './bus-names.js';
import { focusedWindow, NotReady, type FocusedWindow } from './desktop.js';
import { parseFields } from './json.js';
import type { Link } from '../../src/session/link.js';
import type { Site } from './places.js';

export type { BusObject };

/** Reads what our KWin script and GNOME extension send: a FocusedWindow or null, as JSON. */
export function reportedWindow(json: unknown): FocusedWindow | null {
  const { app, instance, title } = parseFields(String(json));
  return app === undefined ? null : focusedWindow(app, instance, title);
}

const callOf = (object: BusObject, member: string, body: string[], flags: number): Message =>
  new BusMessage({ ...object, member, signature: 's'.repeat(body.length), body, flags });

/** Calls and signals on a desktop's session bus, with the link's deadline. Every argument is a string. */
export class BusClient {
  private constructor(
    readonly bus: MessageBus,
    private readonly link: Link,
  ) {}

  static async open(site: Site, link: Link): Promise<BusClient> {
    return new BusClient(await openSessionBus(link, site.variables.DBUS_SESSION_BUS_ADDRESS), link);
  }

  async call(object: BusObject, member: string, ...body: string[]): Promise<unknown> {
    return (await this.link.answer(this.bus.call(callOf(object, member, body, NO_AUTO_START))))?.body[0];
  }

  tell(object: BusObject, member: string, ...body: string[]): void {
    this.bus.send(callOf(object, member, body, NO_AUTO_START | NO_REPLY_EXPECTED));
  }

  async hasOwner(name: string): Promise<boolean> {
    return (await this.call(DAEMON, 'NameHasOwner', name)) === true;
  }

  /** Hears a signal or a call. Anyone on the bus can address us, so `sender` is a unique name, which cannot be claimed. */
  listen(sender: string, interfaceName: string, member: string, listener: (body: unknown[]) => void): void {
    this.bus.on(
      'message',
      this.link.guarded((message: Message) => {
        if (message.sender === sender && message.interface === interfaceName && message.member === member)
          listener(message.body);
      }),
    );
  }

  async onSignal(
    sender: string,
    interfaceName: string,
    member: string,
    listener: (body: unknown[]) => void,
    filter = '',
  ): Promise<void> {
    this.listen(sender, interfaceName, member, listener);
    await this.call(
      DAEMON,
      'AddMatch',
      `type='signal',sender='${sender}',interface='${interfaceName}',member='${member}'${filter}`,
    );
  }

  /** Resolves to the unique name of the desktop that owns `name`, and ends the link when it leaves the bus. */
  async attachTo(name: string): Promise<string> {
    await this.onSignal(
      DAEMON.destination,
      DAEMON.interface,
      'NameOwnerChanged',
      ([changed, oldOwner]) => {
        if (changed === name && oldOwner !== '') throw new Error('it left the session bus');
      },
      `,arg0='${name}'`,
    );
    if (!(await this.hasOwner(name))) throw new NotReady(`${name} is not on the session bus`);
    return String(await this.call(DAEMON, 'GetNameOwner', name));
  }
}
