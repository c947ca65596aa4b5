import * as C from '../../keys/codes.js';
import { deviceKinds } from '../../keys/device.js';
import { hasGyro } from '../../keys/physical.js';
import type { Sink } from '../core/sink.js';
import { Ball } from './ball.js';
import { Debouncer } from './debounce.js';
import { Grab } from './grab.js';
import { Gyro } from './gyro/gyro.js';
import type { InputNode } from './input-node.js';
import { Pad } from './pad.js';
import { Ring } from './ring.js';
import { Switches } from './switches.js';
import { Thresholds } from './thresholds.js';
import { Wheel } from './wheel.js';

// Local, so that V8 folds them into the code.
const { EV_ABS, EV_KEY, EV_MSC, EV_REL, EV_SYN, KEY_COUNT, SYN_REPORT } = C;

const isPosition = (axis: number): boolean =>
  axis <= C.ABS_Y || axis === C.ABS_MT_POSITION_X || axis === C.ABS_MT_POSITION_Y;

/** Reads one device's raw events. Controls go on to the next stage; all else goes to the clone, in its frame. */
export class Decoder {
  readonly pad: Pad;
  readonly grab: Grab;
  readonly gyro: Gyro | null;
  private readonly isSensor: boolean;
  private readonly ball: Ball;
  private readonly switches: Switches;
  private readonly debouncer: Debouncer;
  private readonly thresholds: Thresholds;
  private readonly verticalWheel: Wheel;
  private readonly horizontalWheel: Wheel;
  private readonly ring: Ring | null;
  /** Whether this frame had anything that is judged at its end. Key frames skip that work. */
  private hasAxes = false;

  constructor(
    private readonly node: InputNode,
    sink: Sink,
  ) {
    this.pad = new Pad(node);
    this.switches = new Switches(node, sink);
    this.grab = new Grab(node, this.pad, this.switches, sink);
    this.debouncer = new Debouncer(node, (code, down, time) => this.cleanKeyChanged(code, down, time));
    this.thresholds = new Thresholds(node, this.pad);
    this.verticalWheel = new Wheel(node, C.REL_WHEEL, C.SCROLL_WHEEL_UP, C.SCROLL_WHEEL_DOWN);
    this.horizontalWheel = new Wheel(node, C.REL_HWHEEL, C.SCROLL_HWHEEL_RIGHT, C.SCROLL_HWHEEL_LEFT);
    this.ring = Ring.of(node);
    this.ball = new Ball(node);
    this.isSensor = deviceKinds(node.info).includes('sensor');
    this.gyro = hasGyro(node.info) ? new Gyro(node.info, node.state.axes, node.context.motion) : null;
  }

  /** The event happened at the clock's `eventTime`. */
  feed(type: number, code: number, value: number): void {
    const { node } = this;
    const { clone } = node.outputs;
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
      clone.hasScan = node.outputs.isGrabbed;
      clone.scan = value;
    } else if (type === C.EV_SW) {
      this.switches.changed(code, value);
    } else {
      if (this.gyro !== null && type === EV_MSC && code === C.MSC_TIMESTAMP) {
        this.hasAxes = true;
        this.gyro.clock.stamped(value);
      }
      node.outputs.forward(type, code, value);
    }
  }

  /** Forgets all that is held or held back, and reports none of it. */
  stop(): void {
    this.debouncer.stop();
    this.pad.stop();
    this.thresholds.stop();
    for (const code of this.node.info.keys) this.node.outputs.forwardKey(code, false);
  }

  private key(code: number, value: number): void {
    const { node } = this;
    const { context, receiver } = node;
    if (value === 2) return receiver.repeated(code);
    const down = value !== 0;
    if (!node.state.setKey(code, down)) return;
    if (down && (code === C.KEY_ESC || code === C.KEY_ENTER || code === C.KEY_BACKSPACE) && context.checkPanicChord())
      return;
    if (!node.isLive) this.grab.keysChanged();

    if (C.isContactCode(code) && !receiver.mentions(code) && !receiver.isHeld(code)) {
      if (code === C.BTN_TOUCH) receiver.touchChanged(down, context.clock.eventTime);
      node.outputs.forwardKey(code, down);
    } else if (node.settings.debounce > 0 || this.debouncer.isHoldingBack || context.watch.observer !== null) {
      this.debouncer.keyChanged(code, down, context.clock.eventTime);
    } else {
      this.cleanKeyChanged(code, down, context.clock.eventTime);
    }
  }

  /** A key that is past the chatter filter. */
  private cleanKeyChanged(code: number, down: boolean, time: number): void {
    const { node } = this;
    if (this.pad.keyChanged(code, down) || (down && !node.isLive)) return;
    if (!down && C.isContactCode(code)) node.outputs.forwardKey(code, false);
    node.receiver.changed(code, down, time, false);
  }

  private relative(code: number, value: number): void {
    if (code === C.REL_WHEEL || code === C.REL_WHEEL_HI_RES) {
      this.hasAxes = true;
      this.verticalWheel.turned(code, value);
    } else if (code === C.REL_HWHEEL || code === C.REL_HWHEEL_HI_RES) {
      this.hasAxes = true;
      this.horizontalWheel.turned(code, value);
    } else if (code <= C.REL_Y) {
      this.pointerMoved(code, value);
    } else {
      this.node.outputs.forward(EV_REL, code, value);
    }
  }

  private pointerMoved(code: number, value: number): void {
    const { receiver, context, outputs } = this.node;
    context.motion.bindings.pointerMoves();
    receiver.pointerMoved(context.clock.eventTime);
    if (!context.motion.modes.isActive) return outputs.forward(EV_REL, code, value);
    this.hasAxes = true;
    this.ball.moved(code, value);
  }

  private absolute(code: number, value: number): void {
    const { node } = this;
    const previous = node.state.axes[code];
    node.state.setAxis(code, value);
    if (isPosition(code) && !this.isSensor && !this.pad.owns(code))
      node.receiver.pointerMoved(node.context.clock.eventTime);
    if (code >= C.ABS_MT_SLOT) return node.outputs.forward(EV_ABS, code, value);
    this.hasAxes = true;
    if (this.pad.owns(code)) this.pad.axisMoved(code, value);
    else if (this.ring !== null) this.ring.axisMoved(code, value);
    else node.outputs.forwardAxis(code, value);
    this.thresholds.axisMoved(code, previous, value);
  }

  private endFrame(value: number): void {
    const { node } = this;
    if (this.hasAxes) {
      this.hasAxes = false;
      this.verticalWheel.endFrame();
      this.horizontalWheel.endFrame();
      this.ring?.endFrame();
      this.pad.endFrame();
      this.ball.endFrame();
      this.gyro?.endFrame(node.context.clock.eventTime);
    }
    node.outputs.clone.endFrame(value);
    node.outputs.all.endFrames();
  }
}
