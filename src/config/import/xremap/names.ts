import { aliasTable, kernelKey, type Key } from '../shared/keys.js';
import { Untranslatable } from '../shared/source.js';

const MODIFIERS = aliasTable('ctrl=c=ctrl=control shift=s=shift alt=a=m=alt meta=super=win=windows=w');
const WHEEL = aliasTable(`
  SCROLL_WHEEL_UP=xupscroll=xhires_upscroll SCROLL_WHEEL_DOWN=xdownscroll=xhires_downscroll
  SCROLL_HWHEEL_LEFT=xleftscroll=xhires_leftscroll SCROLL_HWHEEL_RIGHT=xrightscroll=xhires_rightscroll`);

export interface Chord {
  /** Words such as `ctrl`, modifier keys, and virtual modifiers. */
  modifiers: string[];
  key: Key;
}

export function keyNamed(written: string): Key {
  const name = written.trim().toLowerCase();
  const [, stem, side] = /^(\w+)_([lr])$/.exec(name) ?? [];
  const word = MODIFIERS.get(stem);
  const key = word === undefined ? (WHEEL.get(name) ?? kernelKey(name)) : `${side === 'l' ? 'left' : 'right'}${word}`;
  if (key !== undefined) return key;
  if (/^x\w+cursor$/.test(name)) throw new Untranslatable('remaki cannot bind the motion of a mouse');
  throw new Untranslatable(name === 'any' ? 'remaki cannot bind any key at once' : `there is no key called ${written}`);
}

/** The kernel's code 0, which people send to swallow a key. */
export const isReserved = (name: string): boolean => /^(key_)?reserved$/i.test(name.trim());

/** `C-Shift-a`, `Alt_R-h` or `CapsLock-j`. */
export function chordNamed(text: string): Chord {
  const parts = text.split('-');
  const key = keyNamed(parts.pop() as string);
  return {
    modifiers: [...new Set(parts.map((part) => MODIFIERS.get(part.trim().toLowerCase()) ?? keyNamed(part)))],
    key,
  };
}
