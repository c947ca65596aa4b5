import type { AxisAction } from '../../core/profile.js';
import type { Press } from '../state/press.js';
import type { ActionContext } from './context.js';

export function holdAxis({ control, amount }: AxisAction, press: Press, context: ActionContext): void {
  context.noteKey(press);
  press.holdKey(press.node.outputs.key(control).partly(amount));
}
