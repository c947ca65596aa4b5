import { groupBy } from '../../config/device-config.js';
import { EXTENSION } from '../../config/syntax/file-name.js';
import { isMainFile } from '../../config/file.js';
import { ignoredFiles } from '../../config/ignored-files.js';
import type { Diagnostic } from '../../config/syntax/diagnostics.js';
import { unmatchedFiles } from '../../config/review/unmatched.js';
import { NodeList, type InputNode } from '../../devices/nodes.js';
import { deviceId, deviceKinds, type DeviceKind } from '../../keys/device.js';
import { printable } from '../../common/printable.js';
import { sessionUser } from '../../session/user.js';
import { deviceStem } from '../shared/file-stem.js';
import type { CommandRunner } from '../shared/command.js';
import { currentConfig, type CurrentConfig } from '../shared/current-config.js';
import { jsonLine, paint, printDiagnostics } from '../shared/style.js';

interface Listed {
  name: string;
  node: string;
  kinds: DeviceKind[];
  id: string;
  phys: string;
  uniq: string;
  /** Its main file, or what that would be called. */
  fileName: string;
  /** The name cannot be a file name, so the file needs a [match]. */
  needsMatch: boolean;
  files: string[];
  remapped: boolean;
  /** For a gamepad: the name and origin of its map, both null if its layout is guessed. */
  padMap?: { name: string | null; origin: string | null };
}

export const run: CommandRunner = async ({ options }) => {
  if (options.names) {
    for (const name of new Set(new NodeList().current().map(({ info }) => printable(info.name)))) console.log(name);
    return 0;
  }
  const config = await currentConfig(options.config as string | undefined, sessionUser());
  const nodes = new NodeList().current();
  const devices = nodes.map((node) => describe(node, config));
  const unused = config.isDefault ? [] : unusedFiles(config, nodes);
  if (options.json) {
    console.log(jsonLine({ configFolder: config.isDefault ? null : config.folder, devices, unused }));
    return 0;
  }
  // Power buttons, lid switches and audio jacks come last.
  const groups = [...groupBy(devices, ({ name, id, uniq, files }) => JSON.stringify([name, id, uniq, files])).values()];
  const isMinor = (group: Listed[]): number =>
    Number(group.every(({ kinds }) => ['other', 'sensor'].includes(kinds[0])));
  for (const group of groups.sort((a, b) => isMinor(a) - isMinor(b)))
    console.log(`${asText(group, config.isDefault)}\n`);
  printDiagnostics(unused, process.stdout);
  console.log(
    devices.length === 0
      ? 'There are no input devices in /dev/input.'
      : `Config files go in ${printable(config.folder)}. "remaki init" writes one.`,
  );
  return 0;
};

function unusedFiles({ catalog, folder }: CurrentConfig, nodes: readonly InputNode[]): Diagnostic[] {
  const { misnamed, unplugged } = unmatchedFiles(
    catalog,
    nodes.map(({ info }) => info),
  );
  return [...ignoredFiles(catalog, folder), ...misnamed, ...unplugged];
}

function describe({ path, info }: InputNode, { catalog, isDefault, status }: CurrentConfig): Listed {
  const files = catalog.configFor(info)?.files ?? [];
  const main = isDefault ? undefined : files.find(isMainFile);
  const stem = deviceStem(info.name);
  const { name = null, origin = null } = catalog.identify(info).padMap ?? {};
  return {
    name: info.name,
    node: path,
    kinds: deviceKinds(info),
    id: deviceId(info),
    phys: info.phys,
    uniq: info.uniq,
    fileName: main?.name ?? stem.text + EXTENSION,
    needsMatch: stem.glob !== undefined,
    files: files.map(({ name }) => name),
    remapped: status?.devices.some(({ node }) => node === path) ?? false,
    ...(deviceKinds(info).includes('gamepad') && { padMap: { name, origin } }),
  };
}

function mapText({ name, origin }: NonNullable<Listed['padMap']>): string {
  return name === null ? 'guessed; "remaki init --map" makes one' : `"${name}", from ${origin}`;
}

function asText(nodes: Listed[], isDefault: boolean): string {
  const [{ name, id, uniq, fileName, needsMatch, files }] = nodes;
  const rows = [
    ['id', id + (uniq && `, uniq ${uniq}`)],
    ...nodes.map(({ node, phys }, index) => [index === 0 ? 'node' : '', node + (phys && `, phys ${phys}`)]),
    ['file name', fileName + (needsMatch ? ', with a [match] for the name' : '')],
    ['config', files.length === 0 ? 'none' : isDefault ? 'the built-in default' : files.join(', ')],
    ...nodes.flatMap(({ padMap }) => (padMap === undefined ? [] : [['pad map', mapText(padMap)]])).slice(0, 1),
  ];
  const kinds = [...new Set(nodes.flatMap((node) => node.kinds))].join(', ');
  const title = `${paint('bold', printable(name))} (${kinds})${nodes.some(({ remapped }) => remapped) ? ` ${paint('green', 'remapped')}` : ''}`;
  return [title, ...rows.map(([label, text]) => `  ${label.padEnd(11)}${printable(text)}`)].join('\n');
}
