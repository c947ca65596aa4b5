import { paint } from '../shared/style.js';
import { emptyProfile } from '../../config/link.js';
import type { MonitorRecord, Status } from '../../control/protocol.js';
import type { Settings } from '../../engine/core/profile.js';
import type { InputEvent } from '../../engine/core/sink.js';
import { SHARED_DEVICES } from '../../engine/emit/virtual-devices.js';
import * as C from '../../keys/codes.js';
import type { DeviceInfo } from '../../keys/device.js';
import { eventName } from '../../keys/names.js';
import { printable } from '../../common/printable.js';
import { formatEvent } from '../../scenario/notation.js';
import { bindName } from './bind-name.js';
import type { LiveInput } from './live-input.js';
import type { Screen } from './screen.js';
import { readOutputSticks, readSticks, stickCaption, stickPictures, type StickReading } from './sticks.js';

/** A mouse reports up to 8,000 times a second, so motion is summed for this long. */
const MOTION_MS = 250;
const PICTURE_MS = 33;
const NAME_WIDTH = 28;
const INPUT_WIDTH = 22;
const LAST_HAT = 0x17;
const DEFAULT_SETTINGS = emptyProfile().settings;

/** One cause and its effects. A timer's has no device. */
interface Row {
  time: number;
  device: number | undefined;
  inputs: InputEvent[];
  remarks: string[];
  outputs: (InputEvent & { device: number })[];
}

const isMotion = ({ type, code }: InputEvent): boolean =>
  type === C.EV_REL
    ? code !== C.REL_WHEEL && code !== C.REL_HWHEEL
    : type === C.EV_ABS && (code < C.ABS_HAT0X || code > LAST_HAT);
const isNoise = ({ type, value }: InputEvent): boolean =>
  type === C.EV_SYN || type === C.EV_MSC || (type === C.EV_KEY && value === 2);

/** Live input for a person: a line for each press, with the binding that fired and what came out. */
export class TextView {
  private readonly startedAt = Number(process.hrtime.bigint()) / 1e6;
  private readonly motion = new Map<number | undefined, Row>();
  private readonly axes = new Map<number, Map<number, number>>();
  /** By port. */
  private readonly outputAxes = new Map<number, Map<number, number>>();
  private picturedOutput: number | undefined;
  private motionTimer: NodeJS.Timeout | undefined;
  private pictureTimer: NodeJS.Timeout | undefined;
  private pictured: number | undefined;
  private said: string[] = [];

  constructor(
    private readonly live: LiveInput,
    private readonly screen: Screen,
  ) {}

  records(records: MonitorRecord[]): void {
    for (const row of splitRows(records)) {
      this.trackAxes(row);
      this.trackOutputAxes(row);
      if (row.remarks.length === 0 && [...row.inputs, ...row.outputs].every(isMotion)) {
        this.addMotion(row);
      } else {
        this.flush();
        this.print(row);
      }
    }
  }

  /** Says what is new about the window, and about the devices that `isShown`. */
  status({ paused, locked, away, window, devices }: Status, isShown: (id: number) => boolean): void {
    const lines = [
      ...(paused ? ['paused'] : this.said.some((line) => line === 'paused' || line === 'resumed') ? ['resumed'] : []),
      ...(locked || away ? [`${locked ? 'locked' : 'another user is active'}: no input is shown`] : []),
      ...(window === null ? [] : [`focus: ${window.app}`]),
      ...new Set(
        devices
          .filter(({ id }) => isShown(id))
          .map(({ name, file, layers }) =>
            [`${name} uses ${file || 'no file'}`, ...layers.map((layer) => `layer ${layer}`)].join(', '),
          ),
      ),
    ];
    for (const line of lines) if (!this.said.includes(line)) this.screen.print(paint('dim', printable(line)));
    this.said = lines;
    this.drawSoon();
  }

  close(): void {
    this.flush();
    clearTimeout(this.pictureTimer);
  }

  private flush(): void {
    clearTimeout(this.motionTimer);
    this.motionTimer = undefined;
    for (const row of this.motion.values()) this.print(row);
    this.motion.clear();
  }

  private addMotion(row: Row): void {
    const sum = this.motion.get(row.device) ?? { ...row, inputs: [], outputs: [] };
    this.motion.set(row.device, sum);
    for (const side of ['inputs', 'outputs'] as const) {
      for (const event of row[side]) {
        const known = sum[side].find(({ type, code }) => type === event.type && code === event.code);
        if (known === undefined) (sum[side] as InputEvent[]).push({ ...event });
        else known.value = event.value + (event.type === C.EV_REL ? known.value : 0);
      }
    }
    this.motionTimer ??= setTimeout(() => this.flush(), MOTION_MS);
  }

  private print({ time, device, inputs, remarks, outputs }: Row): void {
    const info = this.infoOf(device);
    const input = inputs.map((event) => {
      const name = info && bindName(info, this.settingsOf(device).forcesZStick, event);
      return formatEvent(event) + (name === undefined ? '' : ` (${name})`);
    });
    const tilts =
      this.screen.canDraw || !inputs.some(({ type }) => type === C.EV_ABS)
        ? []
        : this.sticksOf(device).filter(({ x, y }) => x !== 0 || y !== 0);
    const hasConfig = device === undefined || this.live.status.devices.some(({ id }) => id === device);
    const name = printable(info?.name ?? '');
    this.screen.print(
      [
        paint('dim', (Math.max(time - this.startedAt, 0) / 1000).toFixed(3).padStart(8)),
        (name.length > NAME_WIDTH
          ? `${name.slice(0, NAME_WIDTH / 2 - 1)}…${name.slice(-NAME_WIDTH / 2)}`
          : name
        ).padEnd(NAME_WIDTH),
        paint('bold', input.join(' ').padEnd(INPUT_WIDTH)),
        ...(outputs.length > 0 ? [`→ ${paint('green', outputs.map(formatEvent).join(' '))}`] : []),
        ...[...remarks, ...tilts.map(stickCaption)].map((remark) => paint('cyan', `[${printable(remark)}]`)),
        ...(hasConfig ? [] : [paint('dim', '[no config]')]),
      ]
        .join(' ')
        .trimEnd(),
    );
  }

  private trackAxes({ device, inputs }: Row): void {
    const moved = inputs.filter(({ type }) => type === C.EV_ABS);
    if (device === undefined || moved.length === 0 || this.sticksOf(device).length === 0) return;
    this.axes.set(
      device,
      new Map([...(this.axes.get(device) ?? []), ...moved.map(({ code, value }) => [code, value] as const)]),
    );
    this.pictured = device;
    this.drawSoon();
  }

  /** A clone's sticks are drawn only once they are seen to differ from the real ones. */
  private trackOutputAxes({ outputs }: Row): void {
    for (const { device: port, type, code, value } of outputs) {
      if (type !== C.EV_ABS) continue;
      const before = JSON.stringify(this.outputSticksOf(port));
      this.outputAxes.set(port, (this.outputAxes.get(port) ?? new Map<number, number>()).set(code, value));
      if (JSON.stringify(this.outputSticksOf(port)) === before) continue;
      if (this.axes.get(port)?.get(code) !== value) this.picturedOutput = port;
      this.drawSoon();
    }
  }

  private outputSticksOf(port: number | undefined): StickReading[] {
    const info = port === undefined ? undefined : (this.infoOf(port) ?? SHARED_DEVICES.at(port));
    return info === undefined ? [] : readOutputSticks(info, this.outputAxes.get(port as number) ?? new Map());
  }

  private drawSoon(): void {
    this.pictureTimer ??= setTimeout(() => {
      this.pictureTimer = undefined;
      this.screen.setFooter(
        [this.sticksOf(this.pictured), this.outputSticksOf(this.picturedOutput)].flatMap(stickPictures),
      );
    }, PICTURE_MS);
  }

  private infoOf(device: number | undefined): DeviceInfo | undefined {
    return device === undefined ? undefined : this.live.devices.get(device)?.info;
  }

  private sticksOf(device: number | undefined): StickReading[] {
    const info = this.infoOf(device);
    return info === undefined
      ? []
      : readSticks(info, this.settingsOf(device), this.axes.get(device as number) ?? new Map());
  }

  private settingsOf(device: number | undefined): Settings {
    const info = this.infoOf(device);
    const active = this.live.status.devices.find(({ id }) => id === device);
    const profile =
      info && active && this.live.catalog.configFor(info)?.profiles.find(({ file }) => file === active.file);
    return profile?.settings ?? DEFAULT_SETTINGS;
  }
}

/** All that a frame causes carries the frame's time. */
function splitRows(records: MonitorRecord[]): Row[] {
  const rows: Row[] = [];
  let isFrameOpen = false;
  for (const record of records) {
    const last = rows.at(-1);
    const isNew = last === undefined || record.time !== last.time || (record.kind === 'input' && !isFrameOpen);
    if (isNew) rows.push({ time: record.time, device: undefined, inputs: [], remarks: [], outputs: [] });
    const row = rows[rows.length - 1];
    if (record.kind === 'binding') row.remarks.push(`${record.file}:${record.line} ${record.trigger}`);
    if (record.kind === 'verdict' && !record.passed)
      row.remarks.push(`chatter: ${record.down ? '+' : '-'}${eventName(C.EV_KEY, record.code)} dropped`);
    if (record.kind !== 'output') row.device ??= record.device;
    if (record.kind === 'input') isFrameOpen = record.type !== C.EV_SYN || record.code !== C.SYN_REPORT;
    if ('type' in record && !isNoise(record)) row[record.kind === 'input' ? 'inputs' : 'outputs'].push(record);
  }
  return rows.filter(({ inputs, remarks, outputs }) => inputs.length + remarks.length + outputs.length > 0);
}
