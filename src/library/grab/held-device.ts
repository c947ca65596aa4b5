import { setTimeout as sleep } from 'node:timers/promises';
import { emptyProfile } from '../../config/link.js';
import { closeInBackground, writeFrame } from '../../devices/descriptors.js';
import { Leds } from '../../devices/leds.js';
import type { InputNode } from '../../devices/nodes.js';
import { isBusy } from '../../devices/opening.js';
import { HEAD_START_MS, VirtualDevice } from '../../devices/virtual-device.js';
import { TrackedState } from '../../engine/decode/device-state.js';
import type { InputEvent } from '../../engine/core/sink.js';
import { FIRST_DEVICE_ID, planOutputs } from '../../engine/emit/virtual-devices.js';
import * as C from '../../keys/codes.js';
import type { DeviceInfo, DeviceState } from '../../keys/device.js';
import { readInfo, setGrab } from '../../linux/evdev.js';
import { busyError } from '../access.js';
import { clonePhys } from '../devices.js';
import { deviceEvent } from '../events.js';
import { NodeReader } from '../node-reader.js';
import type { Output } from '../output.js';
import { guard, type Guard } from './panic.js';
import { Relay } from './relay.js';
import type { Device, GrabHandler } from '../types.js';

/** How long a held key can put off the grab. After that the desktop is told that the key went up. */
const LONGEST_WAIT_MS = 3000;
const POLL_MS = 10;

export interface Holder {
  output: Output;
  handler: GrabHandler;
  fail(error: unknown): void;
  /** The node is gone. */
  lose(held: HeldDevice): void;
}

/** One grabbed node, from its clone's making to the closing of both. */
export class HeldDevice {
  private readonly info: DeviceInfo;
  private readonly reader: NodeReader;
  private readonly relay: Relay;
  private guard: Guard | undefined;
  private closed: Promise<unknown> | undefined;

  constructor(
    readonly device: Device,
    readonly node: InputNode,
    private readonly fd: number,
    private readonly port: number,
    private readonly holder: Holder,
  ) {
    const info = (this.info = readInfo(fd));
    // Trying the grab first spares the desktop a clone that comes and goes.
    if (isBusy(fd)) throw busyError(node);

    const cloneInfo = { ...(planOutputs(info, [emptyProfile()]).clone as DeviceInfo), phys: clonePhys(node) };
    holder.output.add(port, new VirtualDevice(cloneInfo, new Leds(() => undefined), fd));
    this.relay = new Relay(holder.output, port);
    this.reader = new NodeReader(fd, info, {
      event: (event, time) => this.handle(event, time),
      gone: () => holder.lose(this),
    });
  }

  get isHeld(): boolean {
    return this.guard !== undefined && this.closed === undefined;
  }

  /** Grabs the node at a moment when the desktop believes no key of it to be down. */
  async take(): Promise<void> {
    await sleep(HEAD_START_MS);
    for (const deadline = performance.now() + LONGEST_WAIT_MS; this.closed === undefined; await sleep(POLL_MS)) {
      const isOverdue = performance.now() >= deadline;
      const waiting = this.reader.snapshot();
      if (waiting === null) return;
      const before = new TrackedState(this.info, waiting);
      if (before.keysDown > 0 && !isOverdue) continue;
      writeFrame(this.fd, before.releases());
      if (!setGrab(this.fd, true)) throw busyError(this.node);
      const state = this.reader.snapshot();
      if (state === null) return;
      if (isOverdue || new TrackedState(this.info, state).keysDown === 0) return this.begin(state);
      // A key went down in the instant before the grab. The desktop saw that, and must see it go up.
      setGrab(this.fd, false);
    }
  }

  /** No key is down and the grab is gone when this returns. */
  close(): Promise<unknown> {
    if (this.closed !== undefined) return this.closed;
    const { output } = this.holder;
    this.reader.stop();
    this.guard?.dismiss();
    this.relay.releaseAll();
    for (const event of this.reader.state.releases()) if (event.type === C.EV_ABS) this.relay.forward(event);
    void output.flush();
    this.closed = output.remove(this.port).then(() => closeInBackground(this.fd));
    setGrab(this.fd, false);
    return this.closed;
  }

  private begin(state: DeviceState): void {
    const { output } = this.holder;
    this.reader.startFrom(state);
    this.guard = guard(
      this.fd,
      [...output.devices].filter(([port]) => port === this.port || port < FIRST_DEVICE_ID).map(([, { fd }]) => fd),
      this.reader,
    );
    // The device may have moved since its clone was made.
    for (const { code, value } of state.axes) output.write(this.port, C.EV_ABS, code, value);
    for (const code of state.switches) output.write(this.port, C.EV_SW, code, 1);
    void output.flush();
    this.reader.resume();
  }

  private handle(raw: InputEvent, time: number): void {
    if (this.guard?.stopsAt(raw)) return;
    const event = deviceEvent(raw, time, this.device);
    if (event === undefined) return this.relay.forward(raw);
    const { handler } = this.holder;
    try {
      const answer = handler(event);
      // The handler may have closed the grab, or have taken so long that the user ended it.
      if (this.closed === undefined && !this.guard?.stopsAt()) this.relay.answer(raw, answer);
    } catch (error) {
      this.holder.fail(error);
    }
  }
}
