import { addressOf, errno, ERRNO, LONG_BYTES, read, write } from './libc.js';

/** struct input_event: seconds and microseconds as longs, then u16 type, u16 code and s32 value. */
export const EVENT_BYTES = 2 * LONG_BYTES + 8;

const WORDS = EVENT_BYTES / 4;
const MICROSECONDS = LONG_BYTES / 4;
const TYPE_AND_CODE = WORDS - 2;
const VALUE = WORDS - 1;
const { EAGAIN, EINTR, ENOBUFS } = ERRNO;

/** Input events in the kernel's own layout. This is the key path: no method throws or makes an object. */
export class EventBuffer {
  readonly capacity: number;
  readonly bytes: Buffer;
  count = 0;
  private readonly words: Int32Array;
  private readonly address: bigint;

  constructor(capacity: number) {
    const memory = new ArrayBuffer(capacity * EVENT_BYTES);
    this.capacity = capacity;
    this.bytes = Buffer.from(memory);
    this.words = new Int32Array(memory);
    this.address = addressOf(memory);
  }

  /** Replaces the contents with what is waiting. Returns the number of events, 0 when there are none, or -errno. */
  read(fd: number): number {
    const size = read(fd, this.address, this.capacity * WORDS * 4);
    if (size >= 0) return (this.count = (size / (WORDS * 4)) | 0);
    this.count = 0;
    const error = errno();
    return error === EAGAIN || error === EINTR ? 0 : -error;
  }

  /** Writes the contents and empties the buffer. Returns 0 or -errno; -ENOBUFS when events were pushed past the capacity. */
  write(fd: number): number {
    const count = this.count;
    const fitting = count > this.capacity ? this.capacity : count;
    this.count = 0;
    while (write(fd, this.address, fitting * WORDS * 4) < 0) {
      const error = errno();
      if (error !== EINTR) return -error;
    }
    return fitting === count ? 0 : -ENOBUFS;
  }

  /** Adds an event with no time, which the kernel then supplies. Write before the buffer is full: what does not fit is lost. */
  push(type: number, code: number, value: number): void {
    const words = this.words;
    const at = this.count++ * WORDS;
    words[at] = 0;
    words[at + MICROSECONDS] = 0;
    words[at + TYPE_AND_CODE] = type | (code << 16);
    words[at + VALUE] = value;
  }

  /** The type in the low half and the code in the high one, so 0 for SYN_REPORT. */
  typeAndCode(index: number): number {
    return this.words[index * WORDS + TYPE_AND_CODE];
  }

  type(index: number): number {
    return this.words[index * WORDS + TYPE_AND_CODE] & 0xffff;
  }

  code(index: number): number {
    return this.words[index * WORDS + TYPE_AND_CODE] >>> 16;
  }

  value(index: number): number {
    return this.words[index * WORDS + VALUE];
  }

  /** In milliseconds. The low word of the seconds lasts until 2106 even on the wall clock. */
  time(index: number): number {
    const at = index * WORDS;
    return (this.words[at] >>> 0) * 1000 + this.words[at + MICROSECONDS] / 1000;
  }

  setTime(index: number, ms: number): void {
    const microseconds = Math.round(ms * 1000);
    this.words[index * WORDS] = Math.floor(microseconds / 1e6);
    this.words[index * WORDS + MICROSECONDS] = microseconds % 1e6;
  }
}
