import { MessageChannel, Worker } from 'node:worker_threads';
import type { Profile } from '../engine/core/profile.js';
import { createWakeup, signalWakeup } from '../linux/poll.js';
import type { EngineStatus, FromInput, InputThreadData, ToInput } from './input/messages.js';
import { planRehearsal } from './rehearsal-plan.js';
import { Watchdog } from './watchdog.js';

export interface InputHandlers {
  onMessage(message: FromInput): void;
  onFailure(description: string): void;
}

/** The control thread's end of the input thread: starts it, talks to it, and notices if it dies or hangs. */
export class InputLink {
  private readonly channel = new MessageChannel();
  private readonly wakeFd = createWakeup();
  private profileKeys = new Map<Profile, number>();
  private readonly awaitedStatus: ((status: EngineStatus) => void)[] = [];
  private isWakeQueued = false;

  constructor(handlers: InputHandlers) {
    const watchdog = new Watchdog(() => handlers.onFailure('the input thread hangs'));
    const link: InputThreadData = { port: this.channel.port2, wakeFd: this.wakeFd, heartbeat: watchdog.heartbeat };
    const rehearsal = process.env.REMAKI_WARM_UP === '0' ? [] : planRehearsal();
    const worker = new Worker(new URL('./input/thread.js', import.meta.url), {
      workerData: { link, rehearsal },
      transferList: [link.port],
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
    worker.on('error', (error) => handlers.onFailure(`the input thread failed: ${error?.stack ?? error}`));
    worker.on('exit', () => handlers.onFailure('the input thread ended'));
    this.channel.port1.on('message', (message: FromInput) => {
      if (message.type === 'ready' && message.priority === 'realtime') watchdog.realtimeThread = message.thread;
      if (message.type === 'status' && message.isAnswer) this.awaitedStatus.shift()?.(message.status);
      else handlers.onMessage(message);
    });
  }

  /** Messages sent in one go share one wake-up. */
  send(message: ToInput): void {
    this.channel.port1.postMessage(message);
    if (this.isWakeQueued) return;
    this.isWakeQueued = true;
    process.nextTick(() => {
      this.isWakeQueued = false;
      signalWakeup(this.wakeFd);
    });
  }

  /** A profile crosses when it is first needed; after that, a change of window is a few numbers. */
  share(profiles: readonly Profile[]): number[] {
    return profiles.map((profile) => {
      if (!this.profileKeys.has(profile)) {
        this.send({ type: 'profile', key: this.profileKeys.size, profile });
        this.profileKeys.set(profile, this.profileKeys.size);
      }
      return this.profileKeys.get(profile) as number;
    });
  }

  forgetProfiles(): void {
    this.profileKeys = new Map();
    this.send({ type: 'forgetProfiles' });
  }

  /** The answer comes after all that was sent before has taken effect. */
  status(): Promise<EngineStatus> {
    this.send({ type: 'status' });
    return new Promise((resolve) => this.awaitedStatus.push(resolve));
  }
}
