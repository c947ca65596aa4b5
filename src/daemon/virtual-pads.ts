import type { Catalog } from '../config/catalog.js';
import type { DeviceConfig } from '../config/device-config.js';
import { VirtualDevice } from '../devices/virtual-device.js';
import { GAMEPAD_PORT, SHARED_DEVICES } from '../engine/emit/virtual-devices.js';
import { FF_RUMBLE } from '../keys/codes.js';
import type { DeviceSurroundings, ManagedDevice } from './managed-device.js';

/** The pads of OUTPUT_PAD. They follow the config alone, since games cope badly with a pad that vanishes. */
export class VirtualPads {
  private readonly byPort = new Map<number, VirtualDevice>();
  /** Until the input thread has let go of them, oldest first. */
  private readonly leaving: VirtualDevice[] = [];

  constructor(private readonly surroundings: DeviceSurroundings) {}

  /** Call it before any device gets the catalog's profiles. */
  create(catalog: Catalog): void {
    // Games number their players in the order in which the pads appeared.
    for (const port of portsOf(catalog.configs).sort()) {
      if (this.byPort.has(port)) continue;
      const pad = new VirtualDevice(SHARED_DEVICES[port], this.surroundings.leds);
      this.byPort.set(port, pad);
      this.surroundings.input.send({ type: 'port', port, fd: pad.fd });
    }
  }

  /** Call it once every device has them. */
  removeUnused(catalog: Catalog): void {
    const wanted = portsOf(catalog.configs);
    for (const [port, pad] of this.byPort) {
      if (wanted.includes(port)) continue;
      this.byPort.delete(port);
      this.leaving.push(pad);
      this.surroundings.input.send({ type: 'port', port, fd: null });
    }
  }

  /** The input thread has let go of one. */
  async released(): Promise<void> {
    await this.leaving.shift()?.destroy();
  }

  /** Has the device rumble with the pads that its config names. Resolves once no other pad uses its descriptor. */
  async connectRumble({ node, config, phase }: ManagedDevice): Promise<void> {
    const canRumble = config !== undefined && phase !== 'leaving' && node.info.effects.includes(FF_RUMBLE);
    const wanted = (canRumble ? portsOf([config]) : []).map((port) => this.byPort.get(port));
    await Promise.all(
      [...this.byPort.values(), ...this.leaving].map((pad) =>
        wanted.includes(pad) ? pad.rumble.add(node.fd) : pad.rumble.remove(node.fd),
      ),
    );
  }
}

function portsOf(configs: readonly DeviceConfig[]): number[] {
  const numbers = configs.flatMap(({ profiles }) => profiles.map(({ settings }) => settings.outputPad));
  return [...new Set(numbers)].filter((number) => number > 0).map((number) => GAMEPAD_PORT + number);
}
