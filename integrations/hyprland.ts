// Hyprland has one socket for requests and one for events: https://wiki.hypr.land/IPC/
import { focusedWindow, type Desktop, type FocusedWindow, type Report } from './shared/desktop.js';
import { MAX_FRAME_BYTES, measureLine } from '../src/session/frames.js';
import { parseFields } from './shared/json.js';
import type { Link } from '../src/session/link.js';
import { hyprlandEvents, type Site } from './shared/places.js';
import { onLockChange } from './wayland/hints.js';

/** Unlocking sends no event, so a version without the Wayland protocol for it is asked. */
const LOCKED_POLL_MS = 250;

export function connect(site: Site, link: Link): Desktop {
  const { path } = site;
  let isLocked = false;

  /** The request has no newline, and the reply ends with the connection. */
  const ask = (request: string): Promise<string> =>
    link.answer(
      new Promise((resolve) => {
        const chunks: Buffer[] = [];
        let total = 0;
        const collect = (chunk: Buffer): void => {
          total += chunk.length;
          if (total > MAX_FRAME_BYTES) throw new Error(`it sent a message of more than ${MAX_FRAME_BYTES >> 20} MB`);
          chunks.push(chunk);
        };
        link
          .open(
            path,
            (bytes) => bytes.length,
            collect,
            () => resolve(Buffer.concat(chunks).toString()),
          )
          .write(request);
      }),
    );

  /** Behind the lock screen, the last window still counts as active. Old versions do not know `locked`. */
  async function current(): Promise<FocusedWindow | null> {
    const [active, locked] = await Promise.all([ask('j/activewindow'), ask('j/locked')]);
    const window = parseFields(active);
    isLocked = /"locked":\s*true/.test(locked);
    return isLocked || window.address === undefined ? null : focusedWindow(window.class, '', window.title);
  }

  /** An event cuts the title short, flattens its newlines and escapes no comma, so it only prompts a request. */
  async function subscribe(report: Report): Promise<boolean> {
    let cancelPoll: (() => void) | undefined;
    let isNotified = (): boolean => false;
    const refresh: () => Promise<void> = link.coalesced(async () => {
      report(await current());
      cancelPoll?.();
      if (isLocked && !isNotified()) cancelPoll = link.after(LOCKED_POLL_MS, () => void refresh());
    });
    try {
      link.open(hyprlandEvents(path), measureLine, (line) => {
        const name = /^(\w+)>>/.exec(line.toString('latin1', 0, 64))?.[1];
        if (name === undefined) throw new Error('it sent a line that is not an event');
        if (name === 'activewindow') void refresh();
      });
    } catch {
      return false;
    }
    void onLockChange(site, link, (notifier) => {
      isNotified = () => notifier.isOpen;
      void refresh();
    });
    await refresh();
    return true;
  }

  return { current, subscribe, cover: () => (isLocked ? 'lock' : null) };
}
