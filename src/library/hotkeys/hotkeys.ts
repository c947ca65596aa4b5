import { requireUinput } from '../access.js';
import { checkFields } from '../arguments.js';
import { chooseDevices } from '../devices.js';
import { Grabber } from '../grab/grab.js';
import { PassiveReader } from '../passive-reader.js';
import { HotkeyStack } from './hotkey-stack.js';
import { Lifetime } from '../lifetime.js';
import type { DeviceEvent, DeviceNotice, HotkeyOptions, Hotkeys } from '../types.js';

export async function createHotkeys(options: HotkeyOptions): Promise<Hotkeys> {
  checkFields('option', options, ['devices', 'swallow', 'signal']);
  const chosen = chooseDevices(options.devices ?? { kind: 'keyboard' });
  if (options.swallow) requireUinput();
  const lifetime = new Lifetime(options.signal);
  const stack = new HotkeyStack();
  const { add } = stack.push();
  lifetime.onEnd(() => stack.clear());

  const hear = (event: DeviceEvent | DeviceNotice): void => {
    try {
      if (event.type === 'key') stack.handle(event);
      if (event.type === 'removed') stack.forget(event.device);
    } catch (error) {
      lifetime.fail(error);
    }
  };
  const source = options.swallow
    ? new Grabber(
        chosen,
        lifetime,
        (event) => stack.handle(event),
        (device) => stack.forget(device),
      )
    : new PassiveReader(chosen, lifetime, hear);
  await lifetime.starting(() => source.start());
  return { ...lifetime.handle(), ended: lifetime.ended, add, layer: (layerOptions) => stack.push(layerOptions) };
}
