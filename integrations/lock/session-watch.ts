import type { SessionState } from '../../src/common/session-state.js';
import { findSessionBus, findSystemBus } from '../../src/session/bus-address.js';
import { FocusFollower, type FollowerOptions } from '../follower.js';
import type { Cover, FocusedWindow } from '../shared/desktop.js';
import { BusSource } from './bus-source.js';
import { Programs } from './programs.js';

export interface SessionWatchOptions extends Omit<FollowerOptions, 'onFocus' | 'onDesktop' | 'onCover'> {
  /** The state or the window has changed. */
  onChange(): void;
}

/** Follows the focus, and whether the user's session is locked or another's is in front. No one source knows of every lock. */
export class SessionWatch {
  state: SessionState = 'open';
  /** Which source said so, for the user who wonders why a command does not run. */
  reason = '';
  /** Null unless the session is open. */
  window: FocusedWindow | null = null;
  readonly follower: FocusFollower;
  private readonly logind: BusSource;
  private readonly screensavers: BusSource;
  private readonly programs: Programs;
  private focused: FocusedWindow | null = null;
  private cover: Cover = null;
  private isCoverALock = false;
  private retitling: NodeJS.Immediate | undefined;

  constructor(private readonly options: SessionWatchOptions) {
    const { user, log, env = process.env } = options;
    const onChange = (): void => this.update();
    this.programs = new Programs(user, env.PATH ?? '', onChange);
    this.logind = new BusSource({
      name: 'logind',
      user,
      log,
      find: () => findSystemBus(user, env.DBUS_SYSTEM_BUS_ADDRESS),
      load: () => import('./logind.js'),
      onChange: () => {
        // A login brings a session bus, even with a desktop that cannot be followed.
        void this.screensavers.look();
        onChange();
      },
    });
    this.screensavers = new BusSource({
      name: 'the session bus',
      user,
      log,
      find: () => findSessionBus(user, [this.follower.environment().DBUS_SESSION_BUS_ADDRESS])?.path,
      load: () => import('./screensavers.js'),
      onChange,
    });
    this.follower = new FocusFollower({
      ...options,
      onDesktop: () => void this.look(),
      onCover: (cover) => this.covered(cover),
      onFocus: (window) => this.focusChanged(window),
    });
  }

  /** Resolves when every source that is there has answered. */
  async start(): Promise<void> {
    this.follower.start();
    await Promise.all([this.look(), this.follower.searched()]);
  }

  stop(): void {
    clearImmediate(this.retitling);
    for (const source of [this.follower, this.logind, this.screensavers, this.programs]) source.stop();
  }

  private async look(): Promise<void> {
    this.programs.look();
    await Promise.all([this.logind.look(), this.screensavers.look()]);
  }

  /** A web page can change its title faster than files can be matched, so of those that arrive together only the last counts. */
  private focusChanged(window: FocusedWindow | null): void {
    const isSameApp = window?.app === this.focused?.app;
    this.focused = window;
    clearImmediate(this.retitling);
    if (isSameApp) this.retitling = setImmediate(() => this.update());
    else this.update();
  }

  /** In doubt it is a lock. That also holds for a locker that has crashed, since the compositor then stays locked. */
  private covered(cover: Cover): void {
    this.cover = cover;
    if (cover === 'lockOrLauncher') this.programs.look();
    this.isCoverALock = cover === 'lock' || (cover === 'lockOrLauncher' && !this.programs.hasLauncher);
    this.update();
  }

  private findReason(): string {
    if (this.logind.state !== 'open') return 'logind says so';
    if (this.screensavers.state === 'locked') return 'the screensaver is active';
    if (this.programs.locker !== undefined) return `${this.programs.locker} is running`;
    return this.isCoverALock ? 'the compositor has taken the keyboard from the windows' : '';
  }

  private update(): void {
    const { logind, programs } = this;
    if (this.cover !== null && programs.locker !== undefined) this.isCoverALock = true;
    this.reason = this.findReason();
    const state = logind.state === 'away' ? 'away' : this.reason === '' ? 'open' : 'locked';
    const window = state === 'open' ? this.focused : null;
    if (state === this.state && window === this.window) return;
    this.state = state;
    this.window = window;
    this.options.onChange();
  }
}
