// A keyboard in the guest, and the view of it that a desktop has through remaki.
import { setTimeout as sleep } from 'node:timers/promises';
import { EV_KEY } from '../../dist/src/keys/codes.js';
import { openNode } from '../../dist/src/linux/evdev.js';
import { closeFd } from '../../dist/src/linux/libc.js';
import { listNodes, readInfoFromSysfs } from '../../dist/src/linux/sysfs.js';
import { eventually as poll, readEvents } from '../support/devices.js';

export const [KEY_A, KEY_B] = [30, 48];
export const KEYBOARD = { name: 'Test keyboard', bus: 3, keys: Array.from({ length: 88 }, (_, index) => index + 1) };

/** Polls slowly, since the guest has one processor and what is awaited needs it. */
export const eventually = (what, check) => poll(what, () => check() || sleep(300), 120_000);

/** The devices that remaki has made, as `{ node, name }`. */
export function outputs() {
  return listNodes().flatMap((node) => {
    try {
      const { name, phys } = readInfoFromSysfs(node);
      return phys.startsWith('remaki/') ? [{ node, name }] : [];
    } catch {
      // It went while we looked.
      return [];
    }
  });
}

export function tap(keyboard, code) {
  for (const value of [1, 0]) keyboard.send([EV_KEY, code, value]);
}

/** Taps a key until remaki, which may still be starting, sends one. Resolves to that key. */
export async function remapped(keyboard, code) {
  const opened = new Map();
  try {
    return await eventually('a key from remaki', () => {
      const press = [...opened.values()].flatMap(readEvents).find(([type, , value]) => type === EV_KEY && value === 1);
      if (press) return press[1];
      for (const { node } of outputs()) if (!opened.has(node)) opened.set(node, openNode(node));
      return void tap(keyboard, code);
    });
  } finally {
    opened.forEach((fd) => closeFd(fd));
  }
}
