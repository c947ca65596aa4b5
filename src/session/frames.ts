/** Sway's tree, the longest real message, takes about 1.5 kB a window. */
export const MAX_FRAME_BYTES = 4 << 20;

const EMPTY = Buffer.alloc(0);

/** The length of the message that `bytes` begins with, or undefined if it cannot be told yet. `seen` bytes were offered before. */
export type Measure = (bytes: Buffer, seen: number) => number | undefined;

export const measureLine: Measure = (bytes, seen) => bytes.indexOf('\n', seen) + 1 || undefined;

/** Cuts a stream into messages, in bounded memory. */
export class Frames {
  private store = EMPTY;
  private held = 0;

  constructor(private readonly measure: Measure) {}

  get isMidFrame(): boolean {
    return this.held > 0;
  }

  *push(chunk: Buffer): Generator<Buffer> {
    let seen = this.held;
    let rest = seen > 0 ? this.append(chunk) : chunk;
    while (rest.length > 0) {
      const length = this.measure(rest, seen);
      if ((length ?? rest.length) > MAX_FRAME_BYTES)
        throw new Error(`it sent a message of more than ${MAX_FRAME_BYTES >> 20} MB`);
      if (length === undefined || length > rest.length) break;
      this.store = EMPTY;
      this.held = seen = 0;
      yield rest.subarray(0, length);
      rest = rest.subarray(length);
    }
    if (this.held === 0 && rest.length > 0) this.append(rest);
  }

  private append(chunk: Buffer): Buffer {
    const needed = this.held + chunk.length;
    if (needed > this.store.length)
      this.store = Buffer.concat(
        [this.store.subarray(0, this.held)],
        Math.max(needed, Math.min(2 * needed, MAX_FRAME_BYTES)),
      );
    this.held += chunk.copy(this.store, this.held);
    return this.store.subarray(0, this.held);
  }
}
