// The browser's own key events: for the demo, and for picking a key when no device can be read.
import { ask, inTurn, session } from './session.js';

/** The others are the browser's code in lower case, without `Key` or `Digit`. */
const NAMES = new Map(
  `Escape=esc Backquote=grave BracketLeft=leftbrace BracketRight=rightbrace Quote=apostrophe Period=dot IntlBackslash=102nd
  ControlLeft=leftctrl ControlRight=rightctrl ShiftLeft=leftshift ShiftRight=rightshift AltLeft=leftalt AltRight=rightalt
  MetaLeft=leftmeta MetaRight=rightmeta ContextMenu=compose PrintScreen=sysrq NumpadAdd=kpplus NumpadSubtract=kpminus
  NumpadMultiply=kpasterisk NumpadDivide=kpslash NumpadDecimal=kpdot AudioVolumeUp=volumeup AudioVolumeDown=volumedown
  AudioVolumeMute=mute MediaPlayPause=playpause MediaTrackNext=nextsong MediaTrackPrevious=previoussong`
    .split(/\s+/)
    .map((pair) => pair.split('=') as [string, string]),
);
const BUTTONS = [undefined, 'BTN_MIDDLE', undefined, 'BTN_SIDE', 'BTN_EXTRA'];

export function keyName({ code }: KeyboardEvent): string {
  return (
    NAMES.get(code) ??
    code
      .replace(/^(Key|Digit|Arrow)/, '')
      .replace('Numpad', 'kp')
      .toLowerCase()
  );
}

export function simulatePress(device: string, control: string, isDown: boolean): void {
  inTurn(() => ask('simulate', { device, control, isDown })).catch(() => undefined);
}

export function simulateFocus(device: string, app: string, layout = 0): void {
  inTurn(() => ask('simulate', { device, app, layout })).catch(() => undefined);
}

/** In the demo, the user's own keyboard and mouse stand in for the simulated ones. */
export function forwardToDemo(): void {
  const held = new Set<string>();
  const forward = (control: string | undefined, isDown: boolean): void => {
    const device = session.value.view.devices.find(
      ({ controls }) => control !== undefined && controls.includes(control),
    );
    if (control === undefined || device === undefined || isDown === held.has(control)) return;
    if (isDown) held.add(control);
    else held.delete(control);
    simulatePress(device.id, control, isDown);
  };
  addEventListener('keydown', (event) => isTyping(event) || forward(keyName(event), true), true);
  addEventListener('keyup', (event) => forward(keyName(event), false), true);
  addEventListener('mousedown', ({ button }) => forward(BUTTONS[button], true), true);
  addEventListener('mouseup', ({ button }) => forward(BUTTONS[button], false), true);
  addEventListener('blur', () => held.forEach((control) => forward(control, false)));
}

export function isTyping({ target }: Event): boolean {
  return (
    target instanceof Element &&
    target.closest('input[type=text], input[type=search], textarea, [contenteditable]') !== null
  );
}
