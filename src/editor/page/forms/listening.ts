import { useEffect, useState } from 'preact/hooks';
import { keyName } from '../state/browser-keys.js';
import { pressListeners, type Press } from '../state/live.js';
import { session } from '../state/session.js';

const LATE_MS = 200;

/**
 * Takes the next keys that go down together, and reports them when the last goes up. Returns those held so far.
 * They come from the devices, as they are before any remapping. Only where none can be read do they come from the browser.
 */
export function useNextPress(
  isOn: boolean,
  accepts: (name: string) => boolean,
  onDone: (names: string[], device: string) => void,
): string[] {
  const [shown, setShown] = useState<string[]>([]);
  useEffect(() => {
    if (!isOn) return undefined;
    const names: string[] = [];
    const held = new Set<string>();
    let last = '';
    const startedAt = performance.now();
    const take = ({ device, control, isDown }: Omit<Press, 'kind'>): void => {
      // The key that started the listening may be reported late.
      if (/enter|space/.test(control) && performance.now() < startedAt + LATE_MS) return;
      // The left button stays free for the Stop button.
      if (isDown && control !== 'BTN_LEFT' && accepts(control)) {
        if (!names.includes(control)) names.push(control);
        held.add(control);
        last = device;
        setShown([...names]);
      } else if (held.delete(control) && held.size === 0) onDone(names, last);
    };
    const onKey = (event: KeyboardEvent): void => {
      event.preventDefault();
      event.stopPropagation();
      if (!session.value.view.situation.isLive)
        take({ device: '', control: keyName(event), isDown: event.type === 'keydown' });
    };
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    addEventListener('keydown', onKey, options);
    addEventListener('keyup', onKey, options);
    // A browser keeps Ctrl+W for itself, but then asks before it closes the tab.
    for (const type of ['beforeunload', 'contextmenu'])
      addEventListener(type, (event) => event.preventDefault(), options);
    pressListeners.add(take);
    return () => {
      listening.abort();
      pressListeners.delete(take);
      setShown([]);
    };
  }, [isOn]);
  return shown;
}
