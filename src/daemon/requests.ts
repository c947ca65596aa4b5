import { readLayoutPick } from '../config/action-forms.js';
import { triggerName } from '../config/controls.js';
import { looseName } from '../config/file-name.js';
import { deviceKinds } from '../keys/device.js';
import type { Client } from './control-socket.js';
import type { Devices } from './devices.js';
import type { InputLink } from './input-link.js';
import type { ManagedDevice } from './managed-device.js';
import type { EngineStatus, TraceRecord } from './messages.js';
import type { MonitorRecord, Status } from './protocol.js';

const REQUESTS = ['status', 'watch', 'monitor', 'layout', 'pause', 'resume', 'reload'];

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
  lastStatus: string;
}

/** Answers the control socket, and feeds the clients that stay to watch. */
export class Requests {
  private readonly subscriptions = new Map<Client, Subscription>();
  private engineStatus: EngineStatus = { paused: false, devices: [] };

  constructor(private readonly daemon: Controllable) {}

  async handle(message: unknown, client: Client): Promise<void> {
    const { input } = this.daemon;
    const { request, layout, device } = (message ?? {}) as Record<string, unknown>;
    if (typeof request !== 'string' || !REQUESTS.includes(request)) {
      return client.send({ error: `send one JSON object per line, such as {"request":"status"}; the requests are ${REQUESTS.join(', ')}` });
    }
    const error = request === 'layout' ? this.pickLayout(layout, device) : undefined;
    if (error !== undefined) return client.send({ error });
    if (request === 'pause' || request === 'resume') input.send({ type: 'pause', paused: request === 'pause' });
    if (request === 'reload') this.daemon.reload();
    const subscription = request === 'watch' || request === 'monitor' ? this.subscribe(client, request === 'monitor') : undefined;

    this.engineStatus = await input.status();
    if (subscription === undefined) client.send({ status: this.status() });
    else this.update(client, subscription, this.status());
  }

  /** Tells the watchers, if anything is new to them. */
  statusChanged(engineStatus?: EngineStatus): void {
    if (this.subscriptions.size === 0) return;
    const publish = (fresh: EngineStatus): void => {
      this.engineStatus = fresh;
      const status = this.status();
      for (const [client, subscription] of this.subscriptions) this.update(client, subscription, status);
    };
    if (engineStatus === undefined) void this.daemon.input.status().then(publish);
    else publish(engineStatus);
  }

  traced(records: TraceRecord[]): void {
    const configured = new Set(this.daemon.devices.all.map(({ id }) => id));
    const named = records.flatMap((record): MonitorRecord[] => {
      if (record.kind !== 'output' && !configured.has(record.device)) return [];
      const { kind, device, time } = record;
      return [kind === 'binding' ? { kind, device, time, trigger: triggerName(record), file: record.file, line: record.line } : record];
    });
    for (const [client, { described }] of this.subscriptions) {
      if (described === null || named.length === 0) continue;
      this.describeDevices(client, described);
      client.send({ records: named });
    }
  }

  private pickLayout(layout: unknown, name: unknown): string | undefined {
    const pick = readLayoutPick(layout);
    if (pick === undefined) return 'the layout is a number from 0 to 99, "next" or "previous"';
    const isNamed = ({ node }: ManagedDevice): boolean => name === undefined || node.path === name || looseName(node.info.name) === looseName(String(name));
    const named = this.daemon.devices.all.filter((device) => device.phase === 'attached' && isNamed(device));
    if (named.length === 0) return name === undefined ? 'no device is being remapped' : `no device called ${JSON.stringify(name)} is being remapped`;
    const able = named.filter(({ config }) => config?.profiles.some((profile) => (typeof pick === 'number' ? profile.layout === pick : profile.layout > 0)));
    if (able.length === 0) return typeof pick === 'number' ? `there is no file for layout ${pick}` : 'there is only one layout; a second is named Device::1.toml';
    // The nodes of one device share a layout, which must step once only.
    for (const { id } of new Map(able.map((device) => [device.unit, device])).values()) this.daemon.input.send({ type: 'layout', id, pick });
    return undefined;
  }

  private subscribe(client: Client, isMonitor: boolean): Subscription {
    const isNew = !this.subscriptions.has(client);
    const subscription = { described: isMonitor ? new Set<number>() : null, lastStatus: '' };
    this.subscriptions.set(client, subscription);
    this.observe();
    if (isNew) {
      client.onClose(() => {
        this.subscriptions.delete(client);
        this.observe();
      });
    }
    return subscription;
  }

  private observe(): void {
    const all = [...this.subscriptions.values()];
    this.daemon.input.send({ type: 'observe', status: all.length > 0, trace: all.some(({ described }) => described !== null) });
  }

  private update(client: Client, subscription: Subscription, status: Status): void {
    const text = JSON.stringify(status);
    if (text === subscription.lastStatus) return;
    subscription.lastStatus = text;
    if (subscription.described !== null) this.describeDevices(client, subscription.described);
    client.send({ status });
  }

  private describeDevices(client: Client, described: Set<number>): void {
    for (const { id, node } of this.daemon.devices.all) {
      if (!described.has(id)) client.send({ device: { id, info: node.info } });
      described.add(id);
    }
  }

  private status(): Status {
    const { all } = this.daemon.devices;
    const devices = this.engineStatus.devices.flatMap(({ id, ...state }) => {
      const node = all.find((device) => device.id === id)?.node;
      return node === undefined ? [] : [{ id, name: node.info.name, node: node.path, kind: deviceKinds(node.info)[0], ...state }];
    });
    return { paused: this.engineStatus.paused, ...this.daemon.surroundings(), devices };
  }
}
