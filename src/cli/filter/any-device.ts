import type { AttachedNode, Engine } from '../../engine/engine.js';
import type { Profile } from '../../engine/core/profile.js';
import { FIRST_DEVICE_ID } from '../../engine/emit/virtual-devices.js';
import * as C from '../../keys/codes.js';
import { describeDevice } from '../../keys/device.js';

/** A stream of events does not say what sent it, so this has every key and button, and a mouse's axes. */
const ANY_DEVICE = describeDevice({
  name: 'stdin',
  keys: C.codesBetween(0, C.KEY_MAX),
  relative: [C.REL_X, C.REL_Y, C.REL_HWHEEL, C.REL_WHEEL, C.REL_WHEEL_HI_RES, C.REL_HWHEEL_HI_RES],
});

/** Starts the engine's clock at 0, with one device that can send any key. */
export function attachAnyDevice(engine: Engine, profile: Profile): AttachedNode {
  engine.advance(0);
  return engine.attach({ id: FIRST_DEVICE_ID, info: ANY_DEVICE, clone: ANY_DEVICE, unit: '', profiles: [profile] });
}
