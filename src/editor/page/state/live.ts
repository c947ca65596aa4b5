// What is happening on the devices. It is asked for only while the page can be seen.
import type { LiveEvent } from '../../model/protocol.js';
import { readStream } from './api.js';
import { Store } from './store.js';

/** A wheel's notch has no length, and must still be seen. */
const AFTERGLOW_MS = 120;

export type Press = Extract<LiveEvent, { kind: 'press' }>;

export const live = new Store({
  lit: new Set<string>(),
  tilts: new Map<string, { x: number; y: number }>(),
  fired: undefined as Extract<LiveEvent, { kind: 'fired' }> | undefined,
  active: [] as Extract<LiveEvent, { kind: 'active' }>['devices'],
});
export const pressListeners = new Set<(press: Press) => void>();

export const liveKey = (device: string, control: string): string => `${control} ${device}`;

const fading = new Map<string, number>();

export function watchWhileVisible(): void {
  let reading: AbortController | undefined;
  const update = (): void => {
    reading?.abort();
    live.set({ lit: new Set(), tilts: new Map(), fired: undefined });
    if (document.hidden) return;
    reading = new AbortController();
    // The view's stream is the one that tells when the editor has stopped.
    readStream('live', take, reading.signal).catch(() => undefined);
  };
  document.addEventListener('visibilitychange', update);
  update();
}

function take(event: LiveEvent): void {
  if (event.kind === 'active') return live.set({ active: event.devices });
  if (event.kind === 'fired') return live.set({ fired: event });
  if (event.kind === 'stick')
    return live.set({ tilts: live.value.tilts.set(liveKey(event.device, event.stick), event) });
  const key = liveKey(event.device, event.control);
  clearTimeout(fading.get(key));
  if (event.isDown) live.set({ lit: live.value.lit.add(key) });
  else
    fading.set(
      key,
      setTimeout(() => live.value.lit.delete(key) && live.set({}), AFTERGLOW_MS),
    );
  for (const listener of [...pressListeners]) listener(event);
}
