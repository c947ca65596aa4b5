import { padLayout, placeOf } from '../../keys/pads/pad-layout.js';
import type { InputEvent } from '../../engine/core/sink.js';
import * as C from '../../keys/codes.js';
import { deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { controlName } from '../../keys/names.js';

/** What a config calls this event, where that is not the kernel's name: a wheel, a hat, a trigger, a ring or a pad's button. */
export function bindName(
  info: DeviceInfo,
  forcesZStick: boolean,
  { type, code, value }: InputEvent,
): string | undefined {
  if (type === C.EV_REL && code === C.REL_WHEEL)
    return controlName(value > 0 ? C.SCROLL_WHEEL_UP : C.SCROLL_WHEEL_DOWN);
  if (type === C.EV_REL && code === C.REL_HWHEEL)
    return controlName(value > 0 ? C.SCROLL_HWHEEL_RIGHT : C.SCROLL_HWHEEL_LEFT);
  const layout = padLayout(info, forcesZStick);
  const names = (...controls: (number | undefined)[]): string | undefined =>
    [...new Set(controls)].flatMap((control) => (control === undefined ? [] : controlName(control))).join(' or ') ||
    undefined;
  if (type === C.EV_KEY) return names(placeOf(layout, code));
  if (type !== C.EV_ABS) return undefined;
  if (code === C.ABS_WHEEL && deviceKinds(info).includes('tablet') && !info.keys.includes(C.BTN_TOOL_PEN))
    return 'ABS_WHEEL_CW or ABS_WHEEL_CCW';
  const button = layout.buttons.find(
    ({ axis, rest, pressed }) => axis === code && (value - rest) * (pressed - rest) > 0,
  );
  return button && names(placeOf(layout, button.control), button.control);
}
