import type { FocusedWindow } from '../../integrations/shared/desktop.js';
import type { SessionState } from '../common/session-state.js';
import { assign, cloneServes, hasSameMap, unitOf, type Assignment } from '../config/assignment.js';
import type { Catalog } from '../config/catalog.js';
import { emptyProfile } from '../config/link.js';
import { Reader } from '../devices/reader.js';
import { statusToShow, Trace } from '../devices/trace.js';
import { NodeList, NodeWatch, type InputNode } from '../devices/nodes.js';
import type { DeviceReport, MonitoredDevice, MonitorRecord } from './protocol.js';
import { closeInBackground } from '../devices/descriptors.js';
import { isForbidden, openWith } from '../devices/opening.js';
import { Engine } from '../engine/engine.js';
import type { Profile } from '../engine/core/profile.js';
import { deviceKinds } from '../keys/device.js';
import { readInfo } from '../linux/evdev.js';
import { monotonicMs, onReadable, type ReadableWatch } from '../linux/poll.js';
import { namedRecord } from './named-record.js';

const LISTEN_ONLY = [emptyProfile({ GRAB_DEVICE: false })];

export interface PreviewOptions {
  /** Without one, input is only reported. */
  catalog?: Catalog;
  wants?(path: string): boolean;
  nextId(): number;
  onRecords(records: MonitorRecord[]): void;
  /** The devices or their state may have changed. */
  onChange(): void;
}

interface Opened extends MonitoredDevice {
  reader: Reader;
  watch: ReadableWatch;
  assignment: Assignment | undefined;
}

/** Reads devices without grabbing them, and runs an engine whose outputs and commands go nowhere. Call `scan` to start. */
export class Preview {
  /** The nodes that this user may not open. */
  forbidden: InputNode[] = [];
  private readonly engine: Engine = new Engine({
    emit: (port, type, code, value) => this.trace.event('output', port, type, code, value),
    grab: () => true,
    effect: () => undefined,
  });
  private readonly trace = new Trace(this.engine);
  private readonly nodeList = new NodeList();
  private readonly opened = new Map<InputNode, Opened>();
  private readonly nodeWatch = new NodeWatch(() => this.scan());
  private catalog: Catalog | undefined;
  private window: FocusedWindow | null = null;
  private timer: NodeJS.Timeout | undefined;
  private reportedRevision = -1;
  private closing: Promise<unknown> = Promise.resolve();

  constructor(private readonly options: PreviewOptions) {
    this.catalog = options.catalog;
    this.engine.observer = this.trace;
  }

  get devices(): MonitoredDevice[] {
    return [...this.opened.values()].map(({ id, node, info }) => ({ id, node, info }));
  }

  get isPaused(): boolean {
    return this.engine.isPaused;
  }

  /** Of the devices that have a config. */
  reports(): DeviceReport[] {
    const states = statusToShow(this.engine);
    return [...this.opened.values()].flatMap(({ id, node, info, assignment }) => {
      const state = assignment && states.find((candidate) => candidate.id === id);
      return state ? [{ ...state, name: info.name, node, kind: deviceKinds(info)[0], grabbed: false }] : [];
    });
  }

  scan(): void {
    this.turn();
    const nodes = this.nodeList.current().filter((node) => this.isWanted(node));
    for (const node of this.opened.keys()) if (!nodes.includes(node)) this.drop(node);
    this.forbidden = [];
    for (const node of nodes) if (!this.opened.has(node)) this.open(node);
    // A device is announced before its first record.
    this.reportChange();
    this.turn();
  }

  setCatalog(catalog: Catalog): void {
    this.catalog = catalog;
    for (const [node, device] of this.opened) {
      const wanted = assign(catalog, device.info);
      const stays =
        wanted && device.assignment ? cloneServes(device.assignment.clone, wanted.clone) : wanted === device.assignment;
      if (stays && hasSameMap(device.info, catalog.identify(device.info))) device.assignment = wanted;
      else this.drop(node);
    }
    this.setWindow(this.window);
    this.scan();
  }

  setWindow(window: FocusedWindow | null): void {
    this.turn();
    this.window = window;
    for (const { id, assignment } of this.opened.values()) this.engine.setProfiles(id, this.profilesOf(assignment));
    this.turn();
  }

  setSession(session: SessionState): void {
    this.turn();
    if (session !== 'open') this.trace.releaseKeys();
    this.engine.setSession(session);
    this.turn();
  }

  /** Resolves once the kernel has let go of every node. */
  async close(): Promise<void> {
    this.nodeWatch.stop();
    clearTimeout(this.timer);
    for (const node of this.opened.keys()) this.drop(node);
    await this.closing;
  }

  /** A motion sensor never rests, and would drown the rest. */
  private isWanted({ path, info }: InputNode): boolean {
    return (
      this.options.wants?.(path) !== false &&
      (deviceKinds(info)[0] !== 'sensor' || this.catalog?.configFor(info) !== undefined)
    );
  }

  private profilesOf(assignment: Assignment | undefined): Profile[] {
    return assignment?.config.profilesFor(this.window) ?? LISTEN_ONLY;
  }

  private open(node: InputNode): void {
    try {
      openWith(node, (fd) => this.opened.set(node, this.attach(node, fd)), closeInBackground);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === undefined) throw error;
      if (isForbidden(error)) this.forbidden.push(node);
    }
  }

  private attach(node: InputNode, fd: number): Opened {
    const read = { ...readInfo(fd), isVirtual: node.info.isVirtual };
    const info = this.catalog?.identify(read) ?? read;
    const reader = new Reader(this.options.nextId(), fd, info, false);
    const { id } = reader;
    const assignment = this.catalog && assign(this.catalog, info);
    const unit = assignment === undefined ? String(id) : unitOf(info, assignment.config, id);
    const state = reader.snapshot() ?? undefined;
    const profiles = this.profilesOf(assignment);
    this.engine.advance(monotonicMs());
    reader.node = this.engine.attach({ id, info, clone: assignment?.clone ?? null, unit, profiles, state });
    return { id, node: node.path, info, reader, assignment, watch: onReadable(fd, () => this.turn()) };
  }

  private drop(node: InputNode): void {
    const { id, watch, reader } = this.opened.get(node) as Opened;
    this.opened.delete(node);
    watch.close();
    this.engine.detach(id);
    this.closing = Promise.all([this.closing, closeInBackground(reader.fd)]).then(() => undefined);
  }

  /** Plays what every device has waiting, in the order in which it happened, and then the timers. */
  private turn(): void {
    const { engine, trace } = this;
    const now = monotonicMs();
    const readers = [...this.opened.values()].map(({ reader }) => reader);
    for (const reader of readers) reader.fill();
    const isBehind = readers.some((reader) => reader.isFull);
    for (let waiting = readers; (waiting = waiting.filter((reader) => reader.hasEvents)).length > 0;) {
      const earliest = waiting.reduce((a, b) => (b.nextTime < a.nextTime ? b : a));
      earliest.feedFrame(this.engine, trace);
    }
    for (const reader of readers) {
      const state = reader.needsResync ? reader.snapshot() : null;
      if (state !== null) engine.resync(reader.id, state);
    }
    if (!isBehind) engine.advance(now);
    for (const [node, { reader }] of this.opened) if (reader.isGone) this.drop(node);
    if (trace.records.length > 0) this.options.onRecords(trace.records.splice(0).map(namedRecord));

    clearTimeout(this.timer);
    if (engine.deadline < Infinity)
      this.timer = setTimeout(() => this.turn(), Math.max(Math.ceil(engine.deadline - now), 1));
    this.reportChange();
  }

  private reportChange(): void {
    if (this.engine.revision === this.reportedRevision) return;
    this.reportedRevision = this.engine.revision;
    this.options.onChange();
  }
}
