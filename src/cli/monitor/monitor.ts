import { closeSync, fchownSync, openSync, writeFileSync } from 'node:fs';
import type { MonitorRecord } from '../../control/protocol.js';
import { FIRST_DEVICE_ID } from '../../engine/emit/virtual-devices.js';
import { EV_KEY } from '../../keys/codes.js';
import { eventName } from '../../keys/names.js';
import { LiveInput } from './live-input.js';
import { isPicked } from './pick-devices.js';
import { Recorder } from './recorder.js';
import { Screen } from './screen.js';
import { TextView } from './text-view.js';
import { printable } from '../../common/printable.js';
import { sessionUser } from '../../session/user.js';
import { type CommandRunner } from '../shared/command.js';
import { UserError } from '../../common/user-error.js';
import { interrupted } from '../shared/interrupt.js';
import { jsonLine } from '../shared/style.js';
import { swallowTyping } from '../shared/terminal.js';

export const run: CommandRunner = async ({ options, operands }) => {
  const screen = new Screen();
  const printJson = (value: unknown): void => void (options.json && screen.print(jsonLine(value)));
  const shown = new Set<number>();
  const select = recordSelector(shown, operands.length === 0);
  let isStarted = false;

  const live: LiveInput = new LiveInput({
    config: options.config as string | undefined,
    desktop: options.desktop as string | undefined,
    onNote: (text) => screen.note(text),
    onDevice(device) {
      if (!isPicked(device, operands)) return;
      shown.add(device.id);
      printJson({ kind: 'device', ...device });
    },
    onGone({ id }) {
      if (shown.delete(id)) printJson({ kind: 'gone', id });
      recorder?.gone(id);
    },
    onStatus(status) {
      printJson({ kind: 'status', ...status });
      view?.status(status, (id) => shown.has(id));
      if (isStarted) recorder?.statusChanged();
    },
    onRecords(all) {
      if (!isStarted) return;
      const records = select(all);
      if (options.json && records.length > 0)
        screen.print(records.map((record) => jsonLine(withName(record))).join('\n'));
      view?.records(records);
      recorder?.records(records);
    },
  });
  const view = options.json ? undefined : new TextView(live, screen);
  const path = options.record as string | undefined;
  let fd: number | undefined;
  let failWrite: (error: UserError) => void;
  const writeFailed = new Promise<UserError>((resolve) => (failWrite = resolve));
  const recorder =
    path === undefined
      ? undefined
      : new Recorder(live, (text) => {
          try {
            writeFileSync(fd as number, text);
          } catch (error) {
            failWrite(new UserError(`cannot go on recording: ${printable((error as Error).message)}`));
          }
        });

  const ending = interrupted();
  await live.start();
  const restoreTerminal = swallowTyping();
  try {
    if (path !== undefined) fd = createRecording(path);
    isStarted = true;
    if (shown.size === 0)
      screen.note(
        `remaki: no ${operands.length > 0 ? 'such ' : ''}device is connected yet. "remaki devices" lists them.`,
      );
    const origin = live.isFromDaemon ? 'through the daemon' : 'with no daemon: outputs are shown, but not sent';
    screen.note(`remaki: watching ${origin}. Control+C ends it.`);
    const lost = live.ended.then(() => new UserError('the daemon has stopped, or this output was read too slowly.'));
    const failure = await Promise.race([ending, lost, writeFailed]);
    view?.close();
    recorder?.finish();
    if (recorder !== undefined && fd !== undefined)
      screen.note(`remaki: recorded. Play it with: remaki replay ${printable(path as string)}`);
    if (failure !== undefined) throw failure;
    return 0;
  } finally {
    live.close();
    restoreTerminal();
    if (fd !== undefined) closeSync(fd);
  }
};

/** An output belongs to the input before it. That of a timer, on a shared device, could be anyone's, and goes with the last input too. */
function recordSelector(shown: ReadonlySet<number>, showsAll: boolean): (records: MonitorRecord[]) => MonitorRecord[] {
  let isCauseShown = false;
  return (records) =>
    showsAll
      ? records
      : records.filter(({ kind, device }) => {
          if (kind !== 'output') return (isCauseShown = shown.has(device));
          return device < FIRST_DEVICE_ID ? isCauseShown : shown.has(device);
        });
}

function withName(record: MonitorRecord): MonitorRecord & { name?: string } {
  return record.kind === 'binding'
    ? record
    : { ...record, name: eventName(record.kind === 'verdict' ? EV_KEY : record.type, record.code) };
}

/** It will hold keystrokes, so it is its owner's alone. */
function createRecording(path: string): number {
  try {
    const fd = openSync(path, 'wx', 0o600);
    const user = sessionUser();
    if (user.viaSudo) fchownSync(fd, user.uid, user.gid);
    return fd;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new UserError(
      printable(
        code === 'EEXIST'
          ? `${path} exists already. Remove it, or record to another file.`
          : `cannot record: ${message}`,
      ),
    );
  }
}
