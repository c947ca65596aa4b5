import type { LayerAction } from '../../core/profile.js';
import type { BoundNode } from '../state/bound-node.js';
import type { PhysicalDevice } from '../state/physical-device.js';
import type { Press } from '../state/press.js';
import type { ActionContext } from './context.js';

export function changeLayer(action: LayerAction, press: Press, context: ActionContext): void {
  const { change, name, timeout } = action;
  const devices = action.isForAll ? devicesWith(name, context.nodes) : [press.node.device];
  if (change === 'hold') {
    press.influence++;
    for (const device of devices) {
      const layer = device.addLayer(name, false);
      press.onEnd(() => device.removeLayer(layer));
    }
    return;
  }

  context.noteKey(press);
  const wasOn = devices.some((device) => device.lastingLayer(name) !== undefined);
  for (const device of devices) {
    // A lasting layer is on the stack once at most, so that one pop always undoes it.
    const previous = device.lastingLayer(name);
    if (previous !== undefined) device.removeLayer(previous);
    if (change === 'pop' || (change === 'toggle' && wasOn)) continue;
    const layer = device.addLayer(name, true);
    if (timeout === 0) continue;
    layer.expiry = context.sequencer.createTimer(() => device.removeLayer(layer));
    layer.expiry.set(press.time + timeout);
  }
}

function devicesWith(name: string, nodes: readonly BoundNode[]): PhysicalDevice[] {
  const hasIt = ({ device, profiles }: BoundNode): boolean =>
    device.lastingLayer(name) !== undefined ||
    profiles.some(({ layers }) => layers.some((layer) => layer.name === name));
  return [...new Set(nodes.filter(hasIt).map(({ device }) => device))];
}
