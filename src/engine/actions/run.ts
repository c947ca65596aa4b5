import type { Engine } from '../engine.js';
import type { Press } from '../press.js';
import type { RunAction } from '../core/profile.js';

export function runCommands(action: RunAction, press: Press, engine: Engine): void {
  const { source } = press;
  const run = (command: string): void =>
    engine.sink.effect({ type: 'run', device: source.id, layout: source.keymap.profile.layout, command });
  engine.noteKey(press);
  action.onPress.forEach(run);
  if (action.onRelease.length > 0) press.onEnd((cancelled) => cancelled || action.onRelease.forEach(run));
}
