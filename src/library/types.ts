// Everything that a program can name. This file imports nothing, so that no internal type becomes a promise.
/// <reference lib="esnext.disposable" preserve="true" />

export type DeviceKind = 'keyboard' | 'mouse' | 'gamepad' | 'tablet' | 'touchpad' | 'touchscreen' | 'sensor' | 'other';

/** The same object for as long as the device is plugged in. Its texts are untrusted. */
export interface Device {
  /** `/dev/input/event3` */
  readonly path: string;
  readonly name: string;
  /** Vendor and product: `054c:09cc`. */
  readonly id: string;
  /** The port that it is on. */
  readonly phys: string;
  /** Its serial number or Bluetooth address, or empty. */
  readonly uniq: string;
  readonly kinds: readonly DeviceKind[];
  /** The names of the events that it can send. */
  readonly controls: readonly string[];
  /** Made by a program, through uinput. */
  readonly virtual: boolean;
}

/** A device must meet every field, and any one entry of a list. `name`, `id`, `phys` and `uniq` are globs. */
export interface DeviceFilter {
  kind?: DeviceKind | readonly DeviceKind[];
  name?: string | readonly string[];
  id?: string | readonly string[];
  phys?: string | readonly string[];
  uniq?: string | readonly string[];
  /** A node, or a link to one such as those in /dev/input/by-id. */
  path?: string | readonly string[];
}

/** One device, or all that meet a filter, now or later. */
export type DeviceChoice = Device | DeviceFilter;

export interface EventValue {
  /** The kernel's name: `KEY_A`, `REL_X`, `ABS_RY`, `SW_LID`. */
  readonly name: string;
  /** For a key: 1 is down, 0 is up and 2 is a repeat. */
  readonly value: number;
}

export interface TimedEvent extends EventValue {
  readonly type: 'key' | 'relative' | 'absolute' | 'switch';
  /** In milliseconds. For a real device, on the clock of `process.hrtime`. */
  readonly time: number;
}

export interface DeviceEvent extends TimedEvent {
  readonly device: Device;
}

export interface DeviceNotice {
  /** After `overflow`, events were lost, and those that follow bring keys and axes up to date. */
  readonly type: 'added' | 'removed' | 'overflow';
  readonly device: Device;
}

export interface Abortable {
  /** Aborting it closes the handle. */
  signal?: AbortSignal;
}

export interface Handle extends Disposable, AsyncDisposable {
  /** Takes effect at once. Resolves when the kernel has closed the devices. */
  close(): Promise<void>;
}

export interface Listener extends Handle, AsyncIterable<DeviceEvent | DeviceNotice> {}

export interface InputState {
  readonly keys: readonly string[];
  readonly switches: readonly string[];
  readonly leds: readonly string[];
  readonly axes: Readonly<
    Partial<Record<string, { readonly value: number; readonly min: number; readonly max: number }>>
  >;
  /** Throws if there is no such key. */
  isDown(key: string): boolean;
}

/** Return nothing to pass the event, `null` to drop it, or what to send in its place. */
export type GrabHandler = (event: DeviceEvent) => EventValue | readonly EventValue[] | null | undefined | void;

export type EndReason = 'closed' | 'unplugged' | 'panic' | 'suspended';

export interface Grab extends Handle {
  /** The devices that are held now. */
  readonly devices: readonly Device[];
  /** Rejects with what the handler threw. */
  readonly ended: Promise<EndReason>;
}

export interface HotkeyOptions extends Abortable {
  /** Every keyboard by default. */
  devices?: DeviceChoice;
  /** Grab the devices, and keep a hotkey's last key from the desktop. */
  swallow?: boolean;
}

export interface Registration extends Disposable {
  close(): void;
}

export interface HotkeyLayer extends Registration {
  /** `trigger` is modifiers and a key, joined by dashes: `CTRL-ALT-KEY_T`. */
  add: (trigger: string, onPress: (event: DeviceEvent) => void) => Registration;
}

export interface Hotkeys extends Handle {
  add: HotkeyLayer['add'];
  /** Puts a layer on top until it is closed. An opaque one hides every hotkey below it. */
  layer(options?: { opaque?: boolean }): HotkeyLayer;
  /** Rejects with what a callback threw. */
  readonly ended: Promise<EndReason>;
}

export interface VirtualInputOptions extends Abortable {
  /** The devices are called "NAME keyboard" and "NAME pointer". */
  name?: string;
  /** The keyboard layout for `type`, such as `de` or `fr(bepo)`. Detected by default. */
  layout?: string;
}

/** Calls are carried out in order, awaited or not. Each resolves once the kernel has its events. */
export interface VirtualInput extends Handle {
  readonly keyboard: Device;
  readonly pointer: Device;
  press(...keys: string[]): Promise<void>;
  release(...keys: string[]): Promise<void>;
  /** Presses in order, and releases in reverse. */
  tap(...keys: string[]): Promise<void>;
  type(text: string): Promise<void>;
  /** Right and down are positive. */
  move(x: number, y: number): Promise<void>;
  /** In notches, or parts of one. Right and down are positive. */
  scroll(x: number, y: number): Promise<void>;
}

export interface EngineOptions {
  /** The device that the config is for, by its name in scenarios: `keyboard` (the default), `mouse`, `xbox`… */
  device?: string;
}

/** What the daemon would do. The engine only reports it. */
export interface EngineEffect {
  readonly type: 'run' | 'script' | 'reload' | 'exit' | 'panic';
  /** The command, or the script's file. Otherwise empty. */
  readonly text: string;
  readonly time: number;
}

/** Times are milliseconds from 0 up, and never go back. Each call returns all that came out up to its time. */
export interface Engine {
  readonly warnings: readonly string[];
  /** When `advance` is next needed; Infinity when only an event can change anything. */
  readonly deadline: number;
  /** The events make one frame. */
  send(time: number, ...events: EventValue[]): (TimedEvent | EngineEffect)[];
  advance(time: number): (TimedEvent | EngineEffect)[];
  focus(time: number, window: { app: string; title?: string } | null): (TimedEvent | EngineEffect)[];
}
