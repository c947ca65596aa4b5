import { checkFields } from './arguments.js';
import { chooseDevices } from './devices.js';
import { PassiveReader } from './passive-reader.js';
import { Lifetime } from './lifetime.js';
import type { Abortable, DeviceChoice, DeviceEvent, DeviceNotice, Listener } from './types.js';

/** With this many events unread, reading stops. The kernel's own queue then overflows, and is mended as always. */
const LONGEST_QUEUE = 4096;

export async function listen(choice: DeviceChoice, options: Abortable): Promise<Listener> {
  checkFields('option', options, ['signal']);
  const chosen = chooseDevices(choice);
  const lifetime = new Lifetime(options.signal);
  const queue: (DeviceEvent | DeviceNotice)[] = [];
  let wake = (): void => undefined;
  let isDismissed = false;

  const reader: PassiveReader = new PassiveReader(chosen, lifetime, (event) => {
    if (queue.push(event) >= LONGEST_QUEUE) reader.setPaused(true);
    wake();
  });
  lifetime.onEnd(() => wake());
  await lifetime.starting(() => reader.start());

  // After an unplug the last events are still due, but not once the program has said that it wants no more.
  const close = (): Promise<void> => {
    isDismissed = true;
    return lifetime.end('closed');
  };
  async function* events(): AsyncGenerator<DeviceEvent | DeviceNotice, void> {
    try {
      while (!isDismissed && !options.signal?.aborted) {
        if (queue.length === 0) reader.setPaused(false);
        const event = queue.shift();
        if (event !== undefined) yield event;
        else if (lifetime.isOver) return;
        else await new Promise<void>((resolve) => (wake = resolve));
      }
    } finally {
      await close();
    }
  }
  const generator = events();
  const iterator: AsyncIterator<DeviceEvent | DeviceNotice> = {
    next: () => generator.next(),
    // A generator's own return would wait behind a pending next, as when a stream made from it is destroyed.
    return: () => close().then(() => generator.return()),
  };
  return { ...lifetime.handle(close), [Symbol.asyncIterator]: () => iterator };
}
