// The screensaver interfaces of the session bus. Each desktop has copied the same one under its own name.
import type { SessionState } from '../../src/common/session-state.js';
import type { Link } from '../../src/session/link.js';
import { BusListener } from './bus-listener.js';

const NAMES = ['freedesktop', 'gnome', 'cinnamon', 'mate', 'xfce'].map((owner) => `org.${owner}.ScreenSaver`);

export async function watch(path: string, link: Link, report: (state: SessionState) => void): Promise<void> {
  const active = new Set<string>();
  const note = (name: string, isActive: unknown): void => {
    if (isActive === true) active.add(name);
    else active.delete(name);
    report(active.size > 0 ? 'locked' : 'open');
  };
  const ask = async (name: string): Promise<void> => {
    const object = { destination: name, path: `/${name.replaceAll('.', '/')}`, interface: name };
    note(name, await bus.ask(object, 'GetActive'));
  };
  const bus = await BusListener.open(link, path, ({ member, interface: name, body: [first] }) => {
    if (member === 'ActiveChanged' && NAMES.includes(name)) note(name, first);
    if (member === 'NameOwnerChanged' && NAMES.includes(first as string)) ask(first as string).catch(link.close);
  });
  await Promise.all(NAMES.map((name) => bus.follow(name, "member='ActiveChanged'").then(() => ask(name))));
}
