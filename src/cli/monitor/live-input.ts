// Live input for the commands that watch it: from the daemon if one runs, since a grabbed device is silent to all others.
import { DaemonConnection, type Answer } from '../../control/client.js';
import { daemonCures } from '../../common/service.js';
import { sessionFlags } from '../../common/session-state.js';
import { UserError } from '../../common/user-error.js';
import type { Catalog } from '../../config/catalog.js';
import { chooseFolder, DEFAULT_FOLDER, type FolderChoice } from '../../config/folder.js';
import { ConfigWatch } from '../../config/watch/config-watch.js';
import { Log } from '../../common/log.js';
import type { MonitoredDevice, MonitorRecord, Status } from '../../control/protocol.js';
import { FIRST_DEVICE_ID } from '../../engine/emit/virtual-devices.js';
import { printable } from '../../common/printable.js';
import { sessionUser, type SessionUser } from '../../session/user.js';

const ACCESS_CURE = daemonCures().access;

export interface LiveOptions {
  /** Both apply only with no daemon. */
  config?: string;
  desktop?: string;
  /** Times are milliseconds of CLOCK_MONOTONIC. The device of each input, binding and verdict is in `devices`. */
  onRecords(records: MonitorRecord[]): void;
  onDevice?(device: MonitoredDevice): void;
  onGone?(device: MonitoredDevice): void;
  onStatus?(status: Status): void;
  /** The config folder in use, and its problems, as text that is safe to print. */
  onNote?(text: string): void;
}

class Notes extends Log {
  constructor(private readonly onNote: LiveOptions['onNote']) {
    super();
  }

  override block(text: string): void {
    this.onNote?.(text);
  }
}

export class LiveInput {
  /** All that can be read, with or without a config. Motion sensors need one. */
  readonly devices = new Map<number, MonitoredDevice>();
  /** Set by the time that `start` resolves. */
  status!: Status;
  isFromDaemon = false;
  /** With no daemon, the devices that this user may not read, each in quotes. */
  forbiddenNames: string[] = [];
  /** Resolves if the daemon stops, or drops a reader that is too slow. */
  ended = new Promise<void>(() => undefined);
  private config: ConfigWatch | undefined;
  private readonly notes: Notes;
  private readonly closers: (() => unknown)[] = [];
  private isClosed = false;

  constructor(private readonly options: LiveOptions) {
    this.notes = new Notes((note) => options.onNote?.(note));
  }

  /** The config that the engine runs. */
  get catalog(): Catalog {
    return (this.config as ConfigWatch).catalog;
  }

  /** Resolves once input is being read. Throws a UserError, with the cure, if none can be. */
  async start(): Promise<void> {
    const user = sessionUser();
    try {
      const connection = await DaemonConnection.open(user);
      await (connection === undefined ? this.readDevices(user) : this.readDaemon(connection));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.isClosed = true;
    this.config?.close();
    for (const close of this.closers.splice(0)) close();
  }

  private async readDaemon(connection: DaemonConnection): Promise<void> {
    this.isFromDaemon = true;
    this.closers.push(() => connection.close());
    if (this.options.config !== undefined)
      this.notes.line('--config is ignored, because the running daemon has its own');
    const answers = connection.answers({ request: 'monitor', all: true });
    while (this.status === undefined) {
      const { done, value } = await answers.next();
      if (done) throw new UserError('the daemon hung up. Try again.');
      this.take(value);
    }
    // The caller gets to run first, so that it can say that it is ready.
    this.ended = new Promise((resolve) => setImmediate(resolve)).then(async () => {
      for await (const answer of answers) if (!this.isClosed) this.take(answer);
    });
  }

  private take(answer: Answer): void {
    if ('device' in answer) this.add(answer.device);
    if ('gone' in answer) this.remove(answer.gone);
    if ('status' in answer) {
      const folder = answer.status.configFolder ?? DEFAULT_FOLDER;
      if (folder !== this.config?.folder) this.watchConfig({ candidates: [folder], isExplicit: true }, () => undefined);
      this.setStatus(answer.status);
    }
    if ('records' in answer && this.status !== undefined) {
      // JSON has no Infinity.
      this.options.onRecords(
        answer.records.map((record) =>
          record.kind === 'verdict' ? { ...record, gap: record.gap ?? Infinity } : record,
        ),
      );
    }
  }

  private async readDevices(user: SessionUser): Promise<void> {
    const [{ Preview }, { SessionWatch }] = await Promise.all([
      import('../../control/preview.js'),
      import('../../../integrations/lock/session-watch.js'),
    ]);
    let nextId = FIRST_DEVICE_ID;
    let onSession = (): void => undefined;
    const session = new SessionWatch({
      user,
      desktop: this.options.desktop,
      patienceMs: 0,
      log: this.notes.line,
      onChange: () => onSession(),
    });
    this.closers.push(() => session.stop());
    await session.start();

    const publish = (): void => {
      const current = preview.devices;
      for (const id of this.devices.keys()) if (!current.some((device) => device.id === id)) this.remove(id);
      for (const device of current) if (!this.devices.has(device.id)) this.add(device);
      const { folder = null, problems } = config;
      this.setStatus({
        paused: preview.isPaused,
        ...sessionFlags(session.state),
        desktop: session.follower.desktop,
        window: session.window,
        configFolder: folder,
        problems,
        devices: preview.reports(),
      });
    };
    const config = this.watchConfig(chooseFolder(this.options.config, user), (catalog) => {
      preview.setCatalog(catalog);
      publish();
    });
    const preview = new Preview({
      catalog: config.catalog,
      nextId: () => nextId++,
      onChange: publish,
      onRecords: (records) => this.status !== undefined && !this.isClosed && this.options.onRecords(records),
    });
    this.closers.push(() => preview.close());
    onSession = () => {
      preview.setSession(session.state);
      preview.setWindow(session.window);
      publish();
    };
    onSession();
    preview.scan();

    this.forbiddenNames = [...new Set(preview.forbidden.map(({ info }) => `"${info.name}"`))];
    if (this.forbiddenNames.length === 0) return;
    if (this.devices.size === 0)
      throw new UserError(
        `${printable(user.name)} may not read input devices, and no daemon is running. ${ACCESS_CURE}`,
      );
    this.notes.line(`${user.name} may not read ${this.forbiddenNames.join(', ')}. ${ACCESS_CURE}`);
  }

  private watchConfig(choice: FolderChoice, onChange: (catalog: Catalog) => void): ConfigWatch {
    this.config?.close();
    return (this.config = new ConfigWatch(choice, this.notes, onChange));
  }

  private add(device: MonitoredDevice): void {
    this.devices.set(device.id, device);
    this.options.onDevice?.(device);
  }

  private remove(id: number): void {
    const device = this.devices.get(id);
    this.devices.delete(id);
    if (device !== undefined) this.options.onGone?.(device);
  }

  private setStatus(status: Status): void {
    if (JSON.stringify(status) === JSON.stringify(this.status)) return;
    this.status = status;
    this.options.onStatus?.(status);
  }
}
