import * as C from '../../keys/codes.js';
import type { Clock, Timer } from '../core/clock.js';
import { objectList, removeFrom } from '../core/lists.js';
import type { MoveAction, Settings } from '../core/profile.js';
import type { Undo } from '../core/undo.js';
import type { Outputs } from './outputs.js';
import { PointerModes, type PointerMode } from './pointer-modes.js';

const TICK_MS = 2;
/** Speeds and ramps in a config are stated per this many milliseconds. */
const CONFIG_PERIOD_MS = 5;
/** Keeps 0.1 + 0.2 + 0.7 from falling just short of a pixel. */
const ROUNDING = 1e-6;

/** A stick that moves the pointer or scrolls. Speeds are per millisecond. */
export interface Tilt {
  speedX: number;
  speedY: number;
  scrolls: boolean;
  /** The modifiers that must be held. */
  activation: readonly number[];
  isActivated: boolean;
}

/** A movement key that is held. */
interface Mover {
  scrolls: boolean;
  x: number;
  y: number;
  /** Per millisecond, once the ramp is over. */
  speed: number;
  rampMs: number;
  start: number;
  travelled: number;
}

/** Distance that is owed but not yet sent, in screen directions. */
class Carry {
  x = 0;
  y = 0;
}

/** What motion needs of the stage that knows the bindings. */
export interface MotionContext {
  /** Whether these modifiers are held. If so, they count as used. */
  useModifiers(codes: readonly number[]): boolean;
  /** The pointer is about to move, which may begin a hold that changes what motion does. */
  pointerMoves(): void;
}

/** Pointer and scroll motion from sticks and keys: speed times elapsed time, with the fraction carried over. */
export class Motion {
  readonly modes = new PointerModes();
  private readonly sticks = objectList<Tilt>();
  private readonly movers = objectList<Mover>();
  private readonly cursor = new Carry();
  private readonly scroll = new Carry();
  /** Hi-res units since the last classic notch. */
  private readonly partialNotch = new Int32Array(2);
  private readonly timer: Timer;
  private settledAt = NaN;

  constructor(
    private readonly clock: Clock,
    private readonly outputs: Outputs,
    readonly bindings: MotionContext,
  ) {
    this.timer = clock.create((at) => this.tick(at));
  }

  /** Accounts for the time so far. Call it before any speed changes. */
  settle(): void {
    const { now } = this.clock;
    const from = this.settledAt;
    this.settledAt = now;
    if (!(now > from)) return;
    for (let i = 0; i < this.sticks.length; i++) {
      const stick = this.sticks[i];
      if (stick.isActivated) this.add(stick.scrolls, stick.speedX * (now - from), stick.speedY * (now - from));
    }
    for (let i = 0; i < this.movers.length; i++) {
      const mover = this.movers[i];
      const share = this.isDiagonal(mover.scrolls) ? Math.SQRT1_2 : 1;
      this.move(mover, (distanceAfter(mover, now - mover.start) - distanceAfter(mover, from - mover.start)) * share);
    }
  }

  setTilted(stick: Tilt, isTilted: boolean): void {
    if (!isTilted) removeFrom(this.sticks, stick);
    else if (!this.sticks.includes(stick)) this.sticks.push(stick);
    this.refresh();
  }

  modifiersChanged(): void {
    if (this.sticks.length === 0) return;
    this.settle();
    this.refresh();
  }

  startMove({ scrolls, x, y }: MoveAction, settings: Settings): Undo | null {
    const speed = scrolls ? settings.scrollSpeed : settings.cursorSpeed;
    const accel = scrolls ? settings.scrollAccel : settings.cursorAccel;
    if (speed === 0) return null;
    const mover: Mover = {
      scrolls,
      x: x * Math.sign(speed),
      y: y * Math.sign(speed),
      speed: Math.abs(speed) / CONFIG_PERIOD_MS,
      rampMs: accel === 0 ? 0 : (10 * CONFIG_PERIOD_MS) / accel,
      start: this.clock.now,
      travelled: 0,
    };
    this.settle();
    this.movers.push(mover);
    this.refresh();
    const undo = (cancelled: boolean): void => {
      this.settle();
      const shortfall = this.leastTravel(scrolls) - mover.travelled;
      if (!cancelled && shortfall > 0) this.move(mover, shortfall);
      removeFrom(this.movers, mover);
      this.send();
      this.refresh();
    };
    return { undo };
  }

  /** Changes what all pointer motion does, until it is undone. */
  startMode(mode: PointerMode): Undo {
    const set = (isHeld: boolean): void => {
      this.settle();
      this.modes.set(mode, isHeld);
    };
    set(true);
    return { undo: () => set(false) };
  }

  /** Pointer motion that comes in steps of its own, from a ball or a gyroscope. */
  glide(x: number, y: number): void {
    this.add(false, x, y);
    this.sendOwn();
  }

  /** What one device began of a classic notch is not for the next device to finish. */
  forgetPartialNotches(): void {
    this.partialNotch.fill(0);
  }

  /** Pixels, or 120ths of a notch, all at once. */
  jump(scrolls: boolean, x: number, y: number): void {
    const carry = scrolls ? this.scroll : this.cursor;
    carry.x += x;
    carry.y += y;
    this.send();
  }

  private add(scrolls: boolean, x: number, y: number): void {
    const { modes } = this;
    const carry = scrolls || modes.scrolls ? this.scroll : this.cursor;
    const factor = scrolls ? 1 : modes.factor;
    carry.x += x * factor;
    carry.y += y * factor;
  }

  private move(mover: Mover, distance: number): void {
    this.add(mover.scrolls, mover.x * distance, mover.y * distance);
    mover.travelled += distance;
  }

  /** The briefest tap of a key gives a notch or a pixel, even of a slowed pointer. */
  private leastTravel(scrolls: boolean): number {
    const { modes } = this;
    if (scrolls) return C.NOTCH;
    return modes.scrolls || modes.factor === 0 ? 1 : 1 / modes.factor;
  }

  private isDiagonal(scrolls: boolean): boolean {
    let x = 0;
    let y = 0;
    for (let i = 0; i < this.movers.length; i++) {
      if (this.movers[i].scrolls !== scrolls) continue;
      x += this.movers[i].x;
      y += this.movers[i].y;
    }
    return x !== 0 && y !== 0;
  }

  /** The timer runs only while something moves, so that an idle daemon never wakes. */
  private refresh(): void {
    const { now } = this.clock;
    let isMoving = this.movers.length > 0;
    for (let i = 0; i < this.sticks.length; i++) {
      const stick = this.sticks[i];
      stick.isActivated = this.bindings.useModifiers(stick.activation);
      isMoving ||= stick.isActivated;
    }
    if (isMoving === (this.timer.at !== Infinity)) return;
    if (isMoving) return this.timer.set(now + TICK_MS);
    this.timer.cancel();
    this.send();
    // A leftover fraction would eat into a later tap in the other direction.
    this.cursor.x = this.cursor.y = this.scroll.x = this.scroll.y = 0;
  }

  private tick(at: number): void {
    this.settle();
    // After a late wake-up the distance goes out in one frame, not in a burst of missed ticks.
    const { now } = this.clock;
    this.timer.set(at + TICK_MS > now ? at + TICK_MS : now + TICK_MS);
    this.sendOwn();
  }

  private sendOwn(): void {
    if (whole(this.cursor.x) !== 0 || whole(this.cursor.y) !== 0) this.bindings.pointerMoves();
    this.send();
  }

  private send(): void {
    const { cursor, scroll } = this;
    const { outputs } = this;
    const x = whole(cursor.x);
    const y = whole(cursor.y);
    const across = whole(scroll.x);
    const down = whole(scroll.y);
    if (x === 0 && y === 0 && across === 0 && down === 0) return;
    cursor.x -= x;
    cursor.y -= y;
    scroll.x -= across;
    scroll.y -= down;
    outputs.endKeyFrame();
    if (x !== 0) outputs.pointer.write(C.EV_REL, C.REL_X, x);
    if (y !== 0) outputs.pointer.write(C.EV_REL, C.REL_Y, y);
    if (down !== 0) this.sendScroll(0, C.REL_WHEEL, C.REL_WHEEL_HI_RES, -down);
    if (across !== 0) this.sendScroll(1, C.REL_HWHEEL, C.REL_HWHEEL_HI_RES, across);
    outputs.pointer.endFrame(0);
  }

  private sendScroll(wheel: number, classic: number, fine: number, units: number): void {
    const { pointer } = this.outputs;
    const total = (this.partialNotch[wheel] * units > 0 ? this.partialNotch[wheel] : 0) + units;
    const notches = (total / C.NOTCH) | 0;
    this.partialNotch[wheel] = total - notches * C.NOTCH;
    if (notches !== 0) pointer.write(C.EV_REL, classic, notches);
    pointer.write(C.EV_REL, fine, units);
  }
}

function distanceAfter({ speed, rampMs }: Mover, elapsed: number): number {
  return elapsed >= rampMs ? speed * (elapsed - rampMs / 2) : (speed * elapsed * elapsed) / (2 * rampMs);
}

export function whole(distance: number): number {
  return (distance + Math.sign(distance) * ROUNDING) | 0;
}
