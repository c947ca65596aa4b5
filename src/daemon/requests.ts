import { readLayoutPick } from '../config/language/action-forms.js';
import { looseName } from '../config/syntax/file-name.js';
import { deviceKinds } from '../keys/device.js';
import { isForbidden } from '../linux/access.js';
import { listNodes } from '../linux/sysfs.js';
import { namedRecord } from '../control/named-record.js';
import type { Preview } from '../control/preview.js';
import { orList } from '../common/suggest.js';
import { VERSION } from '../common/version.js';
import type { SessionState } from '../common/session-state.js';
import type { Client } from './control-socket.js';
import type { Devices } from './devices.js';
import type { InputLink } from './input-link.js';
import type { EngineStatus } from './input/messages.js';
import type { TraceRecord } from '../devices/trace.js';
import type { About, MonitoredDevice, MonitorRecord, Status } from '../control/protocol.js';

const REQUESTS = ['status', 'watch', 'monitor', 'layout', 'pause', 'resume', 'reload', 'about'];
const MOST_WATCHERS = 32;
/** Far above those of the devices that are remapped. */
const FIRST_BYSTANDER_ID = 1_000_000_000;

export interface Controllable {
  input: InputLink;
  devices: Devices;
  reload(): void;
  /** The part of the status that the engine does not know. */
  surroundings(): Omit<Status, 'paused' | 'devices'>;
}

interface Subscription {
  /** The devices that a monitor has been told about; null for a client that wants the status only. */
  described: Set<number> | null;
  wantsAll: boolean;
  lastStatus: string;
}

/** Answers the control socket, and feeds the clients that stay to watch. */
export class Requests {
  private readonly subscriptions = new Map<Client, Subscription>();
  private engineStatus: EngineStatus = { paused: false, devices: [] };
  /** Reads the devices that are not remapped, for as long as a monitor asks for all. The user may have no right to. */
  private bystanders: Preview | undefined;
  /** It brings the whole engine to this thread, so it is loaded when it is first asked for. */
  private previewClass: typeof Preview | undefined;
  private bystandersClosed = Promise.resolve();
  private session: SessionState = 'open';
  private nextBystanderId = FIRST_BYSTANDER_ID;

  constructor(private readonly daemon: Controllable) {}

  async handle(message: unknown, client: Client): Promise<void> {
    const { input } = this.daemon;
    const { request, layout, device, all } = (message ?? {}) as Record<string, unknown>;
    if (typeof request !== 'string' || !REQUESTS.includes(request)) {
      return client.send({
        error: `send one JSON object per line, such as {"request":"status"}; the requests are ${REQUESTS.join(', ')}`,
      });
    }
    if (request === 'about') return client.send({ about: this.about() });
    const error = request === 'layout' ? this.pickLayout(layout, device) : undefined;
    if (error !== undefined) return client.send({ error });
    if (request === 'pause' || request === 'resume') input.send({ type: 'pause', paused: request === 'pause' });
    if (request === 'reload') this.daemon.reload();
    const wantsAll = request === 'monitor' && all === true;
    if (wantsAll) this.previewClass ??= (await import('../control/preview.js')).Preview;
    // Closing a node takes the kernel a while, so clients that come and go could pile up descriptors.
    if (wantsAll) await this.bystandersClosed;
    const stays = request === 'watch' || request === 'monitor';
    if (stays && !this.subscriptions.has(client) && this.subscriptions.size >= MOST_WATCHERS)
      return client.send({ error: `${MOST_WATCHERS} programs are watching already; close one of them` });
    const subscription = stays ? this.subscribe(client, request === 'monitor', wantsAll) : undefined;

    this.engineStatus = await input.status();
    if (subscription === undefined) client.send({ status: this.status() });
    else this.update(client, subscription, this.status());
  }

  /** Tells the watchers, if anything is new to them. */
  statusChanged(engineStatus?: EngineStatus): void {
    if (this.subscriptions.size === 0) return;
    const publish = (fresh: EngineStatus): void => {
      this.engineStatus = fresh;
      this.bystanders?.scan();
      const status = this.status();
      for (const [client, subscription] of this.subscriptions) this.update(client, subscription, status);
    };
    if (engineStatus === undefined) void this.daemon.input.status().then(publish);
    else publish(engineStatus);
  }

  setSession(session: SessionState): void {
    this.session = session;
    this.bystanders?.setSession(session);
  }

  traced(records: TraceRecord[]): void {
    const configured = new Set(this.daemon.devices.all.map(({ id }) => id));
    const shown = records.filter(({ kind, device }) => kind === 'output' || configured.has(device));
    if (shown.length > 0) this.tellMonitors(shown.map(namedRecord), false);
  }

  private tellMonitors(records: MonitorRecord[], areBystanders: boolean): void {
    for (const [client, subscription] of this.subscriptions) {
      if (subscription.described === null || (areBystanders && !subscription.wantsAll)) continue;
      this.describeDevices(client, subscription);
      if (records.length > 0) client.send({ records });
    }
  }

  private about(): About {
    return {
      version: VERSION,
      pid: process.pid,
      taken: this.daemon.devices.all.map(({ node }) => node.path),
      forbidden: listNodes().filter(isForbidden),
    };
  }

  private pickLayout(layout: unknown, name: unknown): string | undefined {
    const pick = readLayoutPick(layout);
    if (pick === undefined) return 'the layout is a number from 0 to 99, "next" or "previous"';
    const attached = this.daemon.devices.all.filter(({ phase }) => phase === 'attached');
    const word = typeof name === 'string' ? looseName(name) : '';
    const exact = attached.filter(
      ({ node }) =>
        name === undefined || node.path === name || (typeof name === 'string' && looseName(node.info.name) === word),
    );
    const named =
      exact.length > 0 || word === '' ? exact : attached.filter(({ node }) => looseName(node.info.name).includes(word));
    const names = new Set(named.map(({ node }) => JSON.stringify(node.info.name)));
    // The nodes of one device may have several names.
    if (exact.length === 0 && names.size > 1 && new Set(named.map(({ unit }) => unit)).size > 1) {
      return `${JSON.stringify(name)} could be ${orList([...names])}. Give more of the name`;
    }
    if (named.length === 0)
      return name === undefined
        ? 'no device is being remapped'
        : `no device called ${JSON.stringify(name)} is being remapped`;
    const able = named.filter(({ config }) =>
      config?.profiles.some((profile) => (typeof pick === 'number' ? profile.layout === pick : profile.layout > 0)),
    );
    if (able.length === 0)
      return typeof pick === 'number'
        ? `there is no file for layout ${pick}`
        : 'there is only one layout; a second is named Device::1.toml';
    // The nodes of one device share a layout, which must step once only.
    for (const { id } of new Map(able.map((device) => [device.unit, device])).values())
      this.daemon.input.send({ type: 'layout', id, pick });
    return undefined;
  }

  private subscribe(client: Client, isMonitor: boolean, wantsAll: boolean): Subscription {
    const isNew = !this.subscriptions.has(client);
    const subscription = { described: isMonitor ? new Set<number>() : null, wantsAll, lastStatus: '' };
    this.subscriptions.set(client, subscription);
    this.observe();
    if (isNew) {
      client.stay(() => {
        this.subscriptions.delete(client);
        this.observe();
      });
    }
    return subscription;
  }

  private observe(): void {
    const all = [...this.subscriptions.values()];
    this.daemon.input.send({
      type: 'observe',
      status: all.length > 0,
      trace: all.some(({ described }) => described !== null),
    });
    if (all.some(({ wantsAll }) => wantsAll)) return this.readBystanders();
    if (this.bystanders !== undefined) this.bystandersClosed = this.bystanders.close();
    this.bystanders = undefined;
  }

  private readBystanders(): void {
    this.bystanders ??= new (this.previewClass as typeof Preview)({
      wants: (path) => !this.daemon.devices.all.some(({ node }) => node.path === path),
      nextId: () => this.nextBystanderId++,
      onRecords: (records) => this.tellMonitors(records, true),
      onChange: () => this.tellMonitors([], true),
    });
    this.bystanders.setSession(this.session);
    this.bystanders.scan();
  }

  private update(client: Client, subscription: Subscription, status: Status): void {
    const text = JSON.stringify(status);
    if (text === subscription.lastStatus) return;
    subscription.lastStatus = text;
    this.describeDevices(client, subscription);
    client.send({ status });
  }

  private describeDevices(client: Client, { described, wantsAll }: Subscription): void {
    if (described === null) return;
    const remapped = this.daemon.devices.all.map((device): MonitoredDevice => ({
      id: device.id,
      node: device.node.path,
      info: described.has(device.id) ? device.node.info : device.currentInfo(),
    }));
    const devices = [...remapped, ...((wantsAll && this.bystanders?.devices) || [])];
    for (const id of described)
      if (!devices.some((device) => device.id === id) && described.delete(id)) client.send({ gone: id });
    for (const device of devices) {
      if (!described.has(device.id)) client.send({ device });
      described.add(device.id);
    }
  }

  private status(): Status {
    const { all } = this.daemon.devices;
    const devices = this.engineStatus.devices.flatMap(({ id, ...state }) => {
      const node = all.find((device) => device.id === id)?.node;
      return node === undefined
        ? []
        : [{ id, name: node.info.name, node: node.path, kind: deviceKinds(node.info)[0], ...state }];
    });
    return { paused: this.engineStatus.paused, ...this.daemon.surroundings(), devices };
  }
}
