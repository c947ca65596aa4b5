// GNOME Shell tells the focus only to its extensions. Ours is in gnome-extension/.
import { BusClient, reportedWindow, type BusObject } from './shared/bus-client.js';
import { NotReady, type Desktop, type FocusedWindow, type Report } from './shared/desktop.js';
import type { Link } from '../src/session/link.js';
import type { Site } from './shared/places.js';

/** What the shell answers while the extension is off, as it is behind the lock screen. */
const isAbsence = (error: unknown): boolean =>
  /\.Unknown(Method|Object|Interface)$/.test((error as { type?: string }).type ?? '');

const UUID = 'focus@remaki';
const STATES = { failed: 3, outOfDate: 4 };
const CURE = 'Run "remaki setup gnome", then log out and in';

/** Asks the shell why the extension does not answer. One that failed or is out of date will not start later. */
async function absence(client: BusClient, shell: string): Promise<Error> {
  const extensions = { destination: shell, path: '/org/gnome/Shell', interface: 'org.gnome.Shell.Extensions' };
  const info = await client.call(extensions, 'GetExtensionInfo', UUID).catch(() => undefined);
  const { state, error } = (info ?? {}) as Record<string, { value: unknown } | undefined>;
  if (state?.value === STATES.outOfDate)
    return new Error(`an upgrade of GNOME has turned the remaki extension off. ${CURE}`);
  if (state?.value === STATES.failed)
    return new Error(`the remaki extension has failed (${String(error?.value).slice(0, 150)}). ${CURE}`);
  return new NotReady(
    state === undefined
      ? `the remaki extension is not running. ${CURE}`
      : 'the remaki extension is turned off. Unless the screen is locked, run "remaki setup gnome"',
  );
}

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

  if ((await ask()) === undefined) throw await absence(client, shell);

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
