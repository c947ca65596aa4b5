import { hostname } from 'node:os';

export const COOKIE_SCHEME = 'MIT-MAGIC-COOKIE-1';

const FAMILY_LOCAL = 256;
const FAMILY_WILD = 65535;

/** The cookies in an Xauthority file for a local display. Those under another host name come last: the name may have changed. */
export function cookiesFor(file: Buffer, displayNumber: string): string[] {
  const ours: string[] = [];
  const others: string[] = [];
  for (let offset = 0; offset + 2 <= file.length;) {
    const family = file.readUInt16BE(offset);
    const fields: string[] = [];
    for (offset += 2; fields.length < 4 && offset + 2 <= file.length;) {
      const start = offset + 2;
      offset = start + file.readUInt16BE(offset);
      if (offset <= file.length) fields.push(file.toString('latin1', start, offset));
    }
    const [host, number, scheme, cookie] = fields;
    if (cookie === undefined || scheme !== COOKIE_SCHEME || (number !== '' && number !== displayNumber)) continue;
    if (family === FAMILY_WILD || family === FAMILY_LOCAL)
      (family === FAMILY_WILD || host === hostname() ? ours : others).push(cookie);
  }
  return [...ours, ...others];
}
