import { Log } from '../common/log.js';
import type { FolderChoice } from '../config/folder.js';
import { ConfigWatch } from '../config/watch/config-watch.js';
import { Leds } from '../devices/leds.js';
import { Devices } from './devices.js';
import { Housekeeping } from './housekeeping.js';
import type { InputLink } from './input-link.js';
import type { FromInput } from './input/messages.js';
import { Lifecycle } from './lifecycle.js';
import type { ServiceOptions, Services } from './services.js';

const OVERFLOW_LOG_GAP_MS = 60_000;

export interface DaemonOptions extends ServiceOptions {
  folder: FolderChoice;
}

/** The control thread: everything that may have to wait. It opens the devices first, and runs until the process ends. */
export class Daemon {
  private readonly log = new Log();
  private readonly lifecycle = new Lifecycle(this.log, () => this.tellServices({ type: 'reload' }));
  private readonly housekeeping = new Housekeeping();
  private readonly config: ConfigWatch;
  private readonly devices: Devices;
  private services: Services | undefined;
  private readonly earlyMessages: FromInput[] = [];
  private overflowLoggedAt = -Infinity;

  constructor(
    private readonly input: InputLink,
    options: DaemonOptions,
  ) {
    input.listen({
      onMessage: (message) => this.heard(message),
      onFailure: (description) => this.lifecycle.crash(description),
    });
    // No command may run before the services know better.
    input.send({ type: 'session', session: 'locked' });
    this.config = new ConfigWatch(options.folder, this.log, (catalog) => {
      this.devices.setCatalog(catalog);
      this.services?.configChanged();
      this.housekeeping.tidySoon();
    });
    const leds = new Leds((isOn) => input.send({ type: 'capsLock', isOn }));
    const window = (): Services['window'] => this.services?.window ?? null;
    this.devices = new Devices(this.config.catalog, { input, leds, window }, this.log.line);
    this.lifecycle.parts = {
      stopInput: () => input.send({ type: 'stop' }),
      releaseAllKeys: () => this.devices.releaseAllKeys(),
      tidy: () => this.services?.stop(),
    };
    void this.startTheRest(options);
  }

  /** This fills the time that the clones must wait for the desktop. */
  private async startTheRest(options: ServiceOptions): Promise<void> {
    const { log, input, config, devices } = this;
    const rehearsal =
      process.env.REMAKI_WARM_UP === '0'
        ? []
        : (await import('./rehearsal-plan.js')).planRehearsal(devices.all.map(({ node }) => node.info));
    const { Services } = await import('./services.js');
    if (this.lifecycle.isEnding) return;
    this.services = new Services(options, { log, input, config, devices });
    for (const message of this.earlyMessages.splice(0)) this.services.heard(message);
    // Last, because it has V8 compile eagerly on every thread.
    input.rehearse(rehearsal);
  }

  private heard(message: FromInput): void {
    switch (message.type) {
      case 'ready':
        return this.log.line(`running, with ${message.priority} priority for input. Backspace+Escape+Enter stops it`);
      case 'rehearsed':
        return this.housekeeping.tidySoon();
      case 'ungrab':
        return this.devices.byId(message.device)?.ungrab();
      case 'pause':
        return this.log.line(message.paused ? 'paused' : 'resumed');
      case 'busy':
        return this.devices.refused(message.id);
      case 'detached':
        this.housekeeping.tidySoon();
        return void this.devices.release(message.id);
      case 'overflow':
        return this.noteOverflow(this.devices.byId(message.id)?.node.info.name ?? '');
      case 'stopped':
        return this.lifecycle.inputStopped(message.reason);
      default:
        return this.tellServices(message);
    }
  }

  private tellServices(message: FromInput): void {
    if (this.services === undefined) this.earlyMessages.push(message);
    else this.services.heard(message);
  }

  private noteOverflow(name: string): void {
    if (performance.now() - this.overflowLoggedAt < OVERFLOW_LOG_GAP_MS) return;
    this.overflowLoggedAt = performance.now();
    this.log.line(`"${name}" overflowed: it sent events faster than they were read, and its state has been read anew`);
  }
}
