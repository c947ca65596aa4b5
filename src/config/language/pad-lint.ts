// Warnings about axes and pad outputs that are valid but cannot do what they seem to.
import type { AxisJoin, AxisName } from '../../engine/core/axis-join.js';
import { clashesIn, type Clash } from '../../engine/core/placed-profile.js';
import { allBindings, outputsOf, type Profile } from '../../engine/core/profile.js';
import { spanOf } from '../../engine/emit/axis-span.js';
import { isGamepadButton, LSTICK_UP, RSTICK_UP } from '../../keys/codes.js';
import { axisControl, padLayout, type PadLayout } from '../../keys/pads/pad-layout.js';
import { XBOX_PAD } from '../../keys/pads/xbox-pad.js';
import { axisLabel, isSameAxis } from './axes.js';
import { inputName, triggerName } from './controls.js';
import { STICK_NAMES } from './settings.js';

type Warning = [message: string, cure: string];

const XBOX = padLayout(XBOX_PAD, false);
/** The left and the top button are left out, since their codes differ even between common pads. */
const USUAL_PLACES = new Map(
  [...XBOX.places].filter(([place]) => !['PAD_WEST', 'PAD_NORTH'].includes(inputName(place))),
);

/** For the lines of `file`, which is the profile's own or one that it includes. */
export function lintPads(file: string, profile: Profile, warn: (line: number, ...warning: Warning) => void): void {
  for (const clash of clashesIn(profile, USUAL_PLACES)) {
    if (clash.placed.file === file)
      warn(clash.placed.line, `on most pads, ${describeClash(clash)}`, `Remove line ${clash.raw.line} or this one.`);
  }
  for (const join of profile.axes) {
    const warning = join.file === file ? lintJoin(join, profile) : undefined;
    if (warning !== undefined) warn(join.line, ...warning);
  }
  if (profile.settings.outputPad === 0) return;
  for (const binding of allBindings(profile).filter((each) => each.file === file)) {
    for (const code of outputsOf(binding.action).filter((each) => isGamepadButton(each) && !isOnXbox(each)))
      warn(binding.line, ...notOnXbox(inputName(code)));
  }
}

/** Which raw name is which place depends on the pad, so some clashes show only on a pad that is connected. */
export function unusualClashes(profile: Profile, places: PadLayout['places']): Clash[] {
  const usual = clashesIn(profile, USUAL_PLACES);
  return clashesIn(profile, places).filter(({ placed }) => !usual.some((clash) => clash.placed === placed));
}

export function describeClash({ placed, raw }: Clash): string {
  return `${triggerName(placed)} is also bound as ${triggerName(raw)} on line ${raw.line}, which wins`;
}

function lintJoin(join: AxisJoin, { axes, settings }: Profile): Warning | undefined {
  const { from, to } = join;
  const source = axisLabel(from);
  const isUnchanged = to.length === 1 && !join.invert && join.deadzone === 0 && join.curve === 1;
  if (isUnchanged && isSameAxis(from, to[0]) && settings.outputPad === 0)
    return [
      `${source} is joined to itself, which is a loop that changes nothing`,
      `Give ${source} another target, or add invert, deadzone or curve.`,
    ];

  for (const target of to) {
    if (settings.outputPad > 0 && spanOf(target, XBOX_PAD, XBOX) === undefined) return notOnXbox(axisLabel(target));
    const rival = axes.find(
      (other) => (other.file !== join.file || other.line < join.line) && other.to.some((each) => overlap(each, target)),
    );
    if (rival !== undefined)
      return [
        `${axisLabel(target)} has two sources: ${source}, and ${axisLabel(rival.from)} on line ${rival.line}${rival.file === join.file ? '' : ` of ${rival.file}`}`,
        `Their movements add up. If you do not want that, give ${source} another target.`,
      ];
  }

  const side =
    from.type === 'absolute' || from.code < LSTICK_UP || from.code >= RSTICK_UP + 4
      ? -1
      : Number(from.code >= RSTICK_UP);
  const { mode, sensitivity } = settings.sticks.at(side) ?? {};
  if (side >= 0 && (mode === 'bind' || mode === 'disabled' || sensitivity !== 0))
    return [
      `${source} does not get here, because the stick is set to "${mode}"`,
      `Set ${STICK_NAMES[side]} = "cursor" and ${STICK_NAMES[side]}_SENSITIVITY = 0, which leaves it with no job.`,
    ];
  return undefined;
}

/** A stick's axis includes its two directions. */
function overlap(a: AxisName, b: AxisName): boolean {
  const [whole, half] = a.type === 'stick' ? [a, b] : [b, a];
  return isSameAxis(a, b) || (whole.type === 'stick' && half.type === 'half' && (half.code & ~1) === whole.code);
}

function isOnXbox(code: number): boolean {
  return XBOX_PAD.keys.includes(code) || XBOX.places.has(code) || axisControl(XBOX, code) !== undefined;
}

function notOnXbox(name: string): Warning {
  return [
    `the Xbox 360 pad of OUTPUT_PAD has no ${name}, so nothing is sent`,
    `Replace ${name} with a PAD_ button or a stick.`,
  ];
}
