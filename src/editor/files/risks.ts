// What a change must be confirmed for: losing the means to undo it, and new commands.
import type { Catalog } from '../../config/catalog.js';
import { SCRIPTS_FOLDER } from '../../config/language/scripts.js';
import { scriptsIn } from '../../config/script-uses.js';
import { actionsWithin, allBindings, forLayout, type Action, type Profile } from '../../engine/core/profile.js';
import { BTN_LEFT, KEY_ENTER } from '../../keys/codes.js';
import type { KnownDevice } from '../view/devices.js';

const VITAL: [number, string][] = [
  [BTN_LEFT, 'the left click'],
  [KEY_ENTER, 'Enter'],
];

/** Such as "the left click from USB Mouse". Each app and layout is judged alone. */
export function lossBetween(before: KnownDevice[], after: KnownDevice[]): string | undefined {
  for (const now of after) {
    const then = before.find(({ id }) => id === now.id) ?? { ...now, config: undefined };
    const files = [...(then.config?.files ?? []), ...(now.config?.files ?? [])];
    for (const [code, words] of VITAL) {
      const isLost = files.some((file) => {
        const [had, has] = [then, now].map((device) => sourcesOf(code, device, profileFor(device, file)));
        return had.includes(code) ? !has.includes(code) : had.length > 0 && has.length === 0;
      });
      if (isLost) return `${words} from ${now.name}`;
    }
  }
  return undefined;
}

/** Where the file is missing, the one without an app applies. */
function profileFor({ config }: KnownDevice, file: { name: string; layout: number }): Profile | undefined {
  return (
    config?.profiles.find((each) => each.file === file.name) ??
    (config && forLayout(config.profilesFor(null), file.layout))
  );
}

/** The controls that give `code` when they are pressed alone. */
function sourcesOf(code: number, { controls }: KnownDevice, profile: Profile | undefined): number[] {
  const native = [...controls.byName.values()].includes(code) ? [code] : [];
  if (profile === undefined) return native;
  const bare = profile.bindings.filter(
    ({ controls, modifiers, chained }) =>
      controls.length === 1 && modifiers.length === 0 && !(chained && profile.settings.chainOnly),
  );
  const swallowsAll = profile.everyEvent?.swallows === true;
  const isTaken = profile.settings.grab && (swallowsAll || bare.some(({ controls }) => controls[0] === code));
  const bound = swallowsAll ? [] : bare.filter(({ action }) => givesOnTap(action, code));
  return [...(isTaken ? [] : native), ...bound.map(({ controls }) => controls[0])];
}

function givesOnTap(action: Action, code: number): boolean {
  if (action.type === 'tapHold') return givesOnTap(action.tap, code);
  if (action.type === 'taps') return givesOnTap(action.actions[0], code);
  return action.type === 'keys' && action.codes.length === 1 && action.codes[0] === code;
}

/** The commands and scripts that `after` would run and `before` would not. Included files count. */
export function newCommands(before: Catalog, after: Catalog): string[] {
  const known = commandsIn(before);
  return [...commandsIn(after)].filter((command) => !known.has(command));
}

function commandsIn({ configs }: Catalog): Set<string> {
  const profiles = configs.flatMap((config) => config.profiles);
  const actions = profiles.flatMap(allBindings).flatMap(({ action }) => [...actionsWithin(action)]);
  return new Set([
    ...actions.flatMap((action) => (action.type === 'run' ? [...action.onPress, ...action.onRelease] : [])),
    ...profiles.flatMap(scriptsIn).map(({ script }) => `${SCRIPTS_FOLDER}/${script.name}`),
  ]);
}
