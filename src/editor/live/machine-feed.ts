// The real devices: through the daemon while one runs, and otherwise read directly if this user may.
import { FocusFollower } from '../../../integrations/follower.js';
import { LiveInput } from '../../cli/monitor/live-input.js';
import { UserError } from '../../common/user-error.js';
import { chooseFolder } from '../../config/folder.js';
import { realPath } from '../../config/includes.js';
import { START_CURE, statusIfRunning } from '../../control/client.js';
import type { MonitorRecord, Status } from '../../control/protocol.js';
import { NodeList, type InputNode } from '../../devices/node-list.js';
import type { DeviceInfo } from '../../keys/device.js';
import { isForbidden } from '../../linux/access.js';
import type { SessionUser } from '../../session/user.js';
import { PAGE_TITLE, Refusal, UNFIT, type Notice, type Situation } from '../model/protocol.js';
import { capitalised } from '../model/words.js';
import type { Feed, FeedListener } from './feed.js';

const LOOK_EVERY_MS = 1000;

export class MachineFeed implements Feed {
  nodes: DeviceInfo[] = [];
  situation: Situation = { mode: 'stopped', isLive: false, notices: [] };
  private readonly list = new NodeList();
  /** With their real ranges, for those that have been open. */
  private readonly described = new WeakMap<InputNode, DeviceInfo>();
  private status: Status | undefined;
  private daemonTrouble: string | undefined;
  private live: LiveInput | undefined;
  private isWatching = false;
  private isClosed = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly listener: FeedListener,
    private readonly folder: string,
    private readonly user: SessionUser,
  ) {}

  /** Looks at once, and then again and again, since the daemon may come and go. */
  async start(): Promise<void> {
    this.daemonTrouble = undefined;
    const status = await statusIfRunning(this.user).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      this.daemonTrouble = error.message;
      return undefined;
    });
    if (this.isClosed) return;
    if ((status === undefined) !== (this.status === undefined)) this.stopReading();
    this.status = status;
    this.describe();
    this.setWatching(this.isWatching);
    this.timer = setTimeout(() => void this.start(), LOOK_EVERY_MS);
  }

  setWatching(isWatching: boolean): void {
    this.isWatching = isWatching;
    if (!isWatching) this.stopReading();
    else if (this.live === undefined && this.situation.isLive) void this.read();
  }

  async nextApp(signal: AbortSignal): Promise<string> {
    let onApp: ((app: string) => void) | undefined;
    let first: string | undefined;
    const follower = new FocusFollower({
      user: this.user,
      patienceMs: 0,
      log: () => undefined,
      onFocus(window) {
        const app = window?.app || window?.instance || '';
        // Another window of the same browser is a fair choice.
        if (app !== '' && first !== undefined && !window?.title.includes(PAGE_TITLE)) onApp?.(app);
        first = app;
      },
    });
    try {
      follower.start();
      await follower.searched();
      if (follower.desktop === null)
        throw new Refusal(UNFIT, 'remaki cannot follow the focus on this desktop. "remaki doctor" says why.');
      first ??= '';
      return await new Promise<string>((resolve) => {
        onApp = resolve;
        if (signal.aborted) resolve('');
        signal.addEventListener('abort', () => resolve(''));
      });
    } finally {
      follower.stop();
    }
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
    this.stopReading();
  }

  private async read(): Promise<void> {
    const live: LiveInput = new LiveInput({
      config: this.folder,
      onRecords: (records) => live === this.live && this.take(live, records),
      onDevice: ({ node: path, info }) => {
        const node = this.list.current().find((candidate) => candidate.path === path);
        if (node !== undefined) this.described.set(node, info);
        this.describe();
      },
      onStatus: ({ devices }) =>
        this.listener.active(
          devices.flatMap(({ id, file, layers }) => {
            const node = live.devices.get(id)?.info;
            return node === undefined ? [] : [{ node, file, layers }];
          }),
        ),
    });
    this.live = live;
    try {
      await live.start();
      if (live === this.live) await live.ended;
    } catch (error) {
      // The notices say why, and the next look tries again.
      if (!(error instanceof UserError)) throw error;
    }
    live.close();
    if (live === this.live) this.stopReading();
  }

  private stopReading(): void {
    if (this.live === undefined) return;
    this.live.close();
    this.live = undefined;
    this.listener.active([]);
  }

  private take(live: LiveInput, records: MonitorRecord[]): void {
    for (const record of records) {
      const node = live.devices.get(record.device)?.info;
      if (record.kind === 'output') this.listener.output(record);
      if (node !== undefined && record.kind === 'input') this.listener.input(node, record);
      if (node !== undefined && record.kind === 'binding') this.listener.fired(node, record.file, record.line);
    }
  }

  private describe(): void {
    const { status } = this;
    const found = this.list.current();
    const nodes = found.map((node) => this.described.get(node) ?? node.info);
    const isLive =
      status !== undefined || (this.daemonTrouble === undefined && found.some(({ path }) => !isForbidden(path)));
    const mode = status === undefined ? 'stopped' : status.paused ? 'paused' : 'running';
    const situation: Situation = { mode, isLive, notices: this.notices(found.length > 0, isLive) };
    if (JSON.stringify([nodes, situation]) === JSON.stringify([this.nodes, this.situation])) return;
    Object.assign(this, { nodes, situation });
    this.listener.changed();
  }

  private notices(hasDevices: boolean, isLive: boolean): Notice[] {
    const { status, user } = this;
    const inUse = status?.configFolder ?? chooseFolder(undefined, user, {}).candidates[0];
    const all: [boolean, string, string][] = [
      [
        user.uid === 0,
        'The editor is running as root.',
        'Its files will be root’s, and their commands may run as root. Start it as your own user instead.',
      ],
      [
        status === undefined,
        'remaki is not running, so changes are saved but not yet applied.',
        this.daemonTrouble === undefined ? START_CURE : capitalised(this.daemonTrouble),
      ],
      [status?.paused === true, 'remaki is paused, so all input passes unchanged.', '"remaki resume" ends the pause.'],
      [
        status !== undefined && realPath(inUse) !== realPath(this.folder),
        'The running remaki reads another folder, so these changes are not applied.',
        `It reads ${inUse}. Leave out --config to edit that one.`,
      ],
      [!hasDevices, 'No input device is connected.', 'You can still edit the devices that have a file.'],
      [
        hasDevices && !isLive,
        `${user.name} may not read the input devices, so presses are not shown.`,
        'The service reads them for you once it runs. Until then, pick controls by clicking or searching.',
      ],
    ];
    return all.filter(([applies]) => applies).map(([, title, cure]) => ({ title, cure }));
  }
}
