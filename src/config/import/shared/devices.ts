// Other programs often name a device by a path. remaki names it by what it is.
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { readInfoFromSysfs } from '../../../linux/sysfs.js';

const BUILT_IN_KEYBOARD = 'AT Translated Set 2 keyboard';

/** A glob for just this text. */
export const literalGlob = (text: string): string => text.replace(/[*?[\]{}\\]/g, '\\$&');

/** A glob for the name of the device at this path, or undefined if neither this machine nor the path tells. */
export function nameAtPath(path: string): string | undefined {
  try {
    return literalGlob(readInfoFromSysfs(realpathSync(path)).name);
  } catch {
    return nameInLink(basename(path));
  }
}

/** udev makes `usb-Maker_Product_Serial-if01-event-kbd` of the words that the kernel makes the name of. */
function nameInLink(link: string): string | undefined {
  if (link.startsWith('platform-i8042-serio-0')) return BUILT_IN_KEYBOARD;
  const [, product] = /^usb-(.+?)(?:-if\d+)?-event(?:-\w+)?$/.exec(link) ?? [];
  // A maker with no name appears as its id, and the serial number is no part of the name.
  const words = (product ?? '')
    .replace(/^[\da-f]{4}_/, '')
    .replace(/_(?=[\w:.-]*\d)(?:[\dA-F:.-]{6,}|[\dA-Za-z:.-]{12,}|0)$/, '')
    .split(/[^A-Za-z\d]+/)
    .filter((word) => word !== '');
  return words.length === 0 || /^[\da-f]{4}$/.test(words.join()) ? undefined : `*${words.join('*')}*`;
}
