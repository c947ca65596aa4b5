import type { LayoutAction } from '../../core/profile.js';
import type { BoundNode } from '../state/bound-node.js';
import type { Press } from '../state/press.js';
import type { ActionContext } from './context.js';

export function changeLayout({ pick, isForAll }: LayoutAction, press: Press, context: ActionContext): void {
  context.noteKey(press);
  if (!isForAll) return context.pickLayout(pick, press.node);
  const hasIt = ({ profiles }: BoundNode): boolean =>
    typeof pick === 'number' ? profiles.some(({ layout }) => layout === pick) : profiles.length > 1;
  const oneForEachDevice = new Map(context.nodes.filter(hasIt).map((node) => [node.device, node]));
  for (const node of oneForEachDevice.values()) context.pickLayout(pick, node);
}
