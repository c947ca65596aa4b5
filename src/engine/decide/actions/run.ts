import type { ActionContext } from './context.js';
import type { Press } from '../state/press.js';
import type { RunAction } from '../../core/profile.js';

export function runCommands(action: RunAction, press: Press, context: ActionContext): void {
  const { node } = press;
  const run = (command: string): void =>
    context.effect({ type: 'run', device: node.id, layout: node.keymap.profile.layout, command });
  context.noteKey(press);
  if (!context.mayStart(action)) return;
  action.onPress.forEach(run);
  if (action.onRelease.length === 0) return;
  // A switch of users cancels the press, and must not leave a push-to-talk microphone open.
  press.onEnd((cancelled) => (!cancelled || context.session === 'away') && action.onRelease.forEach(run));
}
