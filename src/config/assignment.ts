import { planOutputs, type OutputPlan } from '../engine/emit/virtual-devices.js';
import { deviceId, type DeviceInfo } from '../keys/device.js';
import type { Catalog } from './catalog.js';
import type { DeviceConfig } from './device-config.js';

/** A device's config, and the virtual devices that it calls for. */
export interface Assignment extends OutputPlan {
  config: DeviceConfig;
}

export function assign(catalog: Catalog, device: DeviceInfo): Assignment | undefined {
  const config = catalog.configFor(device);
  return config && { config, ...planOutputs(device, config.profiles) };
}

/** A clone's codes are fixed when it is made. It is kept across reloads unless it no longer does the job. */
export function cloneServes(existing: DeviceInfo | null, wanted: DeviceInfo | null): boolean {
  if (existing === null || wanted === null) return existing === wanted;
  const declared = new Set(existing.keys);
  return wanted.keys.every((code) => declared.has(code));
}

/** Equal for the nodes of one physical device that share a config. Without a port or a serial number, a node stands alone. */
export function unitOf(device: DeviceInfo, config: DeviceConfig, id: number): string {
  if (device.phys === '' && device.uniq === '') return String(id);
  return JSON.stringify([
    config.files[0].device,
    deviceId(device),
    device.uniq,
    device.phys.replace(/\/input\d+$/, ''),
  ]);
}
