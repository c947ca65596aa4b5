/** X is to the right, Y is up out of the pad's face, and Z is towards the player. */
export type Vector = Float64Array;

/** For a field that will hold fractions. V8 takes `0` for a small integer, and throws compiled code away at the first fraction. */
export const ZERO: number = -0;

export function vector(x = 0, y = 0, z = 0): Vector {
  return Float64Array.of(x, y, z);
}

export function length(v: Vector): number {
  return Math.sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

export function distance(a: Vector, b: Vector): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** Moves `v` this share of the way to `target`. */
export function approach(v: Vector, target: Vector, share: number): void {
  for (let axis = 0; axis < 3; axis++) v[axis] += (target[axis] - v[axis]) * share;
}
