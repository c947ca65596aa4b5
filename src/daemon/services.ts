import { SessionWatch } from '../../integrations/lock/session-watch.js';
import type { FocusedWindow } from '../../integrations/shared/desktop.js';
import type { Log } from '../common/log.js';
import { sessionFlags, type SessionState } from '../common/session-state.js';
import { DEFAULT_FOLDER } from '../config/folder.js';
import type { ConfigWatch } from '../config/watch/config-watch.js';
import type { Status } from '../control/protocol.js';
import { CommandLauncher } from '../session/commands.js';
import { ErrorNotifier, LayoutNotifier } from '../session/notify.js';
import type { SessionUser } from '../session/user.js';
import { ConfigAlerts } from './config-alerts.js';
import { ControlSocket } from './control-socket.js';
import type { Devices } from './devices.js';
import type { InputLink } from './input-link.js';
import type { FromInput } from './input/messages.js';
import { Requests } from './requests.js';
import { ScriptHost } from './scripts/host.js';

const SESSION_NEWS: Record<SessionState, string> = {
  open: 'commands and scripts run again',
  locked: 'the session is locked, so commands and scripts do not start',
  away: "another user's session is active, so input passes unchanged",
};

export interface ServiceOptions {
  user: SessionUser;
  desktop?: string;
  focusPollMs?: number;
}

interface Core {
  log: Log;
  input: InputLink;
  config: ConfigWatch;
  devices: Devices;
}

/** All that the first key does not need: desktops, the lock state, commands, scripts, notifications and the control socket. */
export class Services {
  readonly input: InputLink;
  readonly devices: Devices;
  private readonly log: Log;
  private readonly config: ConfigWatch;
  private readonly requests = new Requests(this);
  private readonly session: SessionWatch;
  private readonly launcher: CommandLauncher;
  private readonly notifier: LayoutNotifier;
  private readonly alerts: ConfigAlerts;
  private readonly scripts: ScriptHost;
  private readonly socket: ControlSocket;
  /** Undefined until every source has answered, or one tells of a lock. The input thread assumes a lock until then. */
  private sessionState: SessionState | undefined;

  constructor({ user, desktop, focusPollMs }: ServiceOptions, core: Core) {
    ({ log: this.log, input: this.input, config: this.config, devices: this.devices } = core);
    const log = this.log.line;
    const environment = (): NodeJS.ProcessEnv => this.session.follower.environment();
    let hasAnswered = false;
    const onChange = (): void => this.sessionChanged(hasAnswered);
    this.session = new SessionWatch({ user, desktop, pollMs: focusPollMs, log, onChange });
    this.launcher = new CommandLauncher({ user, desktopEnvironment: () => this.session.follower.environment(), log });
    this.notifier = new LayoutNotifier(user, log, environment);
    this.alerts = new ConfigAlerts(this.config.problems, this.log, new ErrorNotifier(user, log, environment));
    this.scripts = new ScriptHost({
      user,
      log: this.log,
      send: (message) => this.input.send(message),
      deviceName: (id) => this.nameOf(id),
      reachOf: (id) => this.devices.reachOf(id),
      window: () => this.window,
      onFilesChanged: () => this.config.report(),
    });
    const answered = this.session.start().then(() => {
      hasAnswered = true;
      onChange();
    });
    this.socket = new ControlSocket(
      user,
      (request, client) => answered.then(() => this.requests.handle(request, client)),
      log,
    );
    this.configChanged();
  }

  get window(): FocusedWindow | null {
    return this.session.window;
  }

  reload(): void {
    this.scripts.invalidate();
    this.config.reload(true);
  }

  configChanged(): void {
    const { catalog, folder, problems } = this.config;
    this.scripts.setCatalog(catalog, folder ?? DEFAULT_FOLDER);
    if (folder !== undefined) this.alerts.logUnmatched(catalog, this.devices.connected);
    this.alerts.showNewErrors(problems);
    this.requests.statusChanged();
  }

  surroundings(): Omit<Status, 'paused' | 'devices'> {
    return {
      ...sessionFlags(this.session.state),
      desktop: this.session.follower.desktop,
      window: this.window,
      configFolder: this.config.folder ?? null,
      problems: this.config.problems,
    };
  }

  heard(message: FromInput): void {
    switch (message.type) {
      case 'run':
        return this.launcher.run(message.command, {
          device: this.nameOf(message.device),
          app: this.window?.app ?? '',
          layout: message.layout,
        });
      case 'layout':
        return void (message.notify && this.notifier.show(this.nameOf(message.device), message.layout));
      case 'script':
      case 'scriptEvents':
        return this.scripts.call(message);
      case 'reload':
        return this.reload();
      case 'status':
        return this.requests.statusChanged(message.status);
      case 'trace':
        return this.requests.traced(message.records);
    }
  }

  stop(): void {
    this.socket.close();
    this.session.stop();
    this.scripts.stop();
  }

  private nameOf(id: number): string {
    return this.devices.byId(id)?.node.info.name ?? '';
  }

  private sessionChanged(hasAnswered: boolean): void {
    const { state, reason } = this.session;
    if (state !== this.sessionState && (hasAnswered || state !== 'open')) {
      if (state === 'locked') this.log.line(`${SESSION_NEWS.locked}: ${reason}`);
      else if (state !== (this.sessionState ?? 'open')) this.log.line(SESSION_NEWS[state]);
      this.sessionState = state;
      this.input.send({ type: 'session', session: state });
      this.requests.setSession(state);
    }
    for (const device of this.devices.all) device.refresh();
    this.requests.statusChanged();
  }
}
