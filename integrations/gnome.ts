// GNOME Shell tells the focus only to its extensions. Ours is in gnome-extension/.
import { BusClient, reportedWindow, type BusObject } from './shared/bus-client.js';
import { NotReady, type Desktop, type FocusedWindow, type Report } from './shared/desktop.js';
import type { Link } from '../src/session/link.js';
import type { Site } from './shared/places.js';

/** What the shell answers while the extension is off, as it is behind the lock screen. */
const isAbsence = (error: unknown): boolean =>
  /\.Unknown(Method|Object|Interface)$/.test((error as { type?: string }).type ?? '');

export async function connect(site: Site, link: Link): Promise<Desktop> {
  const client = await BusClient.open(site, link);
  const shell = await client.attachTo('org.gnome.Shell');
  const extension: BusObject = { destination: shell, path: '/org/remaki/Focus', interface: 'org.remaki.Focus' };

  const ask = (): Promise<FocusedWindow | null | undefined> =>
    client.call(extension, 'Get').then(reportedWindow, (error) => {
      if (isAbsence(error)) return undefined;
      throw error;
    });
  const current = async (): Promise<FocusedWindow | null> => (await ask()) ?? null;

  if ((await ask()) === undefined)
    throw new NotReady('the remaki extension is not running. Install it with "remaki setup gnome"');

  async function subscribe(report: Report): Promise<boolean> {
    let hasHeard = false;
    await client.onSignal(shell, extension.interface, 'Changed', ([json]) => {
      hasHeard = true;
      report(reportedWindow(json));
    });
    const window = await current();
    if (!hasHeard) report(window);
    return true;
  }

  return { blinks: true, current, subscribe };
}
