import { planOutputs, type OutputPlan } from '../engine/emit/virtual-devices.js';
import { deviceId, type DeviceInfo } from '../keys/device.js';
import { hasRadioSwitch, isGyroOf, portOf } from '../keys/physical.js';
import { partsOf } from './file.js';
import type { Catalog } from './catalog.js';
import type { DeviceConfig } from './device-config.js';

/** A device's config, and the virtual devices that it calls for. */
export interface Assignment extends OutputPlan {
  config: DeviceConfig;
  /** The device, with its pad map. */
  info: DeviceInfo;
}

export function assign(catalog: Catalog, device: DeviceInfo): Assignment | undefined {
  const info = catalog.identify(device);
  const config = catalog.configFor(info);
  if (config === undefined) return undefined;
  const isGrabAskedFor = config.files.flatMap(partsOf).some(({ settings }) => settings.GRAB_DEVICE === true);
  return { config, info, ...planOutputs(info, config.profiles, isGrabAskedFor || !hasRadioSwitch(info)) };
}

/** Whether a node with no config of its own is read all the same, as the motion sensor of this pad. */
export function isWantedGyro(sensor: DeviceInfo, pad: DeviceInfo, config: DeviceConfig | undefined): boolean {
  return config?.usesGyro === true && isGyroOf(sensor, pad);
}

/** A clone's codes are fixed when it is made. It is kept across reloads unless it no longer does the job. */
export function cloneServes(existing: DeviceInfo | null, wanted: DeviceInfo | null): boolean {
  if (existing === null || wanted === null) return existing === wanted;
  const declared = new Set(existing.keys);
  return wanted.keys.every((code) => declared.has(code));
}

/** A pad is read by the map that it had when it was attached. */
export function hasSameMap(a: DeviceInfo, b: DeviceInfo): boolean {
  return JSON.stringify(a.padMap?.sources) === JSON.stringify(b.padMap?.sources);
}

/** Equal for the nodes of one physical device, whatever their names. Without a port or a serial number, a node stands alone. */
export function unitOf(device: DeviceInfo, config: DeviceConfig, id: number): string {
  if (device.phys === '' && device.uniq === '') return String(id);
  // A port has a number. Without one it is a label, which a driver or a library gives to all its devices.
  const isLocated = device.uniq !== '' || /\d/.test(portOf(device));
  return JSON.stringify([isLocated ? '' : config.files[0].device, deviceId(device), device.uniq, portOf(device)]);
}
