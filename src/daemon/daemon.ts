import { SessionWatch } from '../../integrations/lock/session-watch.js';
import { sessionFlags, type SessionState } from '../common/session-state.js';
import { DEFAULT_FOLDER, type FolderChoice } from '../config/folder.js';
import { ScriptHost } from './scripts/host.js';
import { CommandLauncher } from '../session/commands.js';
import { ErrorNotifier, LayoutNotifier } from '../session/notify.js';
import type { SessionUser } from '../session/user.js';
import { ConfigWatch } from '../config/watch/config-watch.js';
import { ConfigAlerts } from './config-alerts.js';
import { ControlSocket } from './control-socket.js';
import { Devices } from './devices.js';
import { InputLink } from './input-link.js';
import { Leds } from '../devices/leds.js';
import { Lifecycle } from './lifecycle.js';
import { Log } from '../common/log.js';
import type { FromInput } from './input/messages.js';
import type { Status } from '../control/protocol.js';
import { Requests } from './requests.js';

const OVERFLOW_LOG_GAP_MS = 60_000;
const SESSION_NEWS: Record<SessionState, string> = {
  open: 'commands and scripts run again',
  locked: 'the session is locked, so commands and scripts do not start',
  away: "another user's session is active, so input passes unchanged",
};

export interface DaemonOptions {
  user: SessionUser;
  folder: FolderChoice;
  desktop?: string;
  focusPollMs?: number;
}

/** The control thread: everything that may have to wait. It runs until the process ends. */
export class Daemon {
  readonly input: InputLink;
  readonly devices: Devices;
  private readonly log = new Log();
  private readonly lifecycle = new Lifecycle(this.log, () => this.reload());
  private readonly requests = new Requests(this);
  private readonly config: ConfigWatch;
  private readonly session: SessionWatch;
  private readonly launcher: CommandLauncher;
  private readonly notifier: LayoutNotifier;
  private readonly alerts: ConfigAlerts;
  private readonly scripts: ScriptHost;
  private sessionState: SessionState = 'open';
  private overflowLoggedAt = -Infinity;

  constructor({ user, folder, desktop, focusPollMs }: DaemonOptions) {
    const log = this.log.line;
    this.input = new InputLink({
      onMessage: (message) => this.heard(message),
      onFailure: (description) => this.lifecycle.crash(description),
    });
    this.config = new ConfigWatch(folder, this.log, (catalog) => {
      this.devices.setCatalog(catalog);
      this.loadScripts();
      this.logUnmatched();
      this.alerts.showNewErrors(this.config.problems);
      this.requests.statusChanged();
    });
    const leds = new Leds((isOn) => this.input.send({ type: 'capsLock', isOn }));
    this.devices = new Devices(
      this.config.catalog,
      { input: this.input, leds, window: () => this.session.window },
      log,
    );
    this.session = new SessionWatch({ user, desktop, pollMs: focusPollMs, log, onChange: () => this.sessionChanged() });
    this.launcher = new CommandLauncher({ user, desktopEnvironment: () => this.session.follower.environment(), log });
    const environment = (): NodeJS.ProcessEnv => this.session.follower.environment();
    this.notifier = new LayoutNotifier(user, log, environment);
    this.alerts = new ConfigAlerts(this.config.problems, this.log, new ErrorNotifier(user, log, environment));
    this.scripts = new ScriptHost({
      user,
      log: this.log,
      send: (message) => this.input.send(message),
      deviceName: (id) => this.nameOf(id),
      window: () => this.session.window,
      onFilesChanged: () => this.config.report(),
    });
    const socket = new ControlSocket(user, (request, client) => this.requests.handle(request, client), log);
    this.lifecycle.parts = {
      stopInput: () => this.input.send({ type: 'stop' }),
      releaseAllKeys: () => this.devices.releaseAllKeys(),
      tidy: () => {
        socket.close();
        this.session.stop();
        this.scripts.stop();
      },
    };
    this.logUnmatched();
    this.loadScripts();
    void this.session.start();
  }

  reload(): void {
    this.scripts.invalidate();
    this.config.reload(true);
  }

  surroundings(): Omit<Status, 'paused' | 'devices'> {
    return {
      ...sessionFlags(this.sessionState),
      desktop: this.session.follower.desktop,
      window: this.session.window,
      configFolder: this.config.folder ?? null,
      problems: this.config.problems,
    };
  }

  private sessionChanged(): void {
    const { state, reason } = this.session;
    if (state !== this.sessionState) {
      this.sessionState = state;
      this.input.send({ type: 'session', session: state });
      this.requests.setSession(state);
      this.log.line(state === 'locked' ? `${SESSION_NEWS.locked}: ${reason}` : SESSION_NEWS[state]);
    }
    for (const device of this.devices.all) device.refresh();
    this.requests.statusChanged();
  }

  private loadScripts(): void {
    this.scripts.setCatalog(this.config.catalog, this.config.folder ?? DEFAULT_FOLDER);
  }

  private nameOf(id: number): string {
    return this.devices.byId(id)?.node.info.name ?? '';
  }

  private heard(message: FromInput): void {
    switch (message.type) {
      case 'ready':
        return this.log.line(`running, with ${message.priority} priority for input. Backspace+Escape+Enter stops it`);
      case 'run':
        return this.launcher.run(message.command, {
          device: this.nameOf(message.device),
          app: this.session.window?.app ?? '',
          layout: message.layout,
        });
      case 'layout':
        return void (message.notify && this.notifier.show(this.nameOf(message.device), message.layout));
      case 'script':
      case 'scriptEvents':
        return this.scripts.call(message);
      case 'ungrab':
        return this.devices.byId(message.device)?.ungrab();
      case 'pause':
        return this.log.line(message.paused ? 'paused' : 'resumed');
      case 'reload':
        return this.reload();
      case 'busy':
        return this.devices.refused(message.id);
      case 'detached':
        return void this.devices.release(message.id);
      case 'overflow':
        return this.noteOverflow(this.nameOf(message.id));
      case 'status':
        return this.requests.statusChanged(message.status);
      case 'trace':
        return this.requests.traced(message.records);
      case 'stopped':
        return this.lifecycle.inputStopped(message.reason);
    }
  }

  private noteOverflow(name: string): void {
    if (performance.now() - this.overflowLoggedAt < OVERFLOW_LOG_GAP_MS) return;
    this.overflowLoggedAt = performance.now();
    this.log.line(`"${name}" overflowed: it sent events faster than they were read, and its state has been read anew`);
  }

  private logUnmatched(): void {
    if (this.config.folder !== undefined) this.alerts.logUnmatched(this.config.catalog, this.devices.connected);
  }
}
