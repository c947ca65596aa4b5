import type { Engine } from '../engine.js';
import type { Press } from '../press.js';
import type { LayerAction } from '../core/profile.js';

export function changeLayer({ change, name, timeout }: LayerAction, press: Press, engine: Engine): void {
  const { unit } = press.source;
  if (change === 'hold') {
    const layer = unit.addLayer(name, false);
    press.influence++;
    press.onEnd(() => unit.removeLayer(layer));
    return;
  }

  engine.noteKey(press);
  // A lasting layer is on the stack once at most, so that one pop always undoes it.
  const previous = unit.lastingLayer(name);
  if (previous !== undefined) unit.removeLayer(previous);
  if (change === 'pop' || (change === 'toggle' && previous !== undefined)) return;
  const layer = unit.addLayer(name, true);
  if (timeout === 0) return;
  layer.expiry = engine.sequencer.createTimer(() => unit.removeLayer(layer));
  layer.expiry.set(press.time + timeout);
}
