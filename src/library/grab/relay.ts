import type { InputEvent } from '../../engine/core/sink.js';
import * as C from '../../keys/codes.js';
import { eventName } from '../../keys/names.js';
import { kernelEvent } from '../events.js';
import type { Output } from '../output.js';
import type { EventValue, GrabHandler } from '../types.js';

interface Routed extends InputEvent {
  port: number;
}

/**
 * Sends a handler's answers for one device. As in the engine, a press is a record:
 * the keys that went down in answer to it go up with its release, whatever the handler says then.
 */
export class Relay {
  private readonly records = new Map<number, Routed[]>();
  private scan: InputEvent | undefined;

  constructor(
    private readonly output: Output,
    private readonly port: number,
  ) {}

  /** For what the handler is not shown. */
  forward(event: InputEvent): void {
    const { type, code, value } = event;
    // A scan code names its key, and shares its fate.
    if (type === C.EV_MSC && code === C.MSC_SCAN) return void (this.scan = event);
    if (type !== C.EV_SYN || code !== C.SYN_REPORT) return this.output.write(this.port, type, code, value);
    this.scan = undefined;
    void this.output.flush();
    this.output.startCause();
  }

  /** Throws, with nothing sent, if the answer makes no sense. */
  answer(cause: InputEvent, answer: ReturnType<GrabHandler>): void {
    const events = answer === undefined ? [{ ...cause, port: this.port }] : this.route(answer);
    const isKey = cause.type === C.EV_KEY;
    const isPassed =
      events.length === 1 &&
      events[0].type === cause.type &&
      events[0].code === cause.code &&
      events[0].value === cause.value;
    const record = (isKey && this.records.get(cause.code)) || [];
    if (isKey && isPassed && this.scan !== undefined)
      this.output.write(this.port, C.EV_MSC, C.MSC_SCAN, this.scan.value);
    this.scan = undefined;

    // A passed repeat is of what the press became.
    const sent =
      isKey && isPassed && cause.value === 2 ? record.slice(-1).map((key) => ({ ...key, value: 2 })) : events;
    for (const event of sent) {
      this.send(event, record);
      // Keys that the handler made get a frame each, so that their order is certain.
      if (event.type === C.EV_KEY && !isPassed) this.output.endFrame();
    }
    if (isKey && cause.value !== 0) return void this.records.set(cause.code, record);
    if (isKey) this.records.delete(cause.code);
    this.release(record);
  }

  releaseAll(): void {
    for (const record of [...this.records.values()].reverse()) this.release(record);
    this.records.clear();
  }

  private route(answer: EventValue | readonly EventValue[] | null): Routed[] {
    if (answer instanceof Promise)
      throw new TypeError(
        'a grab handler must answer at once. Remove "async", and start slow work without awaiting it.',
      );
    return [answer ?? []]
      .flat()
      .map(kernelEvent)
      .map((event) => {
        const port = this.output.portFor(event.type, event.code, this.port);
        if (port !== undefined) return { ...event, port };
        throw new TypeError(
          `${eventName(event.type, event.code)} cannot be sent. Send what the device itself has, or a key, mouse button or motion.`,
        );
      });
  }

  private send(event: Routed, record: Routed[]): void {
    const { port, type, code, value } = event;
    if (type !== C.EV_KEY) return this.output.write(port, type, code, value);
    const index = record.findIndex((key) => key.code === code);
    if (value === 1 && index < 0) {
      record.push(event);
      this.output.hold(port, code, 1);
    } else if (value === 0 && index >= 0) {
      record.splice(index, 1);
      this.output.hold(port, code, -1);
    } else if (value === 2 && index >= 0 && port === this.port) {
      // The virtual keyboard makes its own repeats.
      this.output.write(port, type, code, value);
    }
  }

  private release(record: Routed[]): void {
    for (const { port, code } of record.reverse()) {
      this.output.hold(port, code, -1);
      this.output.endFrame();
    }
  }
}
