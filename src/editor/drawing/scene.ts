// What is to be drawn, and what comes of it.
import { bindingsIn, isBare, isOwn, problemsOf, sidesOf, worstOf, type Vocabulary } from '../model/bindings.js';
import type { Caption, DeviceView, FileView, Shape } from '../model/protocol.js';
import type { SvgNode } from './svg.js';

export interface Mark {
  caption?: Caption;
  tone?: 'own' | 'inherited' | 'off';
  problem?: 'error' | 'warning';
  isInChord?: boolean;
}

export interface Scene {
  shape: Shape;
  isIso: boolean;
  controls: string[];
  marks: Map<string, Mark>;
  /** The job of each stick, in words. */
  sticks: Map<string, string>;
  faces: DeviceView['faces'];
  words: Vocabulary;
}

/** One control, or a stick. */
export interface Part {
  name: string;
  /** Where the arrow keys find it. */
  x: number;
  y: number;
  /** Its key cap or card. */
  nodes: SvgNode[];
  /** Where it is on the device, if that is elsewhere. */
  spot?: SvgNode[];
}

export interface Drawing {
  width: number;
  height: number;
  backdrop: SvgNode[];
  parts: Part[];
}

const STICK_JOBS: Record<string, string> = {
  cursor: 'Moves the pointer',
  scroll: 'Scrolls',
  bind: 'Four buttons',
  disabled: 'Does nothing',
};

export function sceneOf(device: DeviceView, file: FileView, layer: string | null, words: Vocabulary): Scene {
  const marks = new Map<string, Mark>();
  const mark = (name: string, more: Mark): void =>
    sidesOf(name).forEach((side) => marks.set(side, { ...marks.get(side), ...more }));
  for (const binding of bindingsIn(file, layer)) {
    const { trigger, caption, isOff } = binding;
    if (trigger === null) continue;
    const [name] = trigger.controls;
    const problem = worstOf(problemsOf(binding, file));
    if (problem) mark(name, { problem });
    if (!isBare(trigger))
      for (const each of isOff ? [] : [...trigger.controls, ...trigger.modifiers]) mark(each, { isInChord: true });
    else if ((marks.get(name)?.tone ?? 'off') === 'off')
      mark(name, {
        caption,
        tone: isOff
          ? 'off'
          : isOwn(binding, file, layer) || (binding.file === '' && layer === null)
            ? 'own'
            : 'inherited',
      });
  }
  const { shape, isIso, controls, faces } = device;
  const sticks = new Map(device.sticks.map((stick) => [stick, stickJob(file, stick)]));
  return { shape, isIso, controls, marks, sticks, faces, words };
}

function stickJob(file: FileView, stick: string): string {
  const isJoined = Object.keys(file.axes).some((axis) => axis.trim().toUpperCase().startsWith(stick));
  return isJoined ? 'Drives another axis' : (STICK_JOBS[stickMode(file, stick)] ?? '');
}

/** Empty for a stick that passes unchanged, as one without a speed does. */
export function stickMode({ settings }: FileView, stick: string): string {
  const stated = settings[stick]?.value;
  const mode = typeof stated === 'string' ? stated.trim().toLowerCase() : stick === 'LSTICK' ? 'cursor' : 'scroll';
  if (!Object.hasOwn(STICK_JOBS, mode)) return '';
  const moves = mode === 'cursor' || mode === 'scroll';
  return moves && !(Number(settings[`${stick}_SENSITIVITY`]?.value) > 0) ? '' : mode;
}

export function partClass({ marks, sticks }: Scene, name: string): string {
  const { tone = sticks.get(name) ? 'own' : 'plain', problem } = marks.get(name) ?? {};
  return `part ${tone}${problem ? ` problem ${problem}` : ''}`;
}
