// A stick, moving over its deadzone and its curve.
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { NOTCH } from '../../../keys/codes.js';
import { stickMode } from '../../drawing/scene.js';
import { bareTrigger, bindingFor } from '../../model/bindings.js';
import type { NamedField } from '../../model/protocol.js';
import type { Value } from '../../model/values.js';
import { settingEdit, tryEdit } from '../state/changes.js';
import { live, liveKey } from '../state/live.js';
import { select, type Place } from '../state/place.js';
import { ask, complain, session } from '../state/session.js';
import { Select } from '../widgets/inputs.js';

const FULL_TILT = 128;
/** At a sensitivity of 1. */
const PIXELS_A_SECOND = 13_000;
const USUAL_SENSITIVITY = 8;
const MODES: [string, string][] = [
  ['', 'Stay a stick'],
  ['cursor', 'Move the pointer'],
  ['scroll', 'Scroll'],
  ['bind', 'Act as four buttons'],
  ['disabled', 'Do nothing'],
];
const SLIDERS = {
  DEADZONE: {
    title: 'Deadzone',
    help: 'A tilt this small is ignored. Raise it if the stick drifts.',
    min: 0,
    max: FULL_TILT,
    step: 1,
  },
  CURVE: { title: 'Curve', help: 'Above 1, small tilts are slower, for fine aim.', min: 0.2, max: 4, step: 0.1 },
  // The setting is a time, so the slider counts it below zero to have faster on the right.
  SENSITIVITY: { title: 'Speed', help: 'How fast it goes at full tilt.', min: -40, max: -1, step: 0.5 },
};
type Slider = keyof typeof SLIDERS;

export function StickPanel({ place, stick }: { place: Place; stick: string }): JSX.Element {
  const { file, layer } = place;
  const { language, words } = session.value;
  const [dragged, setDragged] = useState<Partial<Record<Slider, number>>>({});
  useEffect(() => setDragged({}), [file.hash]);
  const mode = stickMode(file, stick);
  const moves = mode === 'cursor' || mode === 'scroll';
  const specOf = (slider: Slider): NamedField | undefined =>
    language.settings.find(({ name }) => name === `${stick}_${slider}`);
  const valueOf = (slider: Slider): number =>
    dragged[slider] ?? Number(file.settings[`${stick}_${slider}`]?.value ?? specOf(slider)?.default);
  const set = (label: string, settings: Record<string, Value>): void =>
    tryEdit(
      place,
      label,
      Object.entries(settings).map(([name, value]) => settingEdit(file, name, value)),
    );

  function changeMode(wanted: string): void {
    const sensitivity = `${stick}_SENSITIVITY`;
    const label = `Set the job of the ${words.label(stick).toLowerCase()}`;
    if (wanted === '') return set(label, { [stick]: 'cursor', [sensitivity]: 0 });
    const needsSpeed = (wanted === 'cursor' || wanted === 'scroll') && !(valueOf('SENSITIVITY') > 0);
    set(label, { [stick]: wanted, ...(needsSpeed && { [sensitivity]: USUAL_SENSITIVITY }) });
  }

  const sliders: Slider[] = moves ? ['DEADZONE', 'CURVE', 'SENSITIVITY'] : mode === 'bind' ? ['DEADZONE'] : [];
  return (
    <fieldset disabled={!file.isReadable}>
      <legend>What it does</legend>
      <Select label="What the stick does" value={mode} options={MODES} onChange={changeMode} />
      <Plots
        device={place.device.id}
        stick={stick}
        deadzone={sliders.length > 0 ? valueOf('DEADZONE') / FULL_TILT : 0}
        curve={moves ? valueOf('CURVE') : undefined}
      />
      {sliders.map((slider) => {
        const { title, help, ...range } = SLIDERS[slider];
        return (
          <div key={slider} class="slider">
            <span class="field-name">{title}</span>
            <span>{reading(slider, valueOf(slider), mode)}</span>
            <input
              type="range"
              aria-label={title}
              aria-valuetext={reading(slider, valueOf(slider), mode)}
              {...range}
              value={range.max < 0 ? -valueOf(slider) : valueOf(slider)}
              onInput={({ currentTarget }) => setDragged({ [slider]: Math.abs(currentTarget.valueAsNumber) })}
              onChange={({ currentTarget }) =>
                set(`Set the ${title.toLowerCase()}`, { [`${stick}_${slider}`]: Math.abs(currentTarget.valueAsNumber) })
              }
            />
            <p class="help">{help}</p>
          </div>
        );
      })}
      {mode === 'bind' &&
        ['UP', 'LEFT', 'DOWN', 'RIGHT'].map((way) => {
          const trigger = bareTrigger(`${stick}_${way}`);
          return (
            <button key={way} type="button" class="picked" onClick={() => select({ trigger })}>
              {words.triggerLabel(trigger)}
              <span class="link">{bindingFor(file, layer, trigger)?.caption.text ?? 'Bind'}</span>
            </button>
          );
        })}
    </fieldset>
  );
}

function reading(slider: Slider, value: number, mode: string): string {
  if (slider === 'DEADZONE') return `${Math.round((100 * value) / FULL_TILT)}%`;
  if (slider === 'CURVE') return String(value);
  const pixels = PIXELS_A_SECOND / value;
  return mode === 'scroll'
    ? `${(pixels / NOTCH).toFixed(1)} notches a second`
    : `${Math.round(pixels)} pixels a second`;
}

interface PlotProps {
  device: string;
  stick: string;
  /** A share of full tilt. */
  deadzone: number;
  curve: number | undefined;
}

function Plots({ device, stick, deadzone, curve }: PlotProps): JSX.Element {
  const { x = 0, y = 0 } = live.use().tilts.get(liveKey(device, stick)) ?? {};
  const isDemo = session.value.view.situation.mode === 'demo';
  const tilt = Math.min(Math.hypot(x, y), 1);
  const dot = tilt > deadzone ? 'dot past' : 'dot';
  const speedAt = (at: number): number => (at <= deadzone ? 0 : ((at - deadzone) / (1 - deadzone)) ** (curve ?? 1));
  const points = Array.from({ length: 51 }, (_, step) => `${step * 2},${100 - 100 * speedAt(step / 50)}`);

  function drag(event: PointerEvent): void {
    const { left, top, width } = (event.currentTarget as Element).getBoundingClientRect();
    const share = (offset: number): number => (event.type === 'pointerleave' ? 0 : (offset / width - 0.5) * 2.2);
    ask('simulate', { device, stick, x: share(event.clientX - left), y: share(event.clientY - top) }).catch(complain);
  }

  return (
    <div class="plots">
      <figure>
        <svg
          viewBox="-55 -55 110 110"
          role="img"
          aria-label="The stick over its deadzone"
          {...(isDemo && { onPointerMove: drag, onPointerLeave: drag })}
        >
          <circle class="area" r="50" />
          <path class="axis" d="M-50 0H50M0-50V50" />
          <circle class="zone" r={50 * deadzone} />
          <circle
            class={dot}
            cx={(50 * x) / Math.max(Math.hypot(x, y), 1)}
            cy={(50 * y) / Math.max(Math.hypot(x, y), 1)}
            r="4"
          />
        </svg>
        <figcaption>{isDemo && tilt === 0 ? 'Point here to tilt it' : `Tilt ${Math.round(tilt * 100)}%`}</figcaption>
      </figure>
      {curve !== undefined && (
        <figure>
          <svg viewBox="-5 -5 110 110" role="img" aria-label="The speed at each tilt">
            <rect class="area" width="100" height="100" rx="3" />
            <rect class="zone" width={100 * deadzone} height="100" />
            <polyline class="curve" points={points.join(' ')} />
            <circle class={dot} cx={100 * tilt} cy={100 - 100 * speedAt(tilt)} r="4" />
          </svg>
          <figcaption>Speed {Math.round(100 * speedAt(tilt))}%</figcaption>
        </figure>
      )}
    </div>
  );
}
