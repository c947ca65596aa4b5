import { statSync, watch } from 'node:fs';
import { OWN_PHYS_PREFIX } from '../engine/virtual-devices.js';
import type { DeviceInfo } from '../keys/device.js';
import { listNodes, readInfoFromSysfs } from '../linux/sysfs.js';

/** A new node comes as a burst of events: creation, owner, mode. */
const BURST_MS = 10;
const POLL_MS = 1000;

export interface InputNode {
  path: string;
  /** Tells a node from an earlier one of the same name. */
  inode: number;
  /** From sysfs, so without axis ranges. */
  info: DeviceInfo;
}

/** Our own outputs, and input-remapper's, which keep their source's name and would be remapped twice. */
export function isRemapperOutput({ phys }: DeviceInfo): boolean {
  return phys.startsWith(OWN_PHYS_PREFIX) || phys.startsWith('input-remapper');
}

/** The input nodes that exist, learnt without opening any. */
export class NodeList {
  private known = new Map<string, InputNode>();

  /** A node is the same object for as long as it exists. */
  current(): InputNode[] {
    this.known = new Map(listNodes().flatMap((path) => {
      try {
        const inode = statSync(path).ino;
        const known = this.known.get(path);
        return [[path, known?.inode === inode ? known : { path, inode, info: readInfoFromSysfs(path) }]];
      } catch {
        // It went while we looked.
        return [];
      }
    }));
    return [...this.known.values()].filter(({ info }) => !isRemapperOutput(info));
  }
}

/** Calls back when a node comes, goes or has its permissions changed. Returns the way to stop. */
export function watchNodes(onChange: () => void): () => void {
  let timer: NodeJS.Timeout | undefined;
  const soon = (): void => {
    timer ??= setTimeout(() => {
      timer = undefined;
      onChange();
    }, BURST_MS);
  };
  let stopWatching: () => void;
  try {
    // A write to a node counts as a change too, which is harmless.
    const watcher = watch('/dev/input', soon).on('error', soon);
    stopWatching = () => watcher.close();
  } catch {
    // No folder yet, or no inotify watches left.
    const poll = setInterval(soon, POLL_MS);
    stopWatching = () => clearInterval(poll);
  }
  return () => {
    stopWatching();
    clearTimeout(timer);
  };
}
