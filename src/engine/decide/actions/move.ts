import type { MoveAction, PointerAction } from '../../core/profile.js';
import type { Press } from '../state/press.js';
import type { ActionContext } from './context.js';

export function startMove(action: MoveAction, press: Press, context: ActionContext): void {
  context.noteKey(press);
  const move = context.motion.startMove(action, press.node.settings);
  if (move !== null) press.record(move);
}

/** Like a held layer, it is no key: it spends no one-shot. */
export function shapePointer({ effect }: PointerAction, press: Press, context: ActionContext): void {
  const scrolls = effect === 'scroll';
  press.record(context.motion.startMode({ scrolls, factor: scrolls ? press.node.settings.dragScrollSpeed : effect }));
}
