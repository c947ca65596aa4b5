// A binding's outputs are known when its config is read. A script's are known only as it sends them.
import { outputsOf } from '../../engine/core/profile.js';
import type { ScriptOutput } from '../../engine/decide/scripts.js';
import { destinationOf, POINTER_PORT, SHARED_DEVICES } from '../../engine/emit/virtual-devices.js';
import { declares, type DeviceInfo } from '../../keys/device.js';
import { controlName, eventName } from '../../keys/names.js';

/** What the outputs of one device can reach. */
export interface Reach {
  /** What it declares while it is grabbed, or null if it never is. */
  own: DeviceInfo | null;
  hasGamepad: boolean;
}

/** The names of those that no virtual device can send. */
export function lostOutputs(outputs: readonly ScriptOutput[], { own, hasGamepad }: Reach): string[] {
  const isLostKey = (code: number): boolean => {
    const destination = destinationOf(code, own);
    return destination === undefined || (destination === 'gamepad' && !hasGamepad);
  };
  return outputs.flatMap((output) => {
    if (output.type === 'hold') return [output.code].filter(isLostKey).map(controlName);
    if (output.type === 'tap') return outputsOf(output.action).filter(isLostKey).map(controlName);
    if (output.type !== 'send') return [];
    const { type, code } = output.event;
    const isSent = [own, SHARED_DEVICES[POINTER_PORT]].some(
      (device) => device !== null && declares(device, type, code),
    );
    return isSent ? [] : [eventName(type, code)];
  });
}
