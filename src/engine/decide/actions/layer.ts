import type { ActionContext } from './context.js';
import type { Press } from '../state/press.js';
import type { LayerAction } from '../../core/profile.js';

export function changeLayer({ change, name, timeout }: LayerAction, press: Press, context: ActionContext): void {
  const { device } = press.node;
  if (change === 'hold') {
    const layer = device.addLayer(name, false);
    press.influence++;
    press.onEnd(() => device.removeLayer(layer));
    return;
  }

  context.noteKey(press);
  // A lasting layer is on the stack once at most, so that one pop always undoes it.
  const previous = device.lastingLayer(name);
  if (previous !== undefined) device.removeLayer(previous);
  if (change === 'pop' || (change === 'toggle' && previous !== undefined)) return;
  const layer = device.addLayer(name, true);
  if (timeout === 0) return;
  layer.expiry = context.sequencer.createTimer(() => device.removeLayer(layer));
  layer.expiry.set(press.time + timeout);
}
