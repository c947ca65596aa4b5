// Finding out which device and which app the user means.
import { realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { FocusFollower } from '../../../integrations/follower.js';
import { UserError } from '../../common/user-error.js';
import { swallowTyping } from '../shared/terminal.js';
import { looseName } from '../../config/syntax/file-name.js';
import { didYouMean, orList } from '../../common/suggest.js';
import { NodeList } from '../../devices/nodes.js';
import * as C from '../../keys/codes.js';
import { deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { printable } from '../../common/printable.js';
import { FIXTURES } from '../../scenario/fixtures.js';
import type { SessionUser } from '../../session/user.js';

const TYPICAL: Record<string, DeviceInfo> = {
  keyboard: FIXTURES.keyboard,
  mouse: FIXTURES.mouse,
  gamepad: FIXTURES.xbox,
  tablet: FIXTURES['tablet-pad'],
};
/** The key reaches us before it reaches the terminal, where it must still be swallowed. */
const ECHO_MS = 200;
const NAME_IT = 'You can also name the device: remaki init "NAME", as "remaki devices" shows it.';
const NAME_AN_ABSENT_ONE = 'Plug one in, or write a file without it: remaki init "NAME" --kind keyboard';

/** By node, by name, or by a part that only one name has. With `kind`, the name is taken as it stands. */
export function namedDevice(word: string, kind: string | undefined): DeviceInfo {
  const nodes = new NodeList().current();
  const node = word.startsWith('/dev/') ? realPath(word) : undefined;
  const exact = nodes.filter(({ path, info }) => path === node || looseName(info.name) === looseName(word));
  if (exact.length === 0 && kind !== undefined && node === undefined)
    return { ...TYPICAL[kind], name: word, vendor: 0, product: 0 };
  const found = (
    exact.length > 0 ? exact : nodes.filter(({ info }) => looseName(info.name).includes(looseName(word)))
  ).map(({ info }) => info);
  const names = [...new Set(found.map(({ name }) => `"${name}"`))];
  if (exact.length === 0 && names.length > 1)
    throw new UserError(printable(`"${word}" could be ${orList(names)}. Give more of the name.`));
  if (found.length > 0) return mostTelling(found);
  const cure =
    didYouMean(
      word,
      nodes.map(({ info }) => info.name),
    ) ?? '"remaki devices" lists them. For one that is unplugged, add --kind.';
  throw new UserError(printable(`no connected device is called "${word}". ${cure}`));
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** A keyboard often has a second node of the same name, for its media keys. */
function mostTelling(nodes: DeviceInfo[]): DeviceInfo {
  return nodes.find((info) => deviceKinds(info)[0] !== 'other') ?? nodes[0];
}

export async function pressedDevice(config: string | undefined): Promise<DeviceInfo> {
  const { LiveInput } = await import('../monitor/live-input.js');
  let choose: (info: DeviceInfo) => void;
  const chosen = new Promise<DeviceInfo>((resolve) => (choose = resolve));
  const live = new LiveInput({
    config,
    desktop: 'none',
    onRecords(records) {
      // A hand on the touchpad, or a pen in range, is not a press.
      const press = records.find(
        (record) =>
          record.kind === 'input' && record.type === C.EV_KEY && record.value === 1 && !C.isContactCode(record.code),
      );
      const info = press && live.devices.get(press.device)?.info;
      if (info !== undefined) choose(info);
    },
  });
  await live.start().catch((error: unknown) => {
    throw error instanceof UserError ? new UserError(`${error.message} ${NAME_IT}`) : error;
  });
  const restoreTerminal = swallowTyping();
  try {
    if (live.forbiddenNames.length > 0)
      console.log(printable(`This user may not read ${live.forbiddenNames.join(', ')}. ${NAME_IT}`));
    if (new NodeList().current().length === 0) console.log(`No input device is connected. ${NAME_AN_ABSENT_ONE}`);
    console.log('Press a key or button on the device that you mean.');
    const info = await Promise.race([chosen, live.ended]);
    if (info === undefined) throw new UserError(`the daemon has stopped. Try again. ${NAME_IT}`);
    await sleep(ECHO_MS);
    return info;
  } finally {
    live.close();
    restoreTerminal();
  }
}

/** The first app, other than the one in front now, to get the focus. */
export async function nextFocusedApp(user: SessionUser, desktop: string | undefined): Promise<string> {
  let current = '';
  let onApp = (app: string): void => void (current = app);
  const follower = new FocusFollower({
    user,
    desktop,
    patienceMs: 0,
    log: () => undefined,
    onFocus: (window) => onApp(window?.app || window?.instance || ''),
  });
  try {
    follower.start();
    await follower.searched();
    if (follower.desktop === null)
      throw new UserError(
        'found no desktop to follow. Run this in your desktop session, or name the app: --app firefox',
      );
    console.log(
      `Focus the window that you mean.${current && printable(` For the window that you are in now, run this again with: --app ${JSON.stringify(current)}`)}`,
    );
    return await new Promise<string>(
      (resolve) => (onApp = (app) => void (app !== '' && app !== current && resolve(app))),
    );
  } finally {
    follower.stop();
  }
}
