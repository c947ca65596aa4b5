// A DualSense on USB, made through uhid from the driver's documentation, so that the kernel's own driver makes its nodes.
import { plugHid } from './uhid.js';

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
  ...[0x05, 0x01, 0x09, 0x05, 0xa1, 0x01],
  ...[0x06, 0x00, 0xff, 0x15, 0x00, 0x26, 0xff, 0x00, 0x75, 0x08],
  ...REPORTS.flatMap(([id, count, kind]) => [0x85, id, 0x09, id, 0x95, count, kind, 0x02]),
  0xc0,
];
/** What follows from the calibration below. */
export const GYRO_COUNTS_PER_DEGREE = 8800 / 540;
const COUNTS_PER_G = 8192;

function feature(id, serial) {
  const report = Buffer.alloc(1 + REPORTS.find(([known]) => known === id)[1]);
  report[0] = id;
  if (id === 0x09) report.set([serial, 2, 3, 4, 5, 6], 1);
  // Calibration: gyroscope biases, its limits and speeds, then the accelerometer's limits.
  const calibration = [0, 0, 0, 8800, -8800, 8800, -8800, 8800, -8800, 540, 540, 8192, -8192, 8192, -8192, 8192, -8192];
  if (id === 0x05) calibration.forEach((value, index) => report.writeInt16LE(value, 1 + 2 * index));
  return report;
}

/** The driver refuses a second pad with the same `serial`. */
export function plugDualSense(t, { serial = 1 } = {}) {
  const motors = [];
  const { input, unplug } = plugHid(t, {
    name: DUALSENSE_NAME,
    vendor: 0x054c,
    product: 0x0ce6,
    version: 0x0111,
    descriptor: DESCRIPTOR,
    feature: (id) => feature(id, serial),
    onOutput: (report) => (report[1] & 0x02) !== 0 && motors.push({ weak: report[3], strong: report[4] }),
  });

  /** `gyro` is pitch, yaw and roll in the sensor's counts, `gravity` is in g, and `ms` is the sensor's clock. */
  function report({ x = 128, cross = false, gyro = [0, 0, 0], gravity = [0, 1, 0], ms = 0, touchX }) {
    const bytes = Buffer.alloc(64);
    // Report id, both sticks, both triggers, a counter, then the hat (8 is its centre) and the buttons.
    bytes.set([0x01, x, 128, 128, 128, 0, 0, 0, 0x08 | (cross ? 0x20 : 0)]);
    [...gyro, ...gravity.map((share) => share * COUNTS_PER_G)].forEach((value, index) =>
      bytes.writeInt16LE(Math.round(value), 16 + 2 * index),
    );
    bytes.writeUInt32LE(Math.round(ms * 3000) >>> 0, 28);
    // The top bit means "no finger".
    bytes.set(touchX === undefined ? [0x80] : [0x01, touchX], 33);
    bytes[37] = 0x80;
    input(bytes);
  }
  return { report, motors, unplug };
}
