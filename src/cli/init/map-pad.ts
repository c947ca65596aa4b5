// `remaki init --map`: the questions, and the row that comes of the answers.
import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../../common/printable.js';
import { UserError } from '../../common/user-error.js';
import { DEFAULT_FOLDER } from '../../config/folder.js';
import { askIfRunning } from '../../control/client.js';
import { EV_KEY } from '../../keys/codes.js';
import { deviceId, deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { USER_FILE } from '../../keys/pads/known-pads.js';
import type { SessionUser } from '../../session/user.js';
import { becomeUser } from '../commands/setup.js';
import { LiveInput } from '../monitor/live-input.js';
import { currentConfig } from '../shared/current-config.js';
import { interrupted } from '../shared/interrupt.js';
import { PadSurvey } from './pad-survey.js';

export async function mapPad(
  named: DeviceInfo | undefined,
  flag: string | undefined,
  user: SessionUser,
): Promise<void> {
  const row = await survey(named, flag, user);
  const { folder, isDefault } = await currentConfig(flag, user);
  const path = join(folder, USER_FILE);
  if (user.viaSudo) becomeUser(user);
  try {
    mkdirSync(folder, { recursive: true });
    // A folder ends the built-in default, and the pad would stop being a mouse just as it was mapped.
    if (isDefault) cpSync(DEFAULT_FOLDER, folder, { recursive: true });
    const needsNewline = existsSync(path) && /[^\n]$/.test(readFileSync(path, 'utf8'));
    appendFileSync(path, `${needsNewline ? '\n' : ''}${row}\n`);
  } catch (error) {
    throw new UserError(printable(`cannot write ${path}: ${(error as Error).message}. The row is ${row}`));
  }
  console.log(`Added this row to ${printable(path)}:\n${row}`);
  if (isDefault) console.log("The built-in default's files were copied there too, so a gamepad stays a mouse.");
}

async function survey(named: DeviceInfo | undefined, flag: string | undefined, user: SessionUser): Promise<string> {
  const isMeant = (info: DeviceInfo): boolean =>
    deviceKinds(info).includes('gamepad') &&
    (named === undefined || (info.name === named.name && deviceId(info) === deviceId(named)));
  const surveys = new Map<number, PadSurvey>();
  let chosen: number | undefined;
  let end: (result: string | UserError) => void;
  const ended = new Promise<string | UserError>((resolve) => (end = resolve));
  const live = new LiveInput({
    config: flag,
    desktop: 'none',
    onDevice: ({ id, info }) => void (isMeant(info) && surveys.set(id, new PadSurvey(info))),
    onGone: ({ id }) => void (id === chosen && end(new UserError('the pad has gone, so nothing was written.'))),
    onRecords(records) {
      for (const record of records) {
        const pad = surveys.get(record.device);
        if (record.kind !== 'input' || pad === undefined || (chosen ?? record.device) !== record.device) continue;
        if (record.type === EV_KEY) chosen = record.device;
        const verdict = pad.take(record);
        if (verdict === undefined) continue;
        console.log(`  ${verdict}`);
        if (pad.question === undefined) end(pad.row);
        else console.log(`${pad.question}, and let go.`);
      }
    },
  });
  const stopped = interrupted().then(() => new UserError('stopped, so nothing was written.'));
  await live.start();
  // Otherwise the answers would click and type.
  const needsPause = live.isFromDaemon && !live.status.paused;
  try {
    const [first] = surveys.values();
    if (first === undefined) throw new UserError('no such gamepad can be read. "remaki devices" lists the devices.');
    if (needsPause) await askIfRunning({ request: 'pause' }, user);
    console.log('If the pad lacks a control, press the bottom face button to skip it.');
    console.log(`${first.question}, and let go.`);
    const lost = live.ended.then(() => new UserError('the daemon has stopped, so nothing was written.'));
    const result = await Promise.race([ended, stopped, lost]);
    if (result instanceof UserError) throw result;
    return result;
  } finally {
    live.close();
    if (needsPause) await askIfRunning({ request: 'resume' }, user);
  }
}
