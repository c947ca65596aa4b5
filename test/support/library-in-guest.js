// What the library's tests on the real kernel share.
import assert from 'node:assert/strict';
import { listDevices } from 'remaki';
import * as C from '../../dist/src/keys/codes.js';
import { listen as open, readEvents } from './devices.js';

/** The keyboard and mouse fixtures, and none of the guest's own devices. */
export const USB = { name: 'USB *' };
export const deviceOf = ({ node }) => listDevices({ path: node })[0];
export const word = ({ type, name, value }) =>
  name === undefined ? type : type === 'key' ? '-+*'[value] + name : `${name}=${value}`;

export async function closing(t, opening) {
  const handle = await opening;
  t.after(() => handle.close());
  return handle;
}

export async function next(listener, count) {
  const events = [];
  while (events.length < count) events.push((await listener[Symbol.asyncIterator]().next()).value);
  return events;
}
export const hears = async (listener, expected) =>
  assert.equal((await next(listener, expected.split(' ').length)).map(word).join(' '), expected);

/** Found out without grabbing: a grabbed device's events reach no other reader. */
export function grabbedCheck(t, device) {
  const fd = open(t, device.node);
  return () => {
    readEvents(fd);
    device.send([C.EV_MSC, C.MSC_SCAN, 1]);
    return readEvents(fd).length === 0;
  };
}
