// The library. What needs the kernel is loaded on first use, so importing this loads no native code.
import { chooseDevices } from './library/devices.js';
import { PureEngine } from './library/engine.js';
import type {
  Abortable,
  Device,
  DeviceChoice,
  DeviceFilter,
  Engine,
  EngineOptions,
  Grab,
  GrabHandler,
  HotkeyOptions,
  Hotkeys,
  InputState,
  Listener,
  VirtualInput,
  VirtualInputOptions,
} from './library/types.js';

export type * from './library/types.js';

/** The devices that are plugged in. Needs no permissions. */
export function listDevices(filter: DeviceFilter = {}): Device[] {
  return chooseDevices(filter)
    .current()
    .map(({ device }) => device);
}

/** Resolves once the devices are open. The desktop gets their events as before. */
export async function listen(devices: DeviceChoice = {}, options: Abortable = {}): Promise<Listener> {
  return (await import('./library/listen.js')).listen(devices, options);
}

/** What is down, lit or deflected now, on all of the devices together. */
export async function readState(devices: DeviceChoice = {}): Promise<InputState> {
  return (await import('./library/state.js')).readInputState(devices);
}

/** Puts `handler` between the devices and the desktop. Resolves once they are held. Backspace+Escape+Enter ends it. */
export async function grab(devices: DeviceChoice, handler: GrabHandler, options: Abortable = {}): Promise<Grab> {
  return (await import('./library/grab/grab.js')).grab(devices, handler, options);
}

/** Hotkeys that work whichever window has the focus. */
export async function createHotkeys(options: HotkeyOptions = {}): Promise<Hotkeys> {
  return (await import('./library/hotkeys/hotkeys.js')).createHotkeys(options);
}

/** A virtual keyboard and mouse. Resolves once the desktop has had time to open them. */
export async function createVirtualInput(options: VirtualInputOptions = {}): Promise<VirtualInput> {
  return (await import('./library/virtual-input.js')).createVirtualInput(options);
}

/** The daemon's engine, with no device or clock. `config` is a file's text, or texts by file name. Throws if it has errors. */
export function createEngine(config: string | Readonly<Record<string, string>>, options: EngineOptions = {}): Engine {
  return new PureEngine(config, options);
}
