import { actionsWithin, type Binding, type Profile } from '../../core/profile.js';

/** What stays live during a pause: the bindings that end it, and those that reach a layer with one. */
export function pausedProfile(profile: Profile): Profile {
  const waysOut = new Set<string>();
  const isLive = (binding: Binding): boolean =>
    [...actionsWithin(binding.action)].some(
      (action) =>
        (action.type === 'control' && action.command === 'pause') ||
        (action.type === 'layer' && waysOut.has(action.name)),
    );
  for (let known = -1; known !== waysOut.size;) {
    known = waysOut.size;
    for (const layer of profile.layers) if (layer.bindings.some(isLive)) waysOut.add(layer.name);
  }

  const { settings } = profile;
  return {
    ...profile,
    settings: {
      ...settings,
      // A bind stick with nothing bound passes through.
      sticks: settings.sticks.map((stick) => ({
        ...stick,
        mode: stick.mode === 'bind' ? 'bind' : 'cursor',
        sensitivity: 0,
        activation: [],
      })),
      gyro: { mode: 'off', sensitivity: 0, activation: [] },
      customModifiers: [],
      debounce: 0,
      outputPad: 0,
    },
    everyEvent: null,
    axes: [],
    bindings: profile.bindings.filter(isLive),
    layers: profile.layers.map((layer) => ({
      name: layer.name,
      opaque: false,
      bindings: layer.bindings.filter(isLive),
    })),
  };
}
