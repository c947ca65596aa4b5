// Learns a pad's row from a person who works each control in turn.
import type { InputEvent } from '../../engine/core/sink.js';
import * as C from '../../keys/codes.js';
import type { AxisRange, DeviceInfo, PadSource } from '../../keys/device.js';
import { centre } from '../../keys/pads/pad-layout.js';
import { axisSource, guidOf, keySource, Ranks, STICK_FIELDS } from '../../keys/pads/pad-row.js';

const QUESTIONS: [field: string, request: string][] = [
  ['a', 'Press the bottom face button (A, Cross)'],
  ['b', 'Press the right face button'],
  ['x', 'Press the left face button'],
  ['y', 'Press the top face button'],
  ['leftx', 'Push the left stick to the right'],
  ['lefty', 'Push the left stick down'],
  ['rightx', 'Push the right stick to the right'],
  ['righty', 'Push the right stick down'],
  ['dpup', 'Press up on the d-pad'],
  ['dpdown', 'Press down on the d-pad'],
  ['dpleft', 'Press left on the d-pad'],
  ['dpright', 'Press right on the d-pad'],
  ['leftshoulder', 'Press the left shoulder button (L1)'],
  ['rightshoulder', 'Press the right shoulder button (R1)'],
  ['lefttrigger', 'Pull the left trigger (L2)'],
  ['righttrigger', 'Pull the right trigger (R2)'],
  ['leftstick', 'Click the left stick'],
  ['rightstick', 'Click the right stick'],
  ['back', 'Press Select (Back, Share, minus)'],
  ['start', 'Press Start (Menu, Options, plus)'],
  ['guide', 'Press the home button'],
  ...[1, 2, 3, 4].map((number): [string, string] => [`paddle${number}`, `Press paddle ${number}`]),
];

/** Shares of an axis's whole range. */
const MOVED = 0.35;
const AT_REST = 0.2;

export class PadSurvey {
  private step = 0;
  private readonly ranks: Ranks;
  private readonly fields = new Map<string, string>();
  private readonly values: Map<number, number>;
  private rests = new Map<number, number>();
  private readonly keysDown = new Set<number>();
  /** What has been worked since the question was put: the first key, and each axis's farthest step from its rest. */
  private key: number | undefined;
  private readonly reaches = new Map<AxisRange, number>();

  constructor(private readonly pad: DeviceInfo) {
    this.ranks = new Ranks(pad);
    this.values = new Map(pad.absolute.map(({ code, value }) => [code, value]));
  }

  /** Undefined once all are answered. */
  get question(): string | undefined {
    return QUESTIONS.at(this.step)?.[1];
  }

  get row(): string {
    const name = this.pad.name.replace(/[,\p{C}]/gu, ' ').trim();
    const fields = [...this.fields].map(([field, source]) => `${field}:${source},`).sort();
    return `${guidOf(this.pad)},${name},${fields.join('')}platform:Linux,`;
  }

  /** Returns what became of the question, once a control has been worked and let go. */
  take({ type, code, value }: InputEvent): string | undefined {
    if (type === C.EV_ABS) this.values.set(code, value);
    if (type === C.EV_KEY && value === 0) this.keysDown.delete(code);
    if (type === C.EV_KEY && value === 1) {
      this.keysDown.add(code);
      this.key ??= code;
    }
    if (type !== C.EV_SYN || this.question === undefined) return undefined;

    let isAtRest = this.keysDown.size === 0;
    // Beyond the hats lie pressure sensors and gyros, which never rest.
    for (const axis of this.pad.absolute.filter(({ code }) => code <= C.ABS_HAT3Y && this.rests.has(code))) {
      const reach = ((this.values.get(axis.code) ?? 0) - (this.rests.get(axis.code) ?? 0)) / (axis.max - axis.min);
      if (Math.abs(reach) > Math.max(MOVED, Math.abs(this.reaches.get(axis) ?? 0))) this.reaches.set(axis, reach);
      if (Math.abs(reach) > AT_REST) isAtRest = false;
    }
    if (!isAtRest || (this.key === undefined && this.reaches.size === 0)) return undefined;
    const verdict = this.judge();
    this.key = undefined;
    this.reaches.clear();
    return verdict;
  }

  private judge(): string {
    const [field] = QUESTIONS[this.step];
    // Only now is the pad sure to have reported its axes.
    if (this.step === 0) this.rests = new Map(this.values);
    const key = this.key === undefined ? undefined : keySource(this.key);
    if (key !== undefined && this.ranks.textOf(key) === this.fields.get('a')) {
      this.step++;
      return 'skipped';
    }
    const isStick = STICK_FIELDS.includes(field);
    const axis = this.farthestAxis(isStick);
    const source = isStick ? axis : field.endsWith('trigger') ? (axis ?? key) : (key ?? axis);
    if (source === undefined) return 'that is no stick; try again';
    const text = this.ranks.textOf(source);
    if ([...this.fields.values()].some((taken) => taken.replace('~', '') === text.replace('~', '')))
      return 'that one is taken; try again';
    this.fields.set(field, text);
    this.step++;
    return text;
  }

  private farthestAxis(isStick: boolean): PadSource | undefined {
    const [axis, reach] = [...this.reaches].sort(([, a], [, b]) => Math.abs(b) - Math.abs(a)).at(0) ?? [];
    if (axis === undefined || reach === undefined) return undefined;
    if (isStick && !this.ranks.axes.includes(axis.code)) return undefined;
    const isCentred = Math.abs((this.rests.get(axis.code) ?? 0) - centre(axis)) < (axis.max - axis.min) * AT_REST;
    return isCentred && !isStick ? axisSource(axis.code, Math.sign(reach)) : axisSource(axis.code, 0, reach < 0);
  }
}
