// PAD_* triggers name a place. On one pad they become the controls that it reports there.
import { isPadPlace } from '../../keys/codes.js';
import { allBindings, type Binding, type Profile } from './profile.js';

type Places = ReadonlyMap<number, number>;

/** Two lines of one file that bind the same button, by its place and by its raw name. */
export interface Clash {
  placed: Binding;
  raw: Binding;
}

export function placedProfile(profile: Profile, places: Places): Profile {
  if (places.size === 0) return profile;
  const { settings } = profile;
  return {
    ...profile,
    settings: {
      ...settings,
      customModifiers: placed(settings.customModifiers, places),
      sticks: settings.sticks.map((stick) => ({ ...stick, activation: placed(stick.activation, places) })),
      gyro: { ...settings.gyro, activation: placed(settings.gyro.activation, places) },
    },
    bindings: placedBindings(profile.bindings, places),
    layers: profile.layers.map((layer) => ({ ...layer, bindings: placedBindings(layer.bindings, places) })),
  };
}

export function clashesIn(profile: Profile, places: Places): Clash[] {
  const clashes: Clash[] = [];
  if (!allBindings(profile).some((binding) => placeCount(binding) > 0)) return clashes;
  for (const { bindings } of [profile, ...profile.layers]) placedBindings(bindings, places, clashes);
  return clashes;
}

/** Of two that come to the same trigger, the one from the upper file wins, and within a file the raw one. */
function placedBindings(bindings: readonly Binding[], places: Places, clashes: Clash[] = []): Binding[] {
  const winners = new Map<string, Binding>();
  for (const binding of bindings) {
    const trigger = [binding.controls, binding.modifiers].map((codes) => placed(codes, places).sort());
    const key = JSON.stringify([binding.chained, trigger]);
    const rival = winners.get(key);
    if (rival?.file !== binding.file) {
      winners.set(key, binding);
      continue;
    }
    const [raw, other] = [binding, rival].sort((a, b) => placeCount(a) - placeCount(b));
    winners.set(key, raw);
    clashes.push({ placed: other, raw });
  }
  return [...winners.values()].map((binding) => ({
    ...binding,
    controls: placed(binding.controls, places),
    modifiers: placed(binding.modifiers, places),
  }));
}

function placed(controls: readonly number[], places: Places): number[] {
  return controls.map((control) => places.get(control) ?? control);
}

function placeCount({ controls, modifiers }: Binding): number {
  return [...controls, ...modifiers].filter(isPadPlace).length;
}
