// Sends what happens on the devices to the pages that are watching, in the page's own names.
import type { InputEvent } from '../../engine/core/sink.js';
import { EV_KEY } from '../../keys/codes.js';
import type { DeviceInfo } from '../../keys/device.js';
import type { LiveEvent } from '../model/protocol.js';
import type { Snapshot } from '../files/workspace.js';
import { nameOf } from '../view/controls.js';
import type { KnownDevice } from '../view/devices.js';
import type { ActiveFile } from './feed.js';
import { PressReader } from './presses.js';

/** A stick reports up to a thousand times a second, and a screen shows far fewer. */
const TILT_EVERY_MS = 25;

export class Broadcast {
  readonly watchers = new Set<(event: LiveEvent) => void>();
  private readers = new WeakMap<DeviceInfo, PressReader>();
  private activeFiles: ActiveFile[] = [];
  private readonly tilts = new Map<string, LiveEvent>();

  constructor(private readonly snapshot: () => Snapshot) {}

  input(node: DeviceInfo, event: InputEvent): void {
    const reader = this.readers.get(node) ?? this.readerFor(node);
    this.readers.set(node, reader);
    reader.take(event);
  }

  fired(node: DeviceInfo, file: string, line: number): void {
    const device = this.deviceOf(node)?.id;
    if (device !== undefined) this.send({ kind: 'fired', device, file, line });
  }

  output({ type, code, value }: InputEvent): void {
    if (type === EV_KEY && value === 1) this.send({ kind: 'sent', control: nameOf(code) });
  }

  active(files = this.activeFiles): void {
    if (files.length === 0) this.readers = new WeakMap();
    this.activeFiles = files;
    const devices = files.flatMap(({ node, file, layers }) => {
      const device = this.deviceOf(node)?.id;
      return device === undefined ? [] : [{ device, file, layers }];
    });
    this.send({ kind: 'active', devices });
  }

  private readerFor(node: DeviceInfo): PressReader {
    return new PressReader(this.snapshot().catalog.identify(node), {
      press: (code, isDown) => {
        const device = this.deviceOf(node);
        const control = device?.controls.nameOf(code) ?? '';
        if (device?.controls.byName.has(control)) this.send({ kind: 'press', device: device.id, control, isDown });
      },
      tilt: (stick, x, y) => {
        const device = this.deviceOf(node)?.id;
        if (device === undefined) return;
        if (this.tilts.size === 0) setTimeout(() => this.sendTilts(), TILT_EVERY_MS);
        this.tilts.set(stick + device, { kind: 'stick', device, stick, x, y });
      },
    });
  }

  private sendTilts(): void {
    for (const event of this.tilts.values()) this.send(event);
    this.tilts.clear();
  }

  private deviceOf(node: DeviceInfo): KnownDevice | undefined {
    return this.snapshot().devices.find(
      ({ isConnected, controls }) => isConnected && controls.nodes.some((other) => isSameNode(node, other)),
    );
  }

  private send(event: LiveEvent): void {
    for (const watcher of this.watchers) watcher(event);
  }
}

function isSameNode(a: DeviceInfo, b: DeviceInfo): boolean {
  return (['name', 'phys', 'uniq', 'vendor', 'product'] as const).every((field) => a[field] === b[field]);
}
