// What is happening on the devices. It is asked for only while the page can be seen.
import type { LiveEvent } from '../../model/protocol.js';
import { readStream } from './api.js';
import { Store } from './store.js';

/** A wheel's notch has no length, and must still be seen. */
const AFTERGLOW_MS = 120;
const MOST_SENT = 4;

export type Press = Extract<LiveEvent, { kind: 'press' }>;

interface Outcome extends Press {
  fired?: { file: string; line: number };
  sent: string[];
}

export const live = new Store({
  lit: new Set<string>(),
  tilts: new Map<string, { x: number; y: number }>(),
  last: undefined as Outcome | undefined,
  active: [] as Extract<LiveEvent, { kind: 'active' }>['devices'],
});
export const pressListeners = new Set<(press: Press) => void>();

export const liveKey = (device: string, control: string): string => `${control} ${device}`;

const fading = new Map<string, number>();

export function watchWhileVisible(): void {
  let reading: AbortController | undefined;
  const update = (): void => {
    reading?.abort();
    live.set({ lit: new Set(), tilts: new Map(), last: undefined });
    if (document.hidden) return;
    reading = new AbortController();
    // The view's stream is the one that tells when the editor has stopped.
    readStream('live', take, reading.signal).catch(() => undefined);
  };
  document.addEventListener('visibilitychange', update);
  update();
}

function take(event: LiveEvent): void {
  const { last, active } = live.value;
  if (event.kind === 'active') {
    // What a press did in another app no longer holds. One that changed the layout itself still does.
    const filesOf = (all: typeof active): string => all.map(({ file }) => file).join();
    const isOld =
      filesOf(active) !== filesOf(event.devices) &&
      !live.value.lit.has(liveKey(last?.device ?? '', last?.control ?? ''));
    return live.set({ active: event.devices, last: isOld ? undefined : last });
  }
  if (event.kind === 'fired') return live.set({ last: last && { ...last, device: event.device, fired: event } });
  if (event.kind === 'sent')
    return live.set({ last: last && { ...last, sent: [...last.sent, event.control].slice(0, MOST_SENT) } });
  if (event.kind === 'stick')
    return live.set({ tilts: live.value.tilts.set(liveKey(event.device, event.stick), event) });
  const key = liveKey(event.device, event.control);
  clearTimeout(fading.get(key));
  if (event.isDown) live.set({ lit: live.value.lit.add(key), last: { ...event, sent: [] } });
  else
    fading.set(
      key,
      setTimeout(() => live.value.lit.delete(key) && live.set({}), AFTERGLOW_MS),
    );
  for (const listener of [...pressListeners]) listener(event);
}
