// Puts together the devices that are connected and the files of the folder.
import type { Catalog } from '../../config/catalog.js';
import { groupBy, type DeviceConfig } from '../../config/device-config.js';
import type { ConfigEntry } from '../../config/loader.js';
import { Problem } from '../../config/syntax/diagnostics.js';
import { EXTENSION, isConfigName, looseName, parseFileName, type FileName } from '../../config/syntax/file-name.js';
import { allBindings } from '../../engine/core/profile.js';
import * as C from '../../keys/codes.js';
import { deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { FIXTURES } from '../../scenario/fixtures.js';
import { DeviceControls } from './controls.js';

export interface KnownDevice {
  id: string;
  name: string;
  isConnected: boolean;
  isMinor: boolean;
  controls: DeviceControls;
  config: DeviceConfig | undefined;
  /** With those that the config leaves out because they are broken. */
  entries: ConfigEntry[];
}

/** For a device that is not connected. */
const STAND_INS = [FIXTURES.keyboard, FIXTURES.mouse, FIXTURES.xbox, FIXTURES['tablet-pad']];

export function partsOfName(name: string): FileName {
  try {
    return parseFileName(name);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { device: name.slice(0, -EXTENSION.length), app: null, layout: 0 };
  }
}

export function knownDevices(nodes: DeviceInfo[], entries: ConfigEntry[], catalog: Catalog): KnownDevice[] {
  const configs = new Map(catalog.configs.flatMap((config) => config.files.map(({ name }) => [name, config])));
  const namesakes = new Map(catalog.configs.map((config) => [looseName(config.files[0].device), config]));
  // Files that make no config still belong together by their names.
  const families = groupBy(
    entries.filter(({ name }) => isConfigName(name)),
    ({ name }) => {
      const device = looseName(partsOfName(name).device);
      return configs.get(name) ?? namesakes.get(device) ?? device;
    },
  );
  const unclaimed = new Set(families.keys());
  const ids = new Set<string>();
  const device = (name: string, family: DeviceConfig | string, infos: DeviceInfo[]): KnownDevice => {
    const config = typeof family === 'string' ? undefined : family;
    const own = families.get(family) ?? [];
    let id = name;
    while (ids.has(id)) id += '+';
    ids.add(id);
    unclaimed.delete(family);
    const isConnected = infos.length > 0;
    const isMinor =
      own.length === 0 && infos.every((info) => !/keyboard|mouse|gamepad|tablet/.test(deviceKinds(info)[0]));
    const controls = new DeviceControls(
      isConnected ? infos.map((info) => catalog.identify(info)) : [standIn(name, config)],
    );
    return { id, name, isConnected, isMinor, controls, config, entries: own };
  };

  const connected = [...groupBy(nodes, ({ name }) => name)]
    .flatMap(([name, namesakes]) =>
      [...groupBy(namesakes, (info) => catalog.configFor(info) ?? looseName(name))].map(([family, infos]) =>
        device(name, family, infos),
      ),
    )
    .filter(({ controls, entries }) => controls.byName.size > 0 || entries.length > 0);
  const absent = [...unclaimed].map((family) => {
    const [first] = families.get(family) as ConfigEntry[];
    return device(partsOfName(first.name).device, family, []);
  });
  return [...connected, ...absent];
}

/** The kind of device that its [match], its bindings or its name speak of. */
function standIn(name: string, config: DeviceConfig | undefined): DeviceInfo {
  const bound = (config?.profiles ?? []).flatMap(allBindings).flatMap(({ controls }) => controls);
  const [keyboard, mouse, pad] = STAND_INS;
  const score = (info: DeviceInfo): number => {
    const controls = new DeviceControls([info]);
    const has = (control: number): boolean =>
      controls.byName.has(controls.nameOf(control)) || (info === pad && C.isGamepadButton(control));
    return bound.filter(has).length + (config?.matcher?.test(info) ? 0.5 : 0);
  };
  const byName = /mouse|trackball/i.test(name) ? mouse : /pad|controller|joy/i.test(name) ? pad : keyboard;
  const best = [byName, ...STAND_INS].reduce((a, b) => (score(b) > score(a) ? b : a));
  return { ...best, name, vendor: 0 };
}
