// Niri's socket carries one JSON value a line: https://docs.rs/niri-ipc
import { focusedWindow, type Desktop, type FocusedWindow, type Report } from './shared/desktop.js';
import { measureLine } from '../src/session/frames.js';
import { fieldsOf, itemsOf, parseFields, type Fields } from './shared/json.js';
import type { Link } from '../src/session/link.js';
import type { Site } from './shared/places.js';

const MAX_WINDOWS = 2000;

const windowOf = (window: Fields): FocusedWindow => focusedWindow(window.app_id, '', window.title);

/** Niri's focus event names only an id, so every window is remembered. */
class Windows {
  private readonly byId = new Map<number, FocusedWindow>();
  private focusedId: unknown;

  get focused(): FocusedWindow | null {
    return this.byId.get(this.focusedId as number) ?? null;
  }

  apply(event: Fields): void {
    if ('WindowsChanged' in event) {
      this.byId.clear();
      this.focusedId = undefined;
      for (const window of itemsOf(fieldsOf(event.WindowsChanged).windows)) this.put(window);
    }
    if ('WindowOpenedOrChanged' in event) this.put(fieldsOf(fieldsOf(event.WindowOpenedOrChanged).window));
    if ('WindowFocusChanged' in event) this.focusedId = fieldsOf(event.WindowFocusChanged).id;
    if ('WindowClosed' in event) this.byId.delete(fieldsOf(event.WindowClosed).id as number);
  }

  /** A window that opens with the focus gets no focus event. */
  private put(window: Fields): void {
    if (typeof window.id !== 'number') return;
    this.byId.set(window.id, windowOf(window));
    if (this.byId.size > MAX_WINDOWS) throw new Error(`it lists more than ${MAX_WINDOWS} windows`);
    if (window.is_focused === true) this.focusedId = window.id;
    else if (this.focusedId === window.id) this.focusedId = undefined;
  }
}

export function connect({ path }: Site, link: Link): Desktop {
  /** Before 25.05, a connection serves one request. */
  const current = (): Promise<FocusedWindow | null> =>
    link.answer(
      new Promise((resolve) => {
        const socket = link.open(path, measureLine, (line) => {
          const window = fieldsOf(parseFields(line).Ok).FocusedWindow;
          if (window === undefined) throw new Error('it refuses to name the focused window');
          socket.destroy();
          resolve(window === null ? null : windowOf(fieldsOf(window)));
        });
        socket.write('"FocusedWindow"\n');
      }),
    );

  const subscribe = (report: Report): Promise<boolean> =>
    link.answer(
      new Promise((resolve) => {
        const windows = new Windows();
        let hasBegun = false;
        const socket = link.open(path, measureLine, (line) => {
          const event = parseFields(line);
          if ('Err' in event && !hasBegun) {
            socket.destroy();
            return resolve(false);
          }
          windows.apply(event);
          report(windows.focused);
          hasBegun ||= 'WindowsChanged' in event;
          if (hasBegun) resolve(true);
        });
        socket.write('"EventStream"\n');
      }),
    );

  return { current, subscribe };
}
