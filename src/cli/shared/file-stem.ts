import { nameInFile } from '../../config/syntax/file-name.js';
import { printable } from '../../common/printable.js';

/** Leaves room in a 255-byte file name for both a device and an app. */
const LONGEST_STEM_BYTES = 120;

export interface Stem {
  /** The device's or app's part of a file name. */
  text: string;
  /** Set when the name cannot stand in a file name, which then needs this glob in a [match]. */
  glob?: string;
}

export function deviceStem(name: string): Stem {
  return stemOf(name, 'Device', /^\./);
}

/** A small number would be read as a layout. */
export function appStem(name: string): Stem {
  return stemOf(name, 'app', /^\d+$/);
}

function stemOf(name: string, fallback: string, misread: RegExp): Stem {
  const plain = nameInFile(name).trim();
  const isUsable = plain !== '' && !misread.test(plain) && !/::|^:|:$/.test(plain) && printable(plain) === plain;
  if (isUsable && Buffer.byteLength(plain) <= LONGEST_STEM_BYTES) return { text: plain };
  const words = plain
    .replace(/[^\w-]+/g, ' ')
    .slice(0, LONGEST_STEM_BYTES / 2)
    .trim();
  return {
    text: /^\d*$/.test(words) ? `${fallback} ${words}`.trim() : words,
    glob: name.trim().replace(/[^\w :-]/g, '?'),
  };
}
