import type { FocusedWindow } from '../../integrations/shared/desktop.js';
import { unitOf } from '../config/assignment.js';
import type { DeviceConfig } from '../config/device-config.js';
import { emptyProfile } from '../config/link.js';
import type { Profile } from '../engine/core/profile.js';
import type { DeviceInfo } from '../keys/device.js';
import { readInfo, setGrab } from '../linux/evdev.js';
import type { InputLink } from './input-link.js';
import { closeInBackground } from '../devices/descriptors.js';
import type { Leds } from '../devices/leds.js';
import { HEAD_START_MS, VirtualDevice } from '../devices/virtual-device.js';

const LISTEN_ONLY = [emptyProfile({ GRAB_DEVICE: false })];

export interface OpenedNode {
  path: string;
  fd: number;
  info: DeviceInfo;
}

export interface DeviceSurroundings {
  input: InputLink;
  leds: Leds;
  window(): FocusedWindow | null;
}

/** One open node, from its clone's making to the closing of both. */
export class ManagedDevice {
  phase: 'settling' | 'attached' | 'leaving' = 'settling';
  readonly clone: VirtualDevice | undefined;
  private readonly headStart: NodeJS.Timeout;
  private profiles: Profile[] = [];

  /** With no config, it is a keyboard that is read for the panic chord alone. */
  constructor(
    readonly id: number,
    readonly node: OpenedNode,
    public config: DeviceConfig | undefined,
    cloneInfo: DeviceInfo | null,
    private readonly surroundings: DeviceSurroundings,
    onAttached: () => void,
  ) {
    if (cloneInfo !== null) this.clone = new VirtualDevice(cloneInfo, surroundings.leds, node.fd);
    this.headStart = setTimeout(() => {
      this.attach();
      onAttached();
    }, HEAD_START_MS);
  }

  get unit(): string {
    return this.config === undefined ? String(this.id) : unitOf(this.node.info, this.config, this.id);
  }

  /** With its axes where they stand now, unless it has just gone. */
  currentInfo(): DeviceInfo {
    const { info, fd } = this.node;
    try {
      return { ...info, absolute: readInfo(fd).absolute };
    } catch {
      return info;
    }
  }

  /** Follows a change of window or config. */
  refresh(): void {
    if (this.phase !== 'attached') return;
    const previous = this.profiles;
    this.profiles = this.currentProfiles();
    if (
      previous.length === this.profiles.length &&
      previous.every((profile, index) => profile === this.profiles[index])
    )
      return;
    const { input } = this.surroundings;
    input.send({ type: 'use', id: this.id, profiles: input.share(this.profiles) });
  }

  ungrab(): void {
    setGrab(this.node.fd, false);
    this.surroundings.input.send({ type: 'ungrabbed', id: this.id });
  }

  /** Call it once the input thread has let go of the descriptors, or if it never had them. */
  async close(): Promise<void> {
    clearTimeout(this.headStart);
    await this.clone?.destroy();
    await closeInBackground(this.node.fd);
  }

  private attach(): void {
    const { id, clone, unit } = this;
    const { input } = this.surroundings;
    this.phase = 'attached';
    this.profiles = this.currentProfiles();
    if (clone !== undefined) input.send({ type: 'port', port: id, fd: clone.fd });
    input.send({
      type: 'attach',
      id,
      fd: this.node.fd,
      info: this.node.info,
      clone: clone?.info ?? null,
      unit,
      profiles: input.share(this.profiles),
    });
  }

  private currentProfiles(): Profile[] {
    return this.config?.profilesFor(this.surroundings.window()) ?? LISTEN_ONLY;
  }
}
