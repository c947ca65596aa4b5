import { NodeWatch, type InputNode } from '../devices/nodes.js';
import { closeInBackground } from '../devices/descriptors.js';
import { readInfo, readState } from '../linux/evdev.js';
import { openOrExplain, Refusals } from './access.js';
import type { Chosen } from './devices.js';
import { deviceEvent } from './events.js';
import type { Lifetime } from './lifetime.js';
import { NodeReader } from './node-reader.js';
import type { Device, DeviceEvent, DeviceNotice } from './types.js';

interface OpenNode {
  fd: number;
  reader: NodeReader;
}

/** Reads the chosen devices as they come and go, and grabs none. Of a device and its clones, only the one that nobody has grabbed speaks. */
export class PassiveReader {
  private readonly open = new Map<InputNode, OpenNode>();
  private readonly announced = new Set<Device>();
  private readonly closing = new Set<Promise<void>>();
  private readonly refusals = new Refusals();
  private watch: NodeWatch | undefined;
  private isPaused = false;

  constructor(
    private readonly chosen: Chosen,
    private readonly lifetime: Lifetime,
    private readonly emit: (event: DeviceEvent | DeviceNotice) => void,
  ) {}

  /** Throws if there are devices and none can be opened. */
  start(): void {
    this.watch = new NodeWatch(() => this.scan());
    this.lifetime.onEnd(() => {
      this.watch?.stop();
      for (const node of [...this.open.keys()]) this.close(node);
      return Promise.all(this.closing);
    });
    const [refusal] = this.scan();
    if (refusal !== undefined && this.open.size === 0) throw refusal;
  }

  setPaused(isPaused: boolean): void {
    if (isPaused === this.isPaused) return;
    this.isPaused = isPaused;
    for (const { reader } of this.open.values()) reader[isPaused ? 'pause' : 'resume']();
    this.scan();
  }

  private scan(): Error[] {
    if (this.isPaused || this.lifetime.isOver) return [];
    const chains = this.chosen.current();
    for (const node of [...this.open.keys()]) if (!chains.some(({ nodes }) => nodes.includes(node))) this.lose(node);
    for (const device of this.announced) {
      if (!chains.some((chain) => chain.device === device) && this.announced.delete(device))
        this.emit({ type: 'removed', device });
    }
    if (this.chosen.isSingle && chains.length === 0) void this.lifetime.end('unplugged');

    const errors: Error[] = [];
    for (const { device, nodes } of chains) {
      for (const node of nodes) {
        try {
          if (!this.open.has(node) && !this.lifetime.isOver) openOrExplain(node, (fd) => this.read(node, fd, device));
        } catch (error) {
          errors.push(error as Error);
          this.refusals.note(node, error as Error);
        }
      }
    }
    if (errors.length > 0) this.watch?.retrySoon();
    return errors;
  }

  private read(node: InputNode, fd: number, device: Device): NodeReader {
    const info = readInfo(fd);
    const reader = new NodeReader(fd, info, {
      event: (raw, time) => {
        const event = deviceEvent(raw, time, device);
        if (event !== undefined) this.emit(event);
      },
      overflow: () => this.emit({ type: 'overflow', device }),
      gone: () => this.lose(node),
    });
    reader.startFrom(readState(fd, info));
    if (!this.isPaused) reader.resume();
    this.open.set(node, { fd, reader });
    if (!this.announced.has(device)) {
      this.announced.add(device);
      this.emit({ type: 'added', device });
    }
    return reader;
  }

  private lose(node: InputNode): void {
    this.open.get(node)?.reader.releaseAll();
    this.close(node);
  }

  private close(node: InputNode): void {
    const open = this.open.get(node);
    if (open === undefined) return;
    this.open.delete(node);
    open.reader.stop();
    const closed: Promise<void> = closeInBackground(open.fd).then(() => void this.closing.delete(closed));
    this.closing.add(closed);
  }
}
