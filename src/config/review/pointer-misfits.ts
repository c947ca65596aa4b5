// Settings and actions that shape the pointer's motion, when nothing that remaki reads could make any.
import { allBindings } from '../../engine/core/profile.js';
import * as C from '../../keys/codes.js';
import { describeDevice, deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { isGyroOf } from '../../keys/physical.js';
import type { Assignment } from '../assignment.js';
import type { DeviceConfig } from '../device-config.js';
import { actionsOf, type Misfit } from './misfit.js';

const ANY_MOUSE = describeDevice({ name: '', keys: [C.BTN_LEFT], relative: [C.REL_X, C.REL_Y] });
const POINTING_NAME = /mouse|ball|point/i;

/** `absent` are the configs whose devices are not connected. */
export function* pointerActions(assignments: Assignment[], absent: DeviceConfig[]): Generator<Misfit> {
  const configs = [...assignments.map(({ config }) => config), ...absent];
  const uses = configs.flatMap((config) => [...actionsOf(config)]).filter(({ action }) => action.type === 'pointer');
  if (
    uses.length === 0 ||
    assignments.some(({ info, clone }) => clone !== null && info.relative.includes(C.REL_X)) ||
    configs.some(makesMotion) ||
    absent.some(mayBeForMouse)
  )
    return;
  for (const { file, line } of uses.map(({ binding }) => binding))
    yield {
      severity: 'warning',
      file,
      line,
      message: 'no pointing device is read, so this pointer action changes nothing',
      cure: 'Give your mouse or trackball a file too, even an empty one, and leave it grabbed. A touchpad will not do.',
    };
}

function makesMotion(config: DeviceConfig): boolean {
  return (
    config.usesGyro ||
    config.profiles.some(({ settings }) =>
      settings.sticks.some((stick) => stick.mode === 'cursor' && stick.sensitivity > 0),
    ) ||
    [...actionsOf(config)].some(({ action }) => action.type === 'move' && !action.scrolls)
  );
}

/** With the device away, its files are all there is to go by. One that binds no key and no pad button could be for anything. */
function mayBeForMouse({ files, profiles, matcher }: DeviceConfig): boolean {
  const controls = profiles.flatMap(allBindings).flatMap((binding) => binding.controls);
  return (
    profiles.some(({ settings }) => settings.grab) &&
    (matcher?.test(ANY_MOUSE) === true ||
      POINTING_NAME.test(files[0].device) ||
      controls.some(C.isMouseButton) ||
      !controls.some((control) => C.isKeyboardKey(control) || C.isGamepadButton(control)))
  );
}

export function* missingGyro({ config, info }: Assignment, devices: readonly DeviceInfo[]): Generator<Misfit> {
  const file = config.files.find(({ settings }) => settings.GYRO === 'cursor');
  if (file === undefined || !deviceKinds(info).includes('gamepad')) return;
  if (devices.some((device) => isGyroOf(device, info))) return;
  yield {
    severity: 'note',
    file: file.name,
    line: file.settingLines.GYRO ?? null,
    message: `"${info.name}" shows no gyroscope, so GYRO does nothing there`,
    cure: 'It needs a pad whose driver makes a motion sensor node: a DualShock 4, a DualSense, a Switch pad or a Steam Deck.',
  };
}
