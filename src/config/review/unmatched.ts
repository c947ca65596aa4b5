// Files that are for no connected device. Some are misnamed, and the devices of others are only unplugged.
import { closeness, nearest } from '../../common/suggest.js';
import { deviceKinds, type DeviceInfo } from '../../keys/device.js';
import type { Catalog } from '../catalog.js';
import type { DeviceConfig } from '../device-config.js';
import { isMainFile, type ConfigFile } from '../file.js';
import { aboutFile, type Diagnostic } from '../syntax/diagnostics.js';
import { looseName, nameInFile } from '../syntax/file-name.js';

export interface Unmatched {
  /** Those whose names are probably wrong. */
  misnamed: Diagnostic[];
  /** The rest, each device's once. */
  unplugged: Diagnostic[];
}

const CLOSE = 0.75;
/** Real names have colons too, but before ids: "HID 046d:c52b", "ELAN0501:00 04F3:3060 Touchpad". */
const ONE_COLON = /^(.*[^:]):(?![\da-f]{4}$)([a-z][\w.-]*|[1-9])$/is;

export function unmatchedFiles(catalog: Catalog, devices: readonly DeviceInfo[]): Unmatched {
  const found: Unmatched = { misnamed: [], unplugged: [] };
  const connected = new Set(devices.map(({ name }) => looseName(name)));
  const named = new Set(catalog.files.map(({ device }) => looseName(device)));
  const known = new Set([...connected, ...named]);
  for (const config of catalog.configs) {
    const { files, matcher } = config;
    const [{ device }] = files;
    const isConnected = matcher
      ? devices.some((info) => matcher.test(catalog.identify(info)))
      : connected.has(looseName(device));
    if (isConnected || catalog.isShared(config)) continue;

    const slip = matcher ? undefined : slipIn(device, known);
    const near = nearestDevice(matcher?.names.join(' ') || device, devices);
    if (slip !== undefined) {
      for (const file of files)
        found.misnamed.push(
          aboutFile('warning', file.path, slip.message, `Rename it to "${renamed(file, slip.meant)}".`),
        );
    } else if (!matcher && near?.isClose && !named.has(looseName(near.name))) {
      const message = `no connected device is called "${device}", but "${near.name}" is`;
      for (const file of files)
        found.misnamed.push(
          aboutFile(
            'note',
            file.path,
            message,
            `If you meant that one, rename the file to "${renamed(file, near.name)}".`,
          ),
        );
    } else {
      found.unplugged.push(unplugged(config, near?.name));
    }
  }
  return found;
}

function unplugged({ files, matcher }: DeviceConfig, near: string | undefined): Diagnostic {
  const file = files.find(isMainFile) ?? files[0];
  const what = matcher ? 'no connected device fits its [match]' : `no connected device is called "${file.device}"`;
  return aboutFile(
    'note',
    file.path,
    near === undefined ? what : `${what}; the nearest is "${near}"`,
    'That is fine if it is unplugged. If not, compare it with what remaki devices shows.',
  );
}

/** A slip in the rest of the name has become part of the device's. */
function slipIn(device: string, known: ReadonlySet<string>): { message: string; meant: string } | undefined {
  const once = device.replace(/\.toml$/i, '');
  if (once !== device)
    return { message: `the ending stands twice, so this is for a device called "${device}"`, meant: once };
  const [, before, after] = ONE_COLON.exec(device) ?? [];
  const colon = [...device.matchAll(/:/g)].find(({ index }) => known.has(looseName(device.slice(0, index))))?.index;
  const parts = colon === undefined ? [before, after] : [device.slice(0, colon), ...device.slice(colon + 1).split(':')];
  if (parts[0] === undefined) return undefined;
  return {
    message: `an app or a layout follows two colons; with one, this is for a device called "${device}"`,
    meant: parts.map((part) => part.trim()).join('::'),
  };
}

function renamed({ name, device }: ConfigFile, meant: string): string {
  return meant + name.slice(device.length);
}

/** By its name, or else by its kind. Power buttons and the like come last. */
function nearestDevice(wanted: string, devices: readonly DeviceInfo[]): { name: string; isClose: boolean } | undefined {
  const scored = devices.map((info) => {
    const name = nameInFile(info.name).trim();
    const kinds = deviceKinds(info).map((kind) => (kind === 'gamepad' ? 'gamepad pad controller' : kind));
    const score = Math.max(
      closeness(wanted, name),
      0.9 * closeness(name, wanted),
      0.9 * closeness(wanted, `${name} ${kinds.join(' ')} config`),
    );
    const isClose = score >= CLOSE || nearest(wanted, [name]).length > 0;
    return { name, isClose, score: score + Number(isClose) - (kinds[0] === 'other' ? 0.2 : 0) };
  });
  return scored.sort((a, b) => b.score - a.score).at(0);
}
