import { once } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import type { Profile } from '../engine/core/profile.js';
import { createWakeup, signalWakeup } from '../linux/poll.js';
import type { EngineStatus, FromInput, InputThreadData, RehearsalPart, ToInput } from './input/messages.js';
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
  private readonly watchdog = new Watchdog(() => this.handlers?.onFailure('the input thread hangs'));
  private readonly worker: Worker;
  private handlers: InputHandlers | undefined;
  private isWakeQueued = false;

  /** Resolves once Node has set the thread up. It loads its modules while the caller loads the rest. */
  static async start(): Promise<InputLink> {
    const input = new InputLink();
    await once(input.worker, 'online');
    return input;
  }

  private constructor() {
    const link: InputThreadData = { port: this.channel.port2, wakeFd: this.wakeFd, heartbeat: this.watchdog.heartbeat };
    this.worker = new Worker(new URL('./input/thread.js', import.meta.url), {
      workerData: link,
      transferList: [link.port],
      resourceLimits: { maxYoungGenerationSizeMb: 3 },
    });
  }

  /** Until this is called, messages wait, and a failure of the thread is an uncaught exception. */
  listen(handlers: InputHandlers): void {
    const { worker, watchdog } = this;
    this.handlers = handlers;
    worker.on('error', (error) => handlers.onFailure(`the input thread failed: ${error?.stack ?? error}`));
    worker.on('exit', () => handlers.onFailure('the input thread ended'));
    this.channel.port1.on('message', (message: FromInput) => {
      if (message.type === 'ready' && message.priority === 'realtime') watchdog.realtimeThread = message.thread;
      if (message.type === 'status' && message.isAnswer) this.awaitedStatus.shift()?.(message.status);
      else handlers.onMessage(message);
    });
  }

  send(message: ToInput): void {
    this.channel.port1.postMessage(message);
    this.wake();
  }

  /** Call it once, even with no parts. */
  rehearse(parts: RehearsalPart[]): void {
    this.worker.postMessage(parts);
    this.wake();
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

  /** Messages sent in one go share one wake-up. */
  private wake(): void {
    if (this.isWakeQueued) return;
    this.isWakeQueued = true;
    process.nextTick(() => {
      this.isWakeQueued = false;
      signalWakeup(this.wakeFd);
    });
  }
}
