// Where a pad's sticks stand against their deadzones.
import { padLayout, tilt } from '../../keys/pads/pad-layout.js';
import { emptyProfile } from '../../config/link.js';
import { FULL_TILT } from '../../engine/decode/stick.js';
import type { Settings } from '../../engine/core/profile.js';
import type { DeviceInfo } from '../../keys/device.js';

/** Cells from the centre to full tilt. A terminal's are about twice as high as wide. */
const REACH_X = 8;
const REACH_Y = 4;
const PICTURE_WIDTH = 38;

export interface StickReading {
  name: string;
  /** -1 to 1; right and down are positive. */
  x: number;
  y: number;
  /** In the steps of the setting, where 128 is full tilt. */
  deadzone?: number;
}

/** An axis that has not reported yet is at rest, as the engine has it. */
export function readSticks(info: DeviceInfo, settings: Settings, axes: ReadonlyMap<number, number>): StickReading[] {
  return padLayout(info, settings.forcesZStick).sticks.map((stick) => {
    const [x, y] = [stick.x, stick.y].map((axis) =>
      axes.has(axis.code) ? tilt(axis, axes.get(axis.code) as number) : 0,
    );
    return {
      name: stick.side === 0 ? 'LSTICK' : 'RSTICK',
      x: x * stick.signX,
      y: y * stick.signY,
      deadzone: settings.sticks[stick.side].deadzone,
    };
  });
}

/** An output has no deadzone: that is the game's business. */
export function readOutputSticks(info: DeviceInfo, axes: ReadonlyMap<number, number>): StickReading[] {
  return readSticks(info, emptyProfile().settings, axes).map(({ name, x, y }) => ({ name: `output ${name}`, x, y }));
}

export function stickCaption({ name, x, y, deadzone }: StickReading): string {
  const steps = Math.min(Math.hypot(x, y), 1) * FULL_TILT;
  if (deadzone === undefined) return `${name} tilt ${Math.round(steps)}`;
  return `${name} tilt ${Math.round(steps)}, ${steps > deadzone ? 'past' : 'inside'} deadzone ${deadzone}`;
}

/** Side by side: dots for the travel, shading for the deadzone, @ for the stick. */
export function stickPictures(sticks: StickReading[]): string[] {
  const pictures = sticks.map((stick) => [...picture(stick), stickCaption(stick)]);
  return (pictures[0] ?? []).map((_, row) =>
    pictures
      .map((lines) => lines[row].padEnd(PICTURE_WIDTH))
      .join('')
      .trimEnd(),
  );
}

function picture({ x, y, deadzone = -1 }: StickReading): string[] {
  const span = (reach: number): number[] => Array.from({ length: 2 * reach + 1 }, (_, index) => index - reach);
  return span(REACH_Y).map((row) =>
    span(REACH_X)
      .map((column) => {
        if (column === Math.round(x * REACH_X) && row === Math.round(y * REACH_Y)) return '@';
        const radius = Math.hypot(column / REACH_X, row / REACH_Y);
        return radius <= deadzone / FULL_TILT ? '░' : radius <= 1.08 ? '·' : ' ';
      })
      .join(''),
  );
}
