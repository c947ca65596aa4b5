import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { Engine } from '../../engine/engine.js';
import { objectList } from '../../engine/core/lists.js';
import type { Profile } from '../../engine/core/profile.js';
import type { Effect, InputEvent, Sink, SwitchesEffect } from '../../engine/core/sink.js';
import { closeFd } from '../../linux/libc.js';
import {
  createResumeWatch,
  createTimer,
  drainCounter,
  monotonicMs,
  Poller,
  rearmResumeWatch,
  setTimer,
} from '../../linux/poll.js';
import { planCheck, type Heartbeat } from './heartbeat.js';
import type { FromInput, StopReason, ToInput } from './messages.js';
import { Nursery } from './nursery.js';
import { Reader } from '../../devices/reader.js';
import { statusToShow, Trace } from '../../devices/trace.js';
import { Writer } from '../../devices/writer.js';

/** The input thread: epoll, the engine, uinput. It waits for nothing else. */
export class InputLoop implements Sink {
  private readonly engine = new Engine(this);
  private readonly writer = new Writer();
  private readonly nursery = new Nursery();
  private readonly poller = new Poller();
  private readonly timerFd = createTimer();
  private readonly resumeFd = createResumeWatch();
  private timerAt = Infinity;
  private readonly readers = new Map<number, Reader>();
  private readonly readersByFd: (Reader | undefined)[] = [];
  private readonly ready = objectList<Reader>();
  private readonly profiles = new Map<number, Profile>();
  /** Sent after the events, so that no key waits for a message to be copied. */
  private readonly outbox = objectList<FromInput>();
  private readonly unannounced: SwitchesEffect[] = [];
  private trace: Trace | null = null;
  private reportedRevision: number | null = null;
  private stopReason: StopReason | null = null;

  constructor(
    private readonly port: MessagePort,
    private readonly wakeFd: number,
    private readonly heartbeat: Heartbeat,
  ) {
    for (const fd of [wakeFd, this.timerFd, this.resumeFd]) this.poller.add(fd);
  }

  run(): StopReason {
    while (this.stopReason === null) this.turn();
    this.engine.stop();
    this.writer.drain(false);
    this.writer.flush();
    this.report();
    this.port.postMessage({ type: 'stopped', reason: this.stopReason } satisfies FromInput);
    for (const reader of this.readers.values()) reader.ungrab();
    return this.stopReason;
  }

  /** For a thread that has other work between turns. False once the loop has been told to stop. */
  serveWithin(timeoutMs: number): boolean {
    for (let waitMs = timeoutMs; this.stopReason === null && this.poller.wait(waitMs) > 0; waitMs = 0) this.turn();
    return this.stopReason === null;
  }

  close(): void {
    this.poller.close();
    for (const fd of [this.timerFd, this.resumeFd]) closeFd(fd);
  }

  /** Waits once, and handles all that is ready. */
  turn(): void {
    const { poller, heartbeat } = this;
    const count = poller.wait(-1);
    heartbeat.beats[0]++;
    if (heartbeat.checkAt[0] === 0) planCheck(heartbeat);
    const reader = count === 1 ? this.readersByFd[poller.readyFd(0)] : undefined;
    if (reader === undefined) this.serveAll();
    else this.serveOne(reader);
    if (this.unannounced.length > 0) this.announceSwitches();
    this.writer.flush();
    // A timer that is set too early costs one idle turn; moving it on every key would cost a system call each.
    if (this.engine.deadline < this.timerAt || this.writer.deadline < this.timerAt) this.armTimer();
    if (this.outbox.length > 0 || this.trace !== null || this.reportedRevision !== null) this.report();
    this.nursery.afterTurn();
    heartbeat.beats[0]++;
  }

  emit(port: number, type: number, code: number, value: number): void {
    this.writer.emit(port, type, code, value);
    this.trace?.event('output', port, type, code, value);
  }

  grab(id: number, settle: InputEvent[], restore: InputEvent[]): boolean {
    const reader = this.readers.get(id) as Reader;
    const wasRefused = reader.isRefused;
    const isGrabbed = reader.grab(settle, restore);
    if (reader.isRefused && !wasRefused) this.outbox.push({ type: 'busy', id });
    return isGrabbed;
  }

  effect(effect: Effect): void {
    if (effect.type === 'exit' || effect.type === 'panic') return void (this.stopReason ??= effect.type);
    if (effect.type === 'switches') return void this.unannounced.push(effect);
    if (effect.type === 'ungrab') (this.readers.get(effect.device) as Reader).isUngrabbing = true;
    this.outbox.push(effect as FromInput);
  }

  /** The usual case: one device, and no need for the clock. */
  private serveOne(reader: Reader): void {
    reader.fill();
    while (reader.hasEvents) this.feed(reader);
    if (reader.isGone || reader.needsResync) this.recover(reader);
  }

  private serveAll(): void {
    const { poller, ready } = this;
    // The clock is read before the devices are, so that every event up to `now` is seen before any timer for `now`.
    const now = monotonicMs();
    const count = poller.wait(0);
    let readyCount = 0;
    let isBehind = false;
    let hasMail = false;
    let hasResumed = false;
    for (let i = 0; i < count; i++) {
      const fd = poller.readyFd(i);
      const reader = this.readersByFd[fd];
      if (reader !== undefined) {
        reader.fill();
        isBehind ||= reader.isFull;
        ready[readyCount++] = reader;
      } else if (fd === this.timerFd) {
        drainCounter(fd);
        this.timerAt = Infinity;
      } else if (fd === this.resumeFd) {
        hasResumed = true;
      } else {
        hasMail = true;
      }
    }

    this.feedInOrder(readyCount);
    for (let i = 0; i < readyCount; i++) this.recover(ready[i]);
    this.writer.startCause();
    if (this.writer.deadline <= now) this.writer.drain(true);
    if (!isBehind) this.engine.advance(now);
    this.writer.flush();
    if (hasResumed) this.resume();
    if (hasMail) this.readMail();
  }

  /** After a late wake-up, frames from several devices are played in the order in which they happened. */
  private feedInOrder(count: number): void {
    for (;;) {
      let earliest: Reader | null = null;
      for (let i = 0; i < count; i++) {
        const reader = this.ready[i];
        if (reader.hasEvents && (earliest === null || reader.nextTime < earliest.nextTime)) earliest = reader;
      }
      if (earliest === null) return;
      this.feed(earliest);
    }
  }

  private feed(reader: Reader): void {
    this.writer.startCause();
    reader.feedFrame(this.engine, this.trace);
  }

  private recover(reader: Reader): void {
    if (reader.needsResync && !reader.isGone) {
      this.outbox.push({ type: 'overflow', id: reader.id });
      this.resync(reader);
    }
    if (reader.isGone) this.detach(reader);
  }

  private resync(reader: Reader): void {
    // What came in meanwhile is played, not skipped; the snapshot then mends only what was lost.
    reader.fill();
    while (reader.hasEvents) this.feed(reader);
    const state = reader.snapshot();
    if (state !== null) this.engine.resync(reader.id, state);
  }

  private announceSwitches(): void {
    for (const { device, codes } of this.unannounced.splice(0)) {
      const reader = this.readers.get(device);
      if (reader?.node?.isGrabbed !== true || !reader.announceSwitches(codes)) continue;
      reader.node.grabLost();
      this.resync(reader);
    }
  }

  private resume(): void {
    rearmResumeWatch(this.resumeFd);
    for (const reader of this.readers.values()) this.resync(reader);
  }

  private readMail(): void {
    drainCounter(this.wakeFd);
    for (let mail; (mail = receiveMessageOnPort(this.port)) !== undefined;) {
      this.writer.startCause();
      this.obey(mail.message as ToInput);
      // Much mail on a slow machine is no hang.
      this.heartbeat.beats[0] += 2;
    }
  }

  private obey(message: ToInput): void {
    const { engine } = this;
    const reader = 'id' in message ? this.readers.get(message.id) : undefined;
    switch (message.type) {
      case 'port':
        if (message.fd === null) this.outbox.push({ type: 'detached', id: message.port });
        return this.writer.setPort(message.port, message.fd);
      case 'profile':
        return void this.profiles.set(message.key, message.profile);
      case 'forgetProfiles':
        return this.profiles.clear();
      case 'attach':
        return this.attach(message);
      case 'use':
        return engine.setProfiles(message.id, this.profilesOf(message.profiles));
      case 'detach':
        return reader && this.detach(reader);
      case 'ungrabbed':
        return void (reader && (reader.isUngrabbing = false));
      case 'layout':
        return engine.pickLayout(message.id, message.pick);
      case 'pause':
        return engine.setPaused(message.paused);
      case 'session':
        if (message.session !== 'open') this.trace?.releaseKeys();
        return engine.setSession(message.session);
      case 'capsLock':
        return void (engine.isCapsLockOn = message.isOn);
      case 'scriptState':
        return engine.setScriptRunning(message.script, message.isRunning);
      case 'scriptOutputs':
        return engine.applyScriptOutputs(message);
      case 'status':
        return this.sendStatus(true);
      case 'stop':
        return void (this.stopReason ??= 'asked');
      case 'observe':
        engine.observer = this.trace = message.trace ? (this.trace ?? new Trace(engine)) : null;
        this.reportedRevision = message.status ? engine.revision : null;
    }
  }

  private profilesOf(keys: number[]): Profile[] {
    return keys.map((key) => this.profiles.get(key) as Profile);
  }

  private attach({ id, fd, info, clone, unit, profiles, isPipe = false }: ToInput & { type: 'attach' }): void {
    const reader = new Reader(id, fd, info, isPipe);
    this.readers.set(id, reader);
    const state = reader.snapshot();
    if (state === null) return this.detach(reader);
    while (this.readersByFd.length <= fd) this.readersByFd.push(undefined);
    this.readersByFd[fd] = reader;
    this.poller.add(fd);
    reader.node = this.engine.attach({ id, info, clone, unit, profiles: this.profilesOf(profiles), state });
  }

  private detach(reader: Reader): void {
    this.engine.detach(reader.id);
    this.writer.setPort(reader.id, null);
    this.poller.remove(reader.fd);
    this.readers.delete(reader.id);
    if (reader.node !== null) this.readersByFd[reader.fd] = undefined;
    this.outbox.push({ type: 'detached', id: reader.id });
  }

  private armTimer(): void {
    this.timerAt = Math.min(this.engine.deadline, this.writer.deadline);
    setTimer(this.timerFd, this.timerAt);
  }

  private sendStatus(isAnswer: boolean): void {
    this.outbox.push({
      type: 'status',
      status: { paused: this.engine.isPaused, devices: statusToShow(this.engine) },
      isAnswer,
    });
  }

  private report(): void {
    const { engine, outbox, trace } = this;
    if (trace !== null && trace.records.length > 0) outbox.unshift({ type: 'trace', records: trace.records.splice(0) });
    if (this.reportedRevision !== null && this.reportedRevision !== engine.revision) {
      this.reportedRevision = engine.revision;
      this.sendStatus(false);
    }
    for (const message of outbox) this.port.postMessage(message);
    outbox.length = 0;
  }
}
