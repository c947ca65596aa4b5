import { watchNames } from '../linux/inotify.js';

export * from './node-list.js';

const LOOK_GAPS_MS = [10, 40, 100, 250, 500, 1000, 3000];

/** Calls back when a node comes or goes, and a few times after that, as udev may yet have to set its permissions. Returns the way to stop. */
export function watchNodes(onChange: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  let step = LOOK_GAPS_MS.length;
  const look = (): void => {
    if (++step < LOOK_GAPS_MS.length) timer = setTimeout(look, LOOK_GAPS_MS[step]);
    onChange();
  };
  const stopWatching = watchNames('/dev/input', () => {
    if (step === 0) return;
    clearTimeout(timer);
    timer = setTimeout(look, LOOK_GAPS_MS[(step = 0)]);
  });
  return () => {
    stopWatching();
    clearTimeout(timer);
  };
}
