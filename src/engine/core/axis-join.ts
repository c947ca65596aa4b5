// What a line of [axes] compiles to.

export interface AxisName {
  /**
   * `stick` is one axis of a stick, named by its direction up or left. `half` runs from rest to one end: a trigger, or a
   * direction. `absolute` and `relative` are the kernel's own codes.
   */
  type: 'stick' | 'half' | 'absolute' | 'relative';
  code: number;
}

export interface AxisJoin {
  from: AxisName;
  /** Two share the source, split at its centre. */
  to: AxisName[];
  invert: boolean;
  /** A share of the travel. */
  deadzone: number;
  curve: number;
  /** For relative motion: the counts a second that make full tilt. */
  full: number;
  file: string;
  line: number;
}
