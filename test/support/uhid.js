// A HID device made through uhid, so that a real driver makes its nodes.
import { constants } from 'node:fs';
import { closeInBackground } from '../../dist/src/devices/descriptors.js';
import { openFd, read, write } from '../../dist/src/linux/libc.js';
import { onReadable } from '../../dist/src/linux/poll.js';

const UHID = { output: 6, getReport: 9, getReportReply: 10, create: 11, input: 12 };
const EVENT_BYTES = 4380;

/**
 * It is unplugged at the end of the test `t` at the latest. `feature(id)` answers the driver's request for a feature report, and
 * `onOutput(report)` gets what is sent to the device.
 */
export function plugHid(t, { name, bus = 3, vendor, product, version = 0, descriptor, feature, onOutput }) {
  const fd = openFd('/dev/uhid', constants.O_RDWR);
  const send = (type, fill) => {
    const event = Buffer.alloc(EVENT_BYTES);
    event.writeUInt32LE(type);
    fill(event.subarray(4));
    write(fd, event, event.length);
  };
  const watch = onReadable(fd, () => {
    for (const event = Buffer.alloc(EVENT_BYTES); read(fd, event, event.length) > 0;) {
      if (event.readUInt32LE() === UHID.output) onOutput?.(event.subarray(4));
      if (event.readUInt32LE() !== UHID.getReport) continue;
      const report = feature?.(event[8]) ?? Buffer.alloc(0);
      send(UHID.getReportReply, (body) => {
        event.copy(body, 0, 4, 8);
        body.writeUInt16LE(report.length, 6);
        report.copy(body, 8);
      });
    }
  });
  let closed;
  const unplug = () => (closed ??= (watch.close(), closeInBackground(fd)));
  t.after(unplug);
  send(UHID.create, (body) => {
    body.write(name);
    body.writeUInt16LE(descriptor.length, 256);
    body.writeUInt16LE(bus, 258);
    [vendor, product, version].forEach((part, index) => body.writeUInt32LE(part, 260 + 4 * index));
    body.set(descriptor, 276);
  });
  const input = (report) =>
    send(UHID.input, (body) => {
      body.writeUInt16LE(report.length);
      body.set(report, 2);
    });
  return { input, unplug };
}
