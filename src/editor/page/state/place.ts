// Which device, file, layer and control the user is looking at.
import { bareTrigger, bindingFor, withoutSide } from '../../model/bindings.js';
import type { BindingView, DeviceView, FileView, Trigger } from '../../model/protocol.js';
import { session } from './session.js';
import { Store } from './store.js';

export type Target = { trigger: Trigger } | { stick: string };
export type Tab = 'Bindings' | 'Text' | 'Settings' | 'Recipes';

interface Choice {
  device: string;
  file: string;
  layer: string | null;
  target: Target | null;
  tab: Tab;
  /** Overrides the keyboard's shape. */
  isIso?: boolean;
}

export interface Place {
  device: DeviceView;
  file: FileView;
  layer: string | null;
  target: Target | null;
  binding: BindingView | undefined;
}

export const choice = new Store<Choice>({ device: '', file: '', layer: null, target: null, tab: 'Bindings' });
/** The file that was last open on each device. */
const lastFiles = new Map<string, string>();

/** What has gone gives way to the first of its kind. */
export function currentPlace(): Place | undefined {
  const { devices } = session.value.view;
  const chosen = choice.value;
  const found =
    devices.find(({ id }) => id === chosen.device) ??
    devices.find(({ isConnected, files }) => isConnected && files.some(({ hash }) => hash !== null)) ??
    devices.find(({ isMinor }) => !isMinor) ??
    devices.at(0);
  if (found === undefined) return undefined;
  const device = { ...found, isIso: chosen.isIso ?? found.isIso };
  const file = device.files.find(({ name }) => name === chosen.file) ?? device.files[0];
  const layer = file.layers.some(({ name }) => name === chosen.layer) ? chosen.layer : null;
  const target = device.id === chosen.device ? chosen.target : null;
  const binding = target !== null && 'trigger' in target ? bindingFor(file, layer, target.trigger) : undefined;
  return { device, file, layer, target, binding };
}

export function usePlace(): Place | undefined {
  session.use();
  choice.use();
  return currentPlace();
}

/** On the same device, the control stays selected. */
export function go(device: string, file = lastFiles.get(device) ?? '', layer: string | null = null): void {
  lastFiles.set(device, file);
  choice.set({ device, file, layer, target: device === choice.value.device ? choice.value.target : null });
}

export function select(target: Target | null): void {
  choice.set({ device: currentPlace()?.device.id, target });
}

/** Left Ctrl opens the binding of `ctrl`, if that is the one that it has. */
export function selectControl(name: string): void {
  const { file, layer } = currentPlace() as Place;
  const triggers = [name, withoutSide(name)].map(bareTrigger);
  select({ trigger: triggers.find((trigger) => bindingFor(file, layer, trigger)) ?? triggers[0] });
}
