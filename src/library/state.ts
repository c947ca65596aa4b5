import type { InputNode } from '../devices/nodes.js';
import { closeInBackground } from '../devices/descriptors.js';
import * as C from '../keys/codes.js';
import { eventName } from '../keys/names.js';
import { readInfo, readState } from '../linux/evdev.js';
import { openOrExplain } from './access.js';
import { keyCodes } from './arguments.js';
import { chooseDevices } from './devices.js';
import type { DeviceChoice, InputState } from './types.js';

export async function readInputState(choice: DeviceChoice): Promise<InputState> {
  const errors: unknown[] = [];
  const readings = chooseDevices(choice)
    .current()
    .flatMap(({ nodes }) => {
      try {
        return (
          openOrExplain(nodes.at(-1) as InputNode, (fd) => {
            const info = readInfo(fd);
            return { fd, ranges: info.absolute, ...readState(fd, info) };
          }) ?? []
        );
      } catch (error) {
        errors.push(error);
        return [];
      }
    });
  if (readings.length === 0 && errors.length > 0) throw errors[0];
  await Promise.all(readings.map(({ fd }) => closeInBackground(fd)));

  const names = (type: number, field: 'keys' | 'switches' | 'leds'): string[] =>
    [...new Set(readings.flatMap((reading) => reading[field]))].map((code) => eventName(type, code));
  const keys = names(C.EV_KEY, 'keys');
  // Reversed, so that the first device with an axis has the last word.
  const axes = readings.toReversed().flatMap(({ ranges }) => ranges.filter(({ code }) => code < C.ABS_MT_SLOT));
  return {
    keys,
    switches: names(C.EV_SW, 'switches'),
    leds: names(C.EV_LED, 'leds'),
    axes: Object.fromEntries(axes.map(({ code, value, min, max }) => [eventName(C.EV_ABS, code), { value, min, max }])),
    isDown: (key) => keyCodes([key]).every((code) => keys.includes(eventName(C.EV_KEY, code))),
  };
}
