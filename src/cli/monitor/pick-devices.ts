import { looseName } from '../../config/syntax/file-name.js';
import type { MonitoredDevice } from '../../control/protocol.js';

/** `words` are nodes or parts of names. With none, every device is picked. */
export function isPicked({ node, info }: MonitoredDevice, words: string[]): boolean {
  return (
    words.length === 0 ||
    words.some((word) => word === node || (!word.startsWith('/') && looseName(info.name).includes(looseName(word))))
  );
}
