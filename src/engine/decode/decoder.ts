import * as C from '../../keys/codes.js';
import { Ring } from './ring.js';
import { Wheel } from './wheel.js';
import type { Source } from '../source.js';

// Local, so that V8 folds them into the code.
const { EV_ABS, EV_KEY, EV_MSC, EV_REL, EV_SYN, KEY_COUNT, SYN_REPORT } = C;

/** Reads one device's raw events. Controls go on to the bindings; all else goes to the clone, in its frame. */
export class Decoder {
  private readonly verticalWheel: Wheel;
  private readonly horizontalWheel: Wheel;
  private readonly ring: Ring | null;
  /** Whether this frame had anything that is judged at its end. Key frames skip that work. */
  private hasAxes = false;

  constructor(private readonly source: Source) {
    this.verticalWheel = new Wheel(source, C.REL_WHEEL, C.SCROLL_WHEEL_UP, C.SCROLL_WHEEL_DOWN);
    this.horizontalWheel = new Wheel(source, C.REL_HWHEEL, C.SCROLL_HWHEEL_RIGHT, C.SCROLL_HWHEEL_LEFT);
    this.ring = Ring.of(source);
  }

  /** The event happened at `Engine.eventTime`. */
  feed(type: number, code: number, value: number): void {
    const { source } = this;
    const { clone } = source;
    if (source.listener.isActive && source.listener.takes(type, code, value)) return;
    if (type === EV_KEY && code < KEY_COUNT) {
      clone.liveCode = code;
      this.key(code, value);
      clone.liveCode = -1;
      // A scan code names its key, and shares its fate.
      clone.hasScan = false;
      return;
    }
    clone.flushScan();
    if (type === EV_SYN && code === SYN_REPORT) {
      this.endFrame(value);
    } else if (type === EV_REL) {
      this.relative(code, value);
    } else if (type === EV_ABS && code < C.ABS_COUNT) {
      this.absolute(code, value);
    } else if (type === EV_MSC && code === C.MSC_SCAN) {
      clone.hasScan = source.grab.isHeld;
      clone.scan = value;
    } else {
      if (type === C.EV_SW) source.state.switches[code] = value === 0 ? 0 : 1;
      source.forward(type, code, value);
    }
  }

  private key(code: number, value: number): void {
    const { source } = this;
    const { engine } = source;
    if (value === 2) return this.repeat(code);
    const down = value !== 0;
    if (!source.state.setKey(code, down)) return;
    if (down && (code === C.KEY_ESC || code === C.KEY_ENTER || code === C.KEY_BACKSPACE) && engine.checkPanicChord())
      return;
    if (!source.grab.isLive) source.grab.keysChanged();

    if (C.isContactCode(code) && !source.keymap.mentions(code) && source.heldPress(code) === null) {
      source.forwardKey(code, down);
    } else if (source.settings.debounce > 0 || source.debouncer.isHoldingBack || engine.observer !== null) {
      source.debouncer.keyChanged(code, down, engine.eventTime);
    } else {
      source.cleanKeyChanged(code, down, engine.eventTime);
    }
  }

  /** Only a clone takes repeats: the shared keyboard makes its own. */
  private repeat(code: number): void {
    const { source } = this;
    const key = source.heldPress(code)?.repeatedKey ?? null;
    if (key !== null && key.isDown && key.port === source.clone) source.engine.outputs.writeKey(key, 2);
  }

  private relative(code: number, value: number): void {
    if (code === C.REL_WHEEL || code === C.REL_WHEEL_HI_RES) {
      this.hasAxes = true;
      this.verticalWheel.turned(code, value);
    } else if (code === C.REL_HWHEEL || code === C.REL_HWHEEL_HI_RES) {
      this.hasAxes = true;
      this.horizontalWheel.turned(code, value);
    } else {
      this.source.forward(EV_REL, code, value);
    }
  }

  private absolute(code: number, value: number): void {
    const { source } = this;
    const previous = source.state.axes[code];
    source.state.setAxis(code, value);
    if (code >= C.ABS_MT_SLOT) return source.forward(EV_ABS, code, value);
    this.hasAxes = true;
    if (source.pad.owns(code)) source.pad.axisMoved(code, value);
    else if (this.ring !== null) this.ring.axisMoved(code, value);
    else source.forwardAxis(code, value);
    source.thresholds.axisMoved(code, previous, value);
  }

  private endFrame(value: number): void {
    const { source } = this;
    if (this.hasAxes) {
      this.hasAxes = false;
      this.verticalWheel.endFrame();
      this.horizontalWheel.endFrame();
      this.ring?.endFrame();
      source.pad.endFrame();
    }
    source.clone.endFrame(value);
    source.engine.outputs.endFrames();
  }
}
