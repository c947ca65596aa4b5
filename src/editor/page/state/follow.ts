// A press on a device selects that control, unless the press was meant for the page itself.
import { bareTrigger } from '../../model/bindings.js';
import { stickMode } from '../../drawing/scene.js';
import { isTyping } from './browser-keys.js';
import { pressListeners, type Press } from './live.js';
import { currentPlace, go, select } from './place.js';
import { Store } from './store.js';

/** The browser and the daemon tell of one press within this time of each other. */
const SAME_PRESS_MS = 90;
/** These work the page, or the desktop around it. The drawing and the search still pick them. */
const WORKS_THE_PAGE =
  /^(BTN_LEFT|SCROLL_.*|tab|enter|kpenter|space|esc|up|down|left|right|home|end|page(up|down)|(left|right)(ctrl|shift|alt|meta))$/;
const MODIFIER = /^(left|right)(ctrl|alt|meta)$/;
const NAVIGATION_KEYS = /^(Tab|Enter| |Escape|Arrow.*|Home|End|Page.*)$/;

/** `isHeld` while a form has something half made. */
export const following = new Store({ isOn: true, isHeld: false });

export function followPresses(): void {
  let workedAt = -Infinity;
  const heldModifiers = new Set<string>();
  const worked = (): void => void (workedAt = performance.now());
  // A pad's button may be bound to a click or an arrow, so what the page received counts too.
  addEventListener('pointerdown', ({ button }) => button === 0 && worked(), true);
  addEventListener('wheel', worked, { capture: true, passive: true });
  addEventListener('keydown', (event) => (isTyping(event) || NAVIGATION_KEYS.test(event.key)) && worked(), true);
  // The side buttons would leave the page.
  addEventListener('mouseup', (event) => event.button > 2 && event.preventDefault());

  pressListeners.add((press) => {
    if (MODIFIER.test(press.control) && !heldModifiers.delete(press.control) && press.isDown)
      heldModifiers.add(press.control);
    if (!press.isDown || WORKS_THE_PAGE.test(press.control) || heldModifiers.size > 0) return;
    if (document.querySelector('dialog[open]') !== null) return;
    const pressedAt = performance.now();
    setTimeout(() => {
      const { isOn, isHeld } = following.value;
      const isFree = isOn && !isHeld && document.hasFocus() && document.querySelector('dialog[open]') === null;
      if (isFree && workedAt < pressedAt - SAME_PRESS_MS) show(press);
    }, SAME_PRESS_MS);
  });
  addEventListener('blur', () => heldModifiers.clear());
}

function show({ device, control }: Press): void {
  const stick = /^([LR]STICK)_/.exec(control)?.[1];
  const file = currentPlace()?.device.id === device ? currentPlace()?.file : undefined;
  // A stick that moves the pointer is on its way to something in the page.
  if (stick !== undefined && (file === undefined || /cursor|scroll/.test(stickMode(file, stick)))) return;
  if (file === undefined) go(device);
  const isWhole = stick !== undefined && file !== undefined && stickMode(file, stick) !== 'bind';
  select(isWhole ? { stick } : { trigger: bareTrigger(control) });
}
