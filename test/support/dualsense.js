// A DualSense on USB, made through uhid from the driver's documentation, so that the kernel's own driver makes its nodes.
import { constants } from 'node:fs';
import { closeInBackground } from '../../dist/src/devices/descriptors.js';
import { openFd, read, write } from '../../dist/src/linux/libc.js';
import { onReadable } from '../../dist/src/linux/poll.js';

const UHID = { output: 6, getReport: 9, getReportReply: 10, create: 11, input: 12 };
const EVENT_BYTES = 4380;
export const DUALSENSE_NAME = 'Sony Interactive Entertainment DualSense Wireless Controller';
export const DUALSENSE_ADDRESS = '06:05:04:03:02:01';

/** The driver reads the reports by position, so each is declared as plain bytes: id, count, and input, output or feature. */
const REPORTS = [
  [0x01, 63, 0x81],
  [0x02, 62, 0x91],
  [0x05, 40, 0xb1],
  [0x09, 19, 0xb1],
  [0x20, 63, 0xb1],
];
const DESCRIPTOR = [
  0x05,
  0x01,
  0x09,
  0x05,
  0xa1,
  0x01,
  0x06,
  0x00,
  0xff,
  0x15,
  0x00,
  0x26,
  0xff,
  0x00,
  0x75,
  0x08,
  ...REPORTS.flatMap(([id, count, kind]) => [0x85, id, 0x09, id, 0x95, count, kind, 0x02]),
  0xc0,
];

function feature(id) {
  const report = Buffer.alloc(1 + REPORTS.find(([known]) => known === id)[1]);
  report[0] = id;
  if (id === 0x09) report.set([1, 2, 3, 4, 5, 6], 1);
  // Calibration: gyroscope biases, its limits and speeds, then the accelerometer's limits.
  const calibration = [0, 0, 0, 8800, -8800, 8800, -8800, 8800, -8800, 540, 540, 8192, -8192, 8192, -8192, 8192, -8192];
  if (id === 0x05) calibration.forEach((value, index) => report.writeInt16LE(value, 1 + 2 * index));
  return report;
}

export function plugDualSense(t) {
  const fd = openFd('/dev/uhid', constants.O_RDWR);
  const send = (type, fill) => {
    const event = Buffer.alloc(EVENT_BYTES);
    event.writeUInt32LE(type);
    fill(event.subarray(4));
    write(fd, event, event.length);
  };
  const motors = [];
  const watch = onReadable(fd, () => {
    for (const event = Buffer.alloc(EVENT_BYTES); read(fd, event, event.length) > 0;) {
      const isRumble = event.readUInt32LE() === UHID.output && (event[5] & 0x02) !== 0;
      if (isRumble) motors.push({ weak: event[7], strong: event[8] });
      if (event.readUInt32LE() !== UHID.getReport) continue;
      const report = feature(event[8]);
      send(UHID.getReportReply, (body) => {
        event.copy(body, 0, 4, 8);
        body.writeUInt16LE(report.length, 6);
        report.copy(body, 8);
      });
    }
  });
  t.after(() => {
    watch.close();
    return closeInBackground(fd);
  });
  send(UHID.create, (body) => {
    body.write(DUALSENSE_NAME);
    body.writeUInt16LE(DESCRIPTOR.length, 256);
    body.writeUInt16LE(3, 258);
    body.writeUInt32LE(0x054c, 260);
    body.writeUInt32LE(0x0ce6, 264);
    body.set(DESCRIPTOR, 276);
  });

  const report = ({ x = 128, cross = false, gyro = 0, touchX }) =>
    send(UHID.input, (body) => {
      const bytes = body.subarray(2);
      body.writeUInt16LE(64);
      // Report id, both sticks, both triggers, a counter, then the hat (8 is its centre) and the buttons.
      bytes.set([0x01, x, 128, 128, 128, 0, 0, 0, 0x08 | (cross ? 0x20 : 0)]);
      bytes.writeInt16LE(gyro, 16);
      // The top bit means "no finger".
      bytes.set(touchX === undefined ? [0x80] : [0x01, touchX], 33);
      bytes[37] = 0x80;
    });
  return { report, motors };
}
