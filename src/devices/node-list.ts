// Apart from the watching, which needs native code.
import { statSync } from 'node:fs';
import { OWN_PHYS_PREFIX } from '../engine/emit/virtual-devices.js';
import type { DeviceInfo } from '../keys/device.js';
import { isUinputNode, listNodes, readInfoFromSysfs } from '../linux/sysfs.js';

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

function describeNode(path: string): DeviceInfo {
  return { ...readInfoFromSysfs(path), isVirtual: isUinputNode(path) };
}

/** The input nodes that exist, learnt without opening any. */
export class NodeList {
  private known = new Map<string, InputNode>();

  /** A node is the same object for as long as it exists. */
  current(): InputNode[] {
    return this.all().filter(({ info }) => !isRemapperOutput(info));
  }

  /** With the remappers' outputs. */
  all(): InputNode[] {
    this.known = new Map(
      listNodes().flatMap((path) => {
        try {
          const inode = statSync(path).ino;
          const known = this.known.get(path);
          return [[path, known?.inode === inode ? known : { path, inode, info: describeNode(path) }]];
        } catch {
          // It went while we looked.
          return [];
        }
      }),
    );
    return [...this.known.values()];
  }
}
