import { printable } from '../../common/printable.js';
import { didYouMean, orList } from '../../common/suggest.js';
import { UserError } from '../../common/user-error.js';
import { formatDiagnostic } from '../../config/syntax/diagnostics.js';
import { EXTENSION, looseName } from '../../config/syntax/file-name.js';
import { NodeList } from '../../devices/node-list.js';
import { sheet } from '../../editor/drawing/sheet.js';
import { Folder } from '../../editor/files/folder.js';
import { Workspace } from '../../editor/files/workspace.js';
import { partsOfName, type KnownDevice } from '../../editor/view/devices.js';
import { stemOf, Viewer } from '../../editor/view/viewer.js';
import { sessionUser } from '../../session/user.js';
import type { CommandRunner } from '../shared/command.js';
import { currentConfig } from '../shared/current-config.js';

const refuse = (message: string): UserError => new UserError(printable(message));
const quoted = (names: string[]): string => orList(names.map((name) => `"${name}"`));

export const run: CommandRunner = async ({ options, operands }) => {
  const { folder, isDefault } = await currentConfig(options.config as string | undefined, sessionUser());
  const nodes = new NodeList().current().map(({ info }) => info);
  const snapshot = new Workspace(new Folder(folder, isDefault), () => nodes).read();
  if (snapshot.failure) throw refuse(`${folder}: ${snapshot.failure.message}. ${snapshot.failure.cure}`);

  // As in a file name, the device may be followed by an app and a layout.
  const wanted = operands.map((operand) => partsOfName(operand.replace(/\.toml$/, '') + EXTENSION)).at(0);
  const viewer = new Viewer();
  const device = viewer.device(chooseDevice(snapshot.devices, wanted?.device, folder), snapshot);
  const file = device.files.find(
    ({ app, layout }) => layout === (wanted?.layout ?? 0) && looseName(app ?? '') === looseName(wanted?.app ?? ''),
  );
  if (file === undefined)
    throw refuse(`${device.name} has no such file. Name ${quoted(device.files.map(({ name }) => name))}.`);
  for (const problem of snapshot.problems)
    if (problem.severity === 'error' && problem.file.endsWith(`/${file.name}`))
      console.error(formatDiagnostic(problem));
  if (!file.isReadable) throw refuse(`${file.name} cannot be drawn. "remaki check" says why.`);

  const layer = (options.layer as string | undefined)?.trim().toLowerCase() ?? null;
  const layers = file.layers.map(({ name }) => name);
  if (layer !== null && !layers.includes(layer))
    throw refuse(
      `${file.name} has no layer "${layer}". ${layers.length > 0 ? `Name ${quoted(layers)}.` : 'It has none.'}`,
    );
  process.stdout.write(sheet(device, file, layer, viewer.words));
  return 0;
};

/** By its name or that of its files, or else by a part of its name. With no name, the only one that has a file. */
function chooseDevice(devices: KnownDevice[], name: string | undefined, folder: string): KnownDevice {
  const wanted = looseName(name ?? '');
  const exact = devices.find((device) => [device.name, stemOf(device)].some((each) => looseName(each) === wanted));
  const partial = devices.filter((device) => looseName(device.name).includes(wanted));
  const configured = partial.filter(({ entries }) => entries.length > 0);
  const found = exact ? [exact] : configured.length > 0 || name === undefined ? configured : partial;
  if (found.length === 1) return found[0];
  if (found.length > 1) throw refuse(`name the device to draw: ${quoted(found.map((device) => device.name))}.`);
  if (name === undefined) throw refuse(`no device has a file in ${folder}. "remaki edit" makes one.`);
  const names = devices.map((device) => device.name);
  throw refuse(`no device is called "${name}". ${didYouMean(name, names) ?? '"remaki devices" lists them.'}`);
}
