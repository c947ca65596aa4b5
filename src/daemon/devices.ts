import { assign, cloneServes, hasSameMap, isWantedGyro } from '../config/assignment.js';
import type { Catalog } from '../config/catalog.js';
import { misfits } from '../config/review/misfits.js';
import {
  FIRST_DEVICE_ID,
  GAMEPAD_PORT,
  KEYBOARD_PORT,
  POINTER_PORT,
  SHARED_DEVICES,
} from '../engine/emit/virtual-devices.js';
import { isGrabbedByAnother, readInfo, readOnlyKeys } from '../linux/evdev.js';
import { PANIC_CHORD } from '../keys/codes.js';
import type { DeviceInfo } from '../keys/device.js';
import { hasGyro } from '../keys/physical.js';
import type { SystemError } from '../linux/libc.js';
import { closeInBackground } from '../devices/descriptors.js';
import type { Reach } from './scripts/lost-outputs.js';
import { VirtualPads } from './virtual-pads.js';
import { ManagedDevice, type DeviceSurroundings } from './managed-device.js';
import { NodeList, NodeWatch, RETRY_MS, type InputNode } from '../devices/nodes.js';
import { isBusy, isForbidden, isNodeBusy, openWith, PERMISSION_PATIENCE_MS } from '../devices/opening.js';
import { VirtualDevice } from '../devices/virtual-device.js';

const BUSY = 'is grabbed by another program; remaki will take it when that lets go';
const FORBIDDEN = 'may not be opened by this user; run "remaki doctor" for the cure';

interface Obstacle {
  since: number;
  retryAt: number;
  said?: string;
}

/** Keeps the open devices in step with the nodes that exist and the configs that claim them. */
export class Devices {
  private readonly nodeList = new NodeList();
  private readonly managed = new Map<InputNode, ManagedDevice>();
  private readonly obstacles = new WeakMap<InputNode, Obstacle>();
  private readonly shared = new Map<number, VirtualDevice>();
  private readonly pads: VirtualPads;
  private nextId = FIRST_DEVICE_ID;
  private readonly watch: NodeWatch;
  private isStopped = false;
  private saidMisfits = new Set<string>();

  constructor(
    private catalog: Catalog,
    private readonly surroundings: DeviceSurroundings,
    private readonly log: (line: string) => void,
  ) {
    this.ensureShared(KEYBOARD_PORT);
    this.ensureShared(POINTER_PORT);
    this.pads = new VirtualPads(surroundings);
    this.pads.create(catalog);
    this.watch = new NodeWatch(() => this.scan());
    this.scan();
  }

  /** Those with a config. */
  get all(): ManagedDevice[] {
    return [...this.managed.values()].filter(({ config, phase }) => config !== undefined && phase !== 'leaving');
  }

  get connected(): DeviceInfo[] {
    return this.nodeList.current().map(({ info }) => info);
  }

  byId(id: number): ManagedDevice | undefined {
    return [...this.managed.values()].find((device) => device.id === id);
  }

  reachOf(id: number): Reach | undefined {
    const device = this.byId(id);
    if (device?.config === undefined) return undefined;
    const feedsPad = device.config.profiles.some(({ settings }) => settings.outputPad > 0);
    return {
      own: device.clone?.info ?? (feedsPad ? device.node.info : null),
      hasGamepad: feedsPad || this.shared.has(GAMEPAD_PORT),
    };
  }

  setCatalog(catalog: Catalog): void {
    this.catalog = catalog;
    this.surroundings.input.forgetProfiles();
    this.pads.create(catalog);
    for (const device of this.managed.values()) {
      if (device.phase === 'leaving') continue;
      const wanted = assign(catalog, device.node.info);
      if (wanted === undefined && device.config === undefined) continue;
      if (
        wanted === undefined ||
        device.config === undefined ||
        !hasSameMap(device.node.info, wanted.info) ||
        !cloneServes(device.clone?.info ?? null, wanted.clone)
      ) {
        this.dismiss(device);
        continue;
      }
      if (wanted.needsSharedGamepad) this.ensureShared(GAMEPAD_PORT);
      device.config = wanted.config;
      device.refresh();
      void this.pads.connectRumble(device);
    }
    this.pads.removeUnused(catalog);
    this.scan();
    this.noteMisfits();
  }

  /** Another program won the grab. The clone goes, and the node joins those that are tried again. */
  refused(id: number): void {
    for (const [node, device] of this.managed) {
      if (device.id !== id) continue;
      this.obstruct(node, BUSY);
      this.dismiss(device);
    }
  }

  /** The input thread has let go of it. */
  async release(id: number): Promise<void> {
    if (id < FIRST_DEVICE_ID) return this.pads.released();
    const [node, device] = [...this.managed].find(([, candidate]) => candidate.id === id) ?? [];
    if (node === undefined || device === undefined) return;
    if (device.config !== undefined && device.phase === 'attached') this.log(`"${device.node.info.name}" is gone`);
    device.phase = 'leaving';
    await this.pads.connectRumble(device);
    await device.close();
    this.managed.delete(node);
    this.scan();
  }

  /** The last act before an exit, whatever state the input thread is in. */
  releaseAllKeys(): void {
    this.isStopped = true;
    const clones = [...this.managed.values()].flatMap(({ clone, phase }) =>
      clone !== undefined && phase === 'attached' ? [clone] : [],
    );
    for (const device of [...this.shared.values(), ...clones]) device.releaseAllKeys();
  }

  private scan(): void {
    if (this.isStopped) return;
    const nodes = this.nodeList.current();
    const { nextId } = this;
    for (const node of nodes) {
      if (this.managed.has(node) || this.catalog.configFor(node.info) === undefined) continue;
      if (performance.now() >= (this.obstacles.get(node)?.retryAt ?? 0)) this.open(node, (fd) => this.manage(node, fd));
      if (!this.managed.has(node)) this.watch.retrySoon();
    }
    if (this.nextId !== nextId) this.noteMisfits();
    this.keepPanicKeyboards(nodes);
    this.keepGyros(nodes);
  }

  private noteMisfits(): void {
    // An open node knows its axes' ranges.
    const devices = this.nodeList.current().map((node) => {
      const device = this.managed.get(node);
      return device?.config === undefined ? node.info : device.node.info;
    });
    const lines = misfits(this.catalog, devices).map(
      ({ file, line, message, cure }) => `${line === null ? file : `${file}:${line}`}: ${message}. ${cure}`,
    );
    for (const line of lines) if (!this.saidMisfits.has(line)) this.log(line);
    this.saidMisfits = new Set(lines);
  }

  /** The panic chord works on every keyboard. From one with no config, the kernel sends us those three keys and no others. */
  private keepPanicKeyboards(nodes: InputNode[]): void {
    const isNeeded = this.all.length > 0;
    for (const device of this.managed.values()) if (!isNeeded && device.config === undefined) this.dismiss(device);
    for (const node of isNeeded ? nodes : []) {
      if (
        this.managed.has(node) ||
        !PANIC_CHORD.every((code) => node.info.keys.includes(code)) ||
        this.catalog.configFor(node.info)
      )
        continue;
      this.open(node, (fd) => {
        readOnlyKeys(fd, PANIC_CHORD);
        const opened = { path: node.path, fd, info: { ...node.info, keys: PANIC_CHORD, absolute: [], switches: [] } };
        return new ManagedDevice(this.nextId++, opened, undefined, null, this.surroundings, () => undefined);
      });
    }
  }

  /** A motion sensor never rests, so it is open only while its pad has a file that asks for it. */
  private keepGyros(nodes: InputNode[]): void {
    for (const node of nodes.filter(({ info }) => hasGyro(info) && this.catalog.configFor(info) === undefined)) {
      const device = this.managed.get(node);
      if (!this.isWanted(node)) {
        if (device !== undefined) this.dismiss(device);
      } else if (device === undefined) {
        this.open(node, (fd) => {
          const opened = { path: node.path, fd, info: readInfo(fd) };
          return new ManagedDevice(this.nextId++, opened, undefined, null, this.surroundings, () => undefined);
        });
      }
    }
  }

  private isWanted({ info }: InputNode): boolean {
    return (
      this.catalog.configFor(info) !== undefined ||
      this.all.some((pad) => isWantedGyro(info, pad.node.info, pad.config))
    );
  }

  private open(node: InputNode, manage: (fd: number) => ManagedDevice | undefined): void {
    try {
      const device = openWith(node, manage, closeInBackground);
      if (device === undefined) return;
      this.managed.set(node, device);
      void this.pads.connectRumble(device);
    } catch (error) {
      const { code, message } = error as SystemError;
      if (code === undefined) throw error;
      if (this.isWanted(node)) this.obstruct(node, isForbidden(error) ? FORBIDDEN : `cannot be used: ${message}`);
    }
  }

  private manage(node: InputNode, fd: number): ManagedDevice | undefined {
    const wanted = assign(this.catalog, { ...readInfo(fd), isVirtual: node.info.isVirtual });
    if (wanted === undefined) return undefined;
    const { info } = wanted;
    if (this.isCopyOfClone(node))
      return this.obstruct(node, "is another program's copy of remaki's own output, and is left alone");
    // Trying the grab first spares the desktop a clone that comes and goes.
    if (wanted.clone !== null && isBusy(fd)) return this.obstruct(node, BUSY);
    if (wanted.needsSharedGamepad) this.ensureShared(GAMEPAD_PORT);
    return new ManagedDevice(
      this.nextId++,
      { path: node.path, fd, info },
      wanted.config,
      wanted.clone,
      this.surroundings,
      () =>
        this.log(
          `remapping "${info.name}" (${node.path}) with ${wanted.config.files
            .map(({ name }) => name)
            .slice(0, 3)
            .join(', ')}${wanted.config.files.length > 3 ? ' and more' : ''}`,
        ),
    );
  }

  /** A remapper that goes by name takes our clone and clones it in turn. Taking that would start an endless chain. */
  private isCopyOfClone({ info }: InputNode): boolean {
    return (
      info.isVirtual === true &&
      this.all.some(({ clone }) => clone?.info.name === info.name && isNodeBusy(clone.node, isGrabbedByAnother))
    );
  }

  /** One line for each node and reason, however long it lasts. */
  private obstruct(node: InputNode, reason: string): undefined {
    const now = performance.now();
    const obstacle = this.obstacles.get(node) ?? { since: now, retryAt: 0 };
    this.obstacles.set(node, obstacle);
    obstacle.retryAt = reason === FORBIDDEN ? 0 : now + RETRY_MS / 2;
    if (obstacle.said === reason || (reason === FORBIDDEN && now - obstacle.since < PERMISSION_PATIENCE_MS)) return;
    obstacle.said = reason;
    this.log(`"${node.info.name}" (${node.path}) ${reason}`);
  }

  private dismiss(device: ManagedDevice): void {
    const { phase, id } = device;
    device.phase = 'leaving';
    if (phase === 'attached') this.surroundings.input.send({ type: 'detach', id });
    if (phase === 'settling') void this.release(id);
  }

  private ensureShared(port: number): void {
    if (this.shared.has(port)) return;
    const { input, leds } = this.surroundings;
    const device = new VirtualDevice(SHARED_DEVICES[port], leds);
    this.shared.set(port, device);
    input.send({ type: 'port', port, fd: device.fd });
  }
}
