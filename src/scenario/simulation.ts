import type { FocusedWindow } from '../../integrations/shared/desktop.js';
import { assign, cloneServes, hasSameMap, isWantedGyro, unitOf } from '../config/assignment.js';
import type { Diagnostic } from '../config/syntax/diagnostics.js';
import type { DeviceConfig } from '../config/device-config.js';
import { emptyProfile } from '../config/link.js';
import { ConfigLoader, type ConfigEntry } from '../config/loader.js';
import { END_OF_FRAME } from '../engine/decode/device-state.js';
import { Engine } from '../engine/engine.js';
import type { Effect, InputEvent } from '../engine/core/sink.js';
import { FIRST_DEVICE_ID, SHARED_DEVICES } from '../engine/emit/virtual-devices.js';
import { EV_KEY } from '../keys/codes.js';
import type { DeviceInfo } from '../keys/device.js';
import { KernelFilter } from './kernel-filter.js';
import { runEffect, scriptEffect, SHARED_LABELS, type Output } from './notation.js';
import type { World, WorldStatus } from './world.js';

interface Plugged {
  label: string;
  info: DeviceInfo;
  filter: KernelFilter;
  keysDown: Set<number>;
  attached?: { id: number; config: DeviceConfig; clone: DeviceInfo | null };
  /** Set while it is read as a pad's motion sensor. */
  gyroId?: number;
}

/** The real config loader and engine, with a pretend kernel and clock. */
export class Simulation implements World {
  now = 0;
  readonly engine: Engine;
  private readonly loader = new ConfigLoader();
  private catalog = this.loader.load([]);
  private window: FocusedWindow | null = null;
  private readonly devices = new Map<string, Plugged>();
  private readonly ports = new Map(
    SHARED_DEVICES.map((info, port) => [port, { label: SHARED_LABELS[port], filter: new KernelFilter(info) }]),
  );
  private outputs: Output[] = [];
  private nextId = FIRST_DEVICE_ID;
  private readonly injected: (() => void)[] = [];
  private hasExited = false;

  constructor() {
    this.engine = new Engine({
      emit: (port, type, code, value) => this.emit(port, { type, code, value }),
      grab: (id, settle, restore) => this.grab(id, settle, restore),
      effect: (effect) => this.effect(effect),
    });
    this.engine.advance(this.now);
  }

  configure(entries: ConfigEntry[]): Diagnostic[] {
    this.catalog = this.loader.load(entries);
    for (const device of this.devices.values()) this.reconcile(device);
    this.reconcileGyros();
    this.settle();
    return this.catalog.diagnostics;
  }

  plug(label: string, info: DeviceInfo): void {
    const device = { label, info, filter: new KernelFilter(info), keysDown: new Set<number>() };
    this.devices.set(label, device);
    this.reconcile(device);
    this.reconcileGyros();
  }

  unplug(label: string): void {
    const device = this.device(label);
    this.detach(device);
    if (device.gyroId !== undefined) this.engine.detach(device.gyroId);
    this.devices.delete(label);
    this.reconcileGyros();
    this.settle();
  }

  send(label: string, events: InputEvent[]): void {
    this.deliver(this.device(label), events);
    this.settle();
  }

  wait(ms: number): void {
    const end = this.now + ms;
    while (this.engine.deadline <= end) {
      this.now = Math.max(this.now, this.engine.deadline);
      this.settle();
    }
    this.now = end;
    this.settle();
  }

  focus(window: FocusedWindow | null): void {
    this.window = window;
    for (const { attached } of this.devices.values())
      if (attached) this.engine.setProfiles(attached.id, attached.config.profilesFor(this.focused));
    this.settle();
  }

  layout(label: string, layout: number): void {
    const { attached } = this.device(label);
    if (attached !== undefined) this.engine.pickLayout(attached.id, layout);
    this.settle();
  }

  pause(paused: boolean): void {
    this.engine.setPaused(paused);
    this.settle();
  }

  lock(locked: boolean): void {
    this.engine.setSession(locked ? 'locked' : 'open');
    this.focus(this.window);
  }

  takeOutputs(): Output[] {
    return this.outputs.splice(0);
  }

  status(label: string): WorldStatus | undefined {
    const status = this.engine.status().find(({ id }) => id === this.devices.get(label)?.attached?.id);
    return status && { ...status, paused: this.engine.isPaused, locked: this.engine.session === 'locked' };
  }

  private get focused(): FocusedWindow | null {
    return this.engine.session === 'open' ? this.window : null;
  }

  private device(label: string): Plugged {
    const device = this.devices.get(label);
    if (device === undefined) throw new Error(`no device "${label}" is plugged in`);
    return device;
  }

  private deliver(device: Plugged, events: InputEvent[]): void {
    for (const { type, code, value } of [...events, END_OF_FRAME].flatMap((event) => device.filter.accept(event))) {
      if (type === EV_KEY && value === 0) device.keysDown.delete(code);
      if (type === EV_KEY && value === 1) device.keysDown.add(code);
      const id = device.attached?.id ?? device.gyroId;
      if (id !== undefined) this.engine.input(id, type, code, value, this.now);
    }
  }

  /** Does what the daemon's loop does between events. */
  private settle(): void {
    do {
      this.injected.shift()?.();
      this.engine.advance(this.now);
    } while (this.injected.length > 0);
    if (this.hasExited) this.engine.stop();
  }

  private reconcile(device: Plugged): void {
    const wanted = this.hasExited ? undefined : assign(this.catalog, device.info);
    if (wanted === undefined) return this.detach(device);
    const { config, clone, info } = wanted;
    if (!cloneServes(device.attached?.clone ?? null, clone) || !hasSameMap(device.info, info)) this.detach(device);
    device.info = info;
    const profiles = config.profilesFor(this.focused);
    if (device.attached !== undefined) {
      device.attached.config = config;
      return this.engine.setProfiles(device.attached.id, profiles);
    }
    const id = this.nextId++;
    device.attached = { id, config, clone };
    if (clone !== null) this.ports.set(id, { label: device.label, filter: new KernelFilter(clone) });
    const state = { keys: [...device.keysDown], switches: [], leds: [], axes: [], slots: [] };
    this.engine.attach({ id, info: device.info, clone, unit: unitOf(device.info, config, id), profiles, state });
  }

  private reconcileGyros(): void {
    const devices = [...this.devices.values()];
    for (const device of devices) {
      const { info, attached, gyroId } = device;
      const isWanted = !attached && devices.some((pad) => isWantedGyro(info, pad.info, pad.attached?.config));
      if (isWanted === (gyroId !== undefined)) continue;
      if (gyroId === undefined) {
        const id = (device.gyroId = this.nextId++);
        this.engine.attach({
          id,
          info,
          clone: null,
          unit: String(id),
          profiles: [emptyProfile({ GRAB_DEVICE: false })],
        });
      } else {
        this.engine.detach(gyroId);
        device.gyroId = undefined;
      }
    }
  }

  private detach(device: Plugged): void {
    if (device.attached === undefined) return;
    this.engine.detach(device.attached.id);
    this.ports.delete(device.attached.id);
    device.attached = undefined;
  }

  private emit(portId: number, event: InputEvent): void {
    const port = this.ports.get(portId);
    if (port !== undefined)
      for (const passed of port.filter.accept(event)) this.outputs.push({ port: port.label, ...passed });
  }

  /** What is written to the real device comes back to its readers, the engine among them. */
  private grab(id: number, settle: InputEvent[], restore: InputEvent[]): boolean {
    const device = [...this.devices.values()].find(({ attached }) => attached?.id === id);
    for (const frame of [settle, restore])
      if (device !== undefined && frame.length > 0) this.injected.push(() => this.deliver(device, frame));
    return true;
  }

  private effect(effect: Effect): void {
    if (effect.type === 'run') this.outputs.push({ effect: runEffect(effect.command) });
    if (effect.type === 'script' && effect.phase === 'press')
      this.outputs.push({ effect: scriptEffect(effect.script.name) });
    if (effect.type === 'reload' || effect.type === 'exit' || effect.type === 'panic')
      this.outputs.push({ effect: effect.type });
    if (effect.type === 'exit' || effect.type === 'panic') this.hasExited = true;
  }
}
