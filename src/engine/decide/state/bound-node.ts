import { CONTROL_COUNT } from '../../../keys/codes.js';
import { placedProfile } from '../../core/placed-profile.js';
import { forLayout, type Profile, type Settings } from '../../core/profile.js';
import type { NodeOutputs } from '../../emit/node-outputs.js';
import { Keymap, type Table } from './keymap.js';
import type { PhysicalDevice } from './physical-device.js';
import { Press } from './press.js';

/** One evdev node as the bindings see it: the tables that apply to it, and what is pressed on it. */
export class BoundNode {
  keymap: Keymap;
  settings: Settings;
  /** The base table, then the active layers. */
  tables: Table[];
  /** Another user has the seat. */
  isAway = false;
  /** One record per control, used again for each press. */
  private readonly presses = new Array<Press | null>(CONTROL_COUNT).fill(null);
  private readonly placedProfiles = new WeakMap<Profile, Profile>();

  constructor(
    readonly id: number,
    readonly name: string,
    readonly device: PhysicalDevice,
    readonly outputs: NodeOutputs,
    /** The focused app's profiles: one for each layout, in order, and at least one. */
    public profiles: Profile[],
    /** Tells the earlier stage that `keymap` and `settings` are new. */
    readonly onProfile: () => void,
  ) {
    this.keymap = Keymap.of(profiles[0]);
    this.settings = this.keymap.profile.settings;
    this.tables = [this.keymap.base];
  }

  /** Follows a change of profiles, layout or pause. What is held stays held. */
  applyProfile(isPaused: boolean): void {
    const keymap = Keymap.of(this.placed(forLayout(this.profiles, this.device.layout)));
    this.keymap = this.isAway ? keymap.unbound : isPaused ? keymap.paused : keymap;
    this.settings = this.keymap.profile.settings;
    this.stackTables();
    this.onProfile();
  }

  stackTables(): void {
    const tables = [this.keymap.base];
    for (const { name } of this.device.layers) {
      const table = this.keymap.layers.get(name);
      if (table !== undefined) tables.push(table);
    }
    this.tables = tables;
  }

  pressFor(control: number): Press {
    return (this.presses[control] ??= new Press(this, control));
  }

  heldPress(control: number): Press | null {
    const press = this.presses[control];
    return press !== null && press.isHeld ? press : null;
  }

  heldPresses(): Press[] {
    return this.presses.filter((press): press is Press => press?.isHeld === true);
  }

  private placed(profile: Profile): Profile {
    const placed = this.placedProfiles.get(profile) ?? placedProfile(profile, this.outputs.clone.layout.places);
    this.placedProfiles.set(profile, placed);
    return placed;
  }
}
