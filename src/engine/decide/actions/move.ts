import type { MoveAction } from '../../core/profile.js';
import type { Press } from '../state/press.js';
import type { ActionContext } from './context.js';

export function startMove(action: MoveAction, press: Press, context: ActionContext): void {
  context.noteKey(press);
  const move = context.motion.startMove(action, press.node.settings);
  if (move !== null) press.record(move);
}
