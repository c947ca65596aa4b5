// Warnings that need the devices: what a valid config cannot do on those that are connected.
import { destinationOf } from '../../engine/emit/virtual-devices.js';
import * as C from '../../keys/codes.js';
import { deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { controlName } from '../../keys/names.js';
import { hasRadioSwitch } from '../../keys/physical.js';
import { spanOf } from '../../engine/emit/axis-span.js';
import { padLayout } from '../../keys/pads/pad-layout.js';
import { axisLabel } from '../language/axes.js';
import { describeClash, unusualClashes } from '../language/pad-lint.js';
import { assign, type Assignment } from '../assignment.js';
import type { Catalog } from '../catalog.js';
import type { DeviceConfig } from '../device-config.js';
import { inOrder, Reporter, type Diagnostic } from '../syntax/diagnostics.js';
import { actionsOf, type Misfit } from './misfit.js';
import { missingGyro, pointerActions } from './pointer-misfits.js';

export function misfits(catalog: Catalog, devices: readonly DeviceInfo[]): Diagnostic[] {
  const assignments = devices.flatMap((device) => assign(catalog, device) ?? []);
  const absent = catalog.configs.filter((config) => !assignments.some((each) => each.config === config));
  const found = [
    ...assignments.flatMap((each) => [
      ...strayOutputs(each),
      ...radioSwitch(each),
      ...padMisfits(each),
      ...missingGyro(each, devices),
    ]),
    ...pointerActions(assignments, absent),
    ...absent.flatMap((config) => [...penOutputs(config)]),
  ];
  // A binding is in every profile that inherits it.
  const distinct = new Map(found.map((misfit) => [JSON.stringify(misfit), misfit]));
  return inOrder(
    [...distinct.values()].flatMap(({ severity, file, line, message, cure }) => {
      const source = catalog.fileCalled(file);
      const reporter = new Reporter(source?.path ?? file, source?.text);
      reporter.report(severity, line, message, cure);
      return reporter.diagnostics;
    }),
  );
}

const PEN_CURE = 'Only a grabbed pen or touch device can send it. Bind a key or a mouse button instead.';

function* strayOutputs({ config, info, clone }: Assignment): Generator<Misfit> {
  const isPad = deviceKinds(info).includes('gamepad');
  for (const { action, binding, profile } of actionsOf(config)) {
    const { file, line } = binding;
    const ownClone = profile.settings.grab ? clone : null;
    for (const code of action.type === 'keys' ? action.codes : []) {
      if (profile.settings.outputPad > 0 && C.isGamepadButton(code)) continue;
      const destination = destinationOf(code, ownClone);
      const name = controlName(code);
      if (destination === undefined)
        yield { severity: 'warning', file, line, message: `"${info.name}" cannot send ${name}`, cure: PEN_CURE };
      if (destination !== 'gamepad' || !isPad || ownClone === null || code >= C.KEY_COUNT) continue;
      yield {
        severity: 'note',
        file,
        line,
        message: `${name} comes from a second pad, because adding it to "${info.name}" would renumber its buttons in games`,
        cure: 'To keep to one pad, send a button that this one has.',
      };
    }
  }
}

/** Of a device that is away, only its config can tell whether it is a pen. */
function* penOutputs(config: DeviceConfig): Generator<Misfit> {
  const isPenCode = (code: number): boolean => destinationOf(code, null) === undefined;
  const uses = [...actionsOf(config)];
  if (uses.some(({ binding }) => binding.controls.some(isPenCode))) return;
  for (const { action, binding } of uses) {
    const { file, line } = binding;
    for (const code of action.type === 'keys' ? action.codes.filter(isPenCode) : [])
      yield { severity: 'note', file, line, message: `few devices can send ${controlName(code)}`, cure: PEN_CURE };
  }
}

function* padMisfits({ config, info }: Assignment): Generator<Misfit> {
  const layout = padLayout(info, false);
  for (const profile of config.profiles) {
    for (const clash of unusualClashes(profile, layout.places)) {
      const { file, line } = clash.placed;
      const message = `on "${info.name}", ${describeClash(clash)}`;
      yield { severity: 'warning', file, line, message, cure: 'Remove one of the two.' };
    }
    // A device's other nodes share its file, and are not meant to have its axes.
    if (info.absolute.length === 0) continue;
    for (const { from, file, line } of profile.axes) {
      if (from.type === 'relative' || spanOf(from, info, layout) !== undefined) continue;
      const message = `"${info.name}" has no axis ${axisLabel(from)}, so this line does nothing there`;
      yield {
        severity: 'note',
        file,
        line,
        message,
        cure: 'remaki monitor shows the name of each axis that you move.',
      };
    }
  }
}

function* radioSwitch({ config, info, clone }: Assignment): Generator<Misfit> {
  if (!hasRadioSwitch(info) || !config.profiles.some(({ settings }) => settings.grab)) return;
  const where = { severity: 'warning', file: config.files[0].name, line: null } as const;
  const danger = 'the kernel turns every radio on when a grab of a radio switch ends';
  yield clone === null
    ? {
        ...where,
        message: `"${info.name}" is not grabbed, so its keys also do what they did before: ${danger}`,
        cure: 'Set GRAB_DEVICE = true to grab it anyway, or false to leave it so.',
      }
    : {
        ...where,
        message: `Wi-Fi and Bluetooth come on whenever remaki lets go of "${info.name}": ${danger}`,
        cure: 'Set GRAB_DEVICE = false if you keep a radio off.',
      };
}
