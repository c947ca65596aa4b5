// What a compositor tells only over Wayland, for the integrations that otherwise use its own socket.
import { resolve } from 'node:path';
import { Link } from '../../src/session/link.js';
import { native32 } from '../../src/session/unix-socket.js';
import type { Site } from '../shared/places.js';
import { WaylandClient } from './wayland.js';
import { connect } from './wlroots.js';

/** https://wayland.app/protocols/hyprland-lock-notify-v1 */
const LOCK_NOTIFIER = { name: 'hyprland_lock_notifier_v1', getNotification: 1 };

/** Runs on a link of its own, which ends with `parent`. Its failure costs only the hints. */
async function beside(parent: Link, site: Site, listen: (path: string, link: Link) => Promise<void>): Promise<void> {
  const link = new Link(parent.user);
  parent.onClose(link.close);
  const display = site.variables.WAYLAND_DISPLAY;
  if (display !== undefined) await listen(resolve(site.user.runtimeDir, display), link).catch(link.close);
}

/** Calls back when the keyboard leaves all windows. */
export const onFocusGone = (site: Site, parent: Link, callback: () => void): Promise<void> =>
  beside(parent, site, async (path, link) => {
    let cancel: (() => void) | undefined;
    await (
      await connect({ ...site, path }, link)
    ).subscribe((window) => {
      cancel?.();
      // Between two windows, the second follows at once.
      if (window === null) cancel = link.after(1, callback);
    });
  });

/** Calls back at each lock and unlock, for as long as the link that it passes is open. */
export const onLockChange = (site: Site, parent: Link, callback: (link: Link) => void): Promise<void> =>
  beside(parent, site, async (path, link) => {
    const client = new WaylandClient(path, link);
    await client.roundTrip();
    if (!client.offers(LOCK_NOTIFIER.name)) return link.close();
    const notifier = client.bind(LOCK_NOTIFIER.name, () => undefined);
    client.send(notifier, LOCK_NOTIFIER.getNotification, native32(client.newObject(() => callback(link))));
  });
