import type { Observer } from './sink.js';

/** What the stages tell to whoever watches the engine. */
export class Watch {
  observer: Observer | null = null;
  /** Grows whenever the engine's status may have changed. */
  revision = 0;
}
