import { normalize } from 'node:path';
import { Problem } from './diagnostics.js';

export const LAST_LAYOUT = 99;
export const EXTENSION = '.toml';

export interface FileName {
  device: string;
  app: string | null;
  layout: number;
}

export function isConfigName(name: string): boolean {
  return name.endsWith(EXTENSION) && !name.startsWith('.');
}

/** A path from the config folder, in the one spelling by which its file is known. */
export function includedName(path: string): string {
  const name = normalize(path);
  return name.includes('/') || isConfigName(name) ? name : `./${name}`;
}

/** Such a file is no device's own, and is read only if another includes it. */
export function isOnlyIncluded(name: string): boolean {
  return name.includes('/');
}

/** `Device`, then an app and a layout in either order. A number too big for a layout is an app: there is one called 2048. */
export function parseFileName(name: string): FileName {
  if (isOnlyIncluded(name)) return { device: name, app: null, layout: 0 };
  const [device, ...parts] = (name.endsWith(EXTENSION) ? name.slice(0, -EXTENSION.length) : name).split('::');
  const layoutAt = parts.findIndex((part) => /^\d+$/.test(part) && Number(part) <= LAST_LAYOUT);
  const apps = parts.filter((_, index) => index !== layoutAt);
  if (apps.length > 1 || [device, ...parts].some((part) => part.trim() === '')) {
    throw new Problem(
      'this name is not understood',
      `Name it Device.toml, Device::app.toml, Device::2.toml or Device::app::2.toml, with a layout from 0 to ${LAST_LAYOUT}.`,
    );
  }
  return { device, app: apps[0] ?? null, layout: layoutAt < 0 ? 0 : Number(parts[layoutAt]) };
}

/** A device or app as it stands in a file name. */
export function nameInFile(name: string): string {
  return name.replaceAll('/', '');
}

/** The form in which names are compared when no exact match exists. */
export function looseName(name: string): string {
  return nameInFile(name).trim().normalize().toLowerCase();
}
