import { NodeWatch, RETRY_MS, type InputNode } from '../../devices/nodes.js';
import { isGone } from '../../devices/opening.js';
import { FIRST_DEVICE_ID } from '../../engine/emit/virtual-devices.js';
import { openOrExplain, Refusals, requireUinput } from '../access.js';
import { checkFields, checkType } from '../arguments.js';
import { chooseDevices, daemonNode, isLibraryOutput, type Chain, type Chosen } from '../devices.js';
import { HeldDevice, type Holder } from './held-device.js';
import { Lifetime } from '../lifetime.js';
import { Output } from '../output.js';
import { protect } from './panic.js';
import type { Abortable, Device, DeviceChoice, Grab, GrabHandler } from '../types.js';

/** How long the daemon has the first pick of a device. It tries once a second. */
const DAEMON_FIRST_MS = 3000;

export async function grab(choice: DeviceChoice, handler: GrabHandler, options: Abortable): Promise<Grab> {
  checkFields('option', options, ['signal']);
  checkType('the handler', handler, 'function');
  const chosen = chooseDevices(choice);
  requireUinput();
  const lifetime = new Lifetime(options.signal);
  const grabber = new Grabber(chosen, lifetime, handler);
  await lifetime.starting(() => grabber.start());
  return {
    ...lifetime.handle(),
    ended: lifetime.ended,
    get devices() {
      return grabber.devices;
    },
  };
}

/** Keeps hold of the chosen devices as they come and go, each by its last clone. */
export class Grabber implements Holder {
  readonly output = new Output();
  /** A device stays here until its clone is gone, or that would be taken next. */
  private readonly held = new Map<Device, HeldDevice>();
  private readonly notBefore = new WeakMap<InputNode, number>();
  private readonly refusals = new Refusals();
  private daemon: InputNode | undefined;
  private nextPort = FIRST_DEVICE_ID;
  private watch: NodeWatch | undefined;

  /** `onLoss` is called when a device is let go, and so will send no releases. */
  constructor(
    private readonly chosen: Chosen,
    private readonly lifetime: Lifetime,
    readonly handler: GrabHandler,
    private readonly onLoss?: (device: Device) => void,
  ) {}

  get devices(): Device[] {
    return [...this.held.values()].filter(({ isHeld }) => isHeld).map(({ device }) => device);
  }

  /** Throws if there are devices and none can be had. */
  async start(): Promise<void> {
    const { lifetime } = this;
    lifetime.endOnExit();
    await protect(lifetime);
    if (lifetime.isOver) return;
    this.watch = new NodeWatch(() => this.scan());
    lifetime.onEnd(() => {
      this.watch?.stop();
      return Promise.all([...[...this.held.values()].map((held) => held.close()), this.output.close()]);
    });
    this.output.createPair('remaki grab');
    this.daemon = daemonNode();
    for (const { nodes } of this.chosen.current()) this.notBefore.set(nodes[0], 0);
    const [refusal] = await this.scan();
    if (refusal !== undefined && this.devices.length === 0) throw refusal;
  }

  fail(error: unknown): void {
    this.lifetime.fail(error);
  }

  lose(held: HeldDevice): void {
    this.onLoss?.(held.device);
    void held.close().then(() => {
      if (this.held.get(held.device) === held) this.held.delete(held.device);
      return this.scan();
    });
  }

  private async scan(): Promise<Error[]> {
    if (this.lifetime.isOver) return [];
    // Taking other programs' virtual devices unasked could send events round in a circle.
    const chains = this.chosen.current().filter(({ device }) => this.chosen.isExact || !isLibraryOutput(device));
    if (this.chosen.isSingle && chains.length === 0) void this.lifetime.end('unplugged');
    this.giveWayToDaemon(chains);
    const errors = await Promise.all(
      chains.filter(({ device }) => !this.held.has(device)).map((chain) => this.take(chain)),
    );
    return errors.filter((error) => error !== undefined);
  }

  /** Whichever starts first, the daemon gets the real devices and the grab gets their clones. */
  private giveWayToDaemon(chains: Chain[]): void {
    const daemon = daemonNode();
    const hasStarted = daemon !== undefined && daemon !== this.daemon;
    this.daemon = daemon;
    for (const {
      device,
      nodes: [real],
    } of chains) {
      if (hasStarted || !this.notBefore.has(real))
        this.notBefore.set(real, daemon === undefined ? 0 : performance.now() + DAEMON_FIRST_MS);
      const held = this.held.get(device);
      if (hasStarted && held?.node === real) this.lose(held);
    }
  }

  private async take({ device, nodes }: Chain): Promise<Error | undefined> {
    const node = nodes.at(-1) as InputNode;
    if (performance.now() < (this.notBefore.get(node) ?? 0)) return this.watch?.retrySoon();
    let held: HeldDevice | undefined;
    try {
      held = openOrExplain(node, (fd) => new HeldDevice(device, node, fd, this.nextPort++, this));
      if (held !== undefined) this.held.set(device, held);
      await held?.take();
      return undefined;
    } catch (error) {
      this.notBefore.set(node, performance.now() + RETRY_MS / 2);
      if (held !== undefined) this.lose(held);
      if (isGone(error)) return undefined;
      this.refusals.note(node, error as Error);
      this.watch?.retrySoon();
      return error as Error;
    }
  }
}
