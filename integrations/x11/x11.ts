// X11: _NET_ACTIVE_WINDOW under a window manager that keeps it, and the input focus under any other.
import { focusedWindow, type Desktop, type FocusedWindow, type Report } from '../shared/desktop.js';
import type { Link } from '../../src/session/link.js';
import type { Site } from '../shared/places.js';
import { XClient } from './x11-client.js';
import { legacyText } from './x11-text.js';

const WM_NAME = 39;
const WM_CLASS = 67;
const ANY_TYPE = 0;
const POINTER_ROOT = 1;
const PROPERTY_CHANGE = 0x400000;
const STRUCTURE_NOTIFY = 0x20000;
const MAX_PROPERTY_WORDS = 4096;
const MAX_DEPTH = 32;
const INPUT_FOCUS_POLL_MS = 100;

export async function connect(site: Site, link: Link): Promise<Desktop> {
  const x = await XClient.open(site, link);
  const names = ['_NET_ACTIVE_WINDOW', '_NET_SUPPORTING_WM_CHECK', '_NET_SUPPORTED', '_NET_WM_NAME'];
  const atoms = await Promise.all(names.map(async (name) => (await x.ask<number>('InternAtom', false, name)) ?? 0));
  const [ACTIVE_WINDOW, WM_CHECK, SUPPORTED, NET_WM_NAME] = atoms;

  const property = async (window: number, atom: number): Promise<Buffer> =>
    (await x.ask<{ data: Buffer }>('GetProperty', 0, window, atom, ANY_TYPE, 0, MAX_PROPERTY_WORDS))?.data ??
    Buffer.alloc(0);

  async function numbers(window: number, atom: number): Promise<number[]> {
    const bytes = await property(window, atom);
    return Array.from({ length: bytes.length >> 2 }, (_, index) => bytes.readUInt32LE(4 * index));
  }

  /** The manager's check window, or 0. A manager that has died leaves its properties on the root, but not that window. */
  async function ewmhManager(): Promise<number> {
    const [[check], supported] = await Promise.all([numbers(x.root, WM_CHECK), numbers(x.root, SUPPORTED)]);
    return check && supported.includes(ACTIVE_WINDOW) && (await numbers(check, WM_CHECK))[0] === check ? check : 0;
  }

  /** The focus is often on a child of the program's window. Java's has a class of its own. */
  async function inputFocus(): Promise<number> {
    let window = (await x.ask<{ focus: number }>('GetInputFocus'))?.focus ?? 0;
    for (let depth = 0; depth < MAX_DEPTH && window > POINTER_ROOT && window !== x.root; depth++) {
      const windowClass = await property(window, WM_CLASS);
      if (windowClass.length > 0 && !windowClass.includes('FocusProxy')) return window;
      window = (await x.ask<{ parent: number }>('QueryTree', window))?.parent ?? 0;
    }
    return 0;
  }

  async function locate(): Promise<{ manager: number; window: number }> {
    const [manager, [active = 0]] = await Promise.all([ewmhManager(), numbers(x.root, ACTIVE_WINDOW)]);
    return { manager, window: manager === 0 ? await inputFocus() : active };
  }

  async function describe(window: number): Promise<FocusedWindow | null> {
    if (window === 0) return null;
    const [windowClass, title, oldTitle] = await Promise.all(
      [WM_CLASS, NET_WM_NAME, WM_NAME].map((atom) => property(window, atom)),
    );
    if (windowClass.length + title.length + oldTitle.length === 0) return null;
    const [instance, app] = legacyText(windowClass).split('\0');
    return focusedWindow(app || instance, instance, title.length > 0 ? title.toString() : legacyText(oldTitle));
  }

  async function subscribe(report: Report): Promise<boolean> {
    let watched = { manager: 0, window: 0 };
    let cancelPoll: (() => void) | undefined;
    const refresh: () => Promise<void> = link.coalesced(async () => {
      const { manager, window } = await locate();
      if (manager !== watched.manager && manager !== 0) x.select(manager, STRUCTURE_NOTIFY);
      if (window !== watched.window) {
        if (watched.window !== 0 && watched.window !== x.root) x.select(watched.window, 0);
        // When the last window closes, a manager may go on naming it.
        if (window !== 0) x.select(window, PROPERTY_CHANGE | STRUCTURE_NOTIFY);
      }
      watched = { manager, window };
      report(await describe(window));
      cancelPoll?.();
      if (manager === 0) cancelPoll = link.after(INPUT_FOCUS_POLL_MS, () => void refresh());
    });
    const relevant = [...atoms, WM_CLASS, WM_NAME];
    x.onEvent(({ name, atom = 0 }) => {
      if (name === 'DestroyNotify' || (name === 'PropertyNotify' && relevant.includes(atom))) void refresh();
    });
    x.select(x.root, PROPERTY_CHANGE);
    await refresh();
    return true;
  }

  return {
    blinks: true,
    variables: x.authority === undefined ? undefined : { XAUTHORITY: x.authority },
    current: async () => describe((await locate()).window),
    subscribe,
  };
}
