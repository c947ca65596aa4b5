import { isKeys, isOnlyModifiers, isSame, mapLeaves, together, type Action } from '../shared/action.js';
import {
  ANY_KEYBOARD,
  isIdentity,
  lastOfEach,
  rulesOf,
  withCombos,
  type Family,
  type Layer,
  type Rule,
  type Settings,
  type Sheet,
} from '../shared/draft.js';
import { isModifier, isOnMouse, modifierWord, satisfies, type Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import type { SourceFile } from '../shared/source.js';
import { Translator } from './actions.js';
import { LayerPlan } from './layer-plan.js';
import { parseKeyd, type Entry, type KeydConfig, type KeydLayer } from './parse.js';

/** The options that bindings take up. */
const USED_OPTIONS = ['default_layout', 'oneshot_timeout', 'overload_tap_timeout', 'macro_sequence_timeout'];
const UNNEEDED_OPTIONS = ['macro_timeout', 'macro_repeat_timeout', 'disable_modifier_guard'];
const COPILOT_KEY = ['f23', 'leftmeta', 'leftshift'];

export function readKeyd(file: SourceFile, notes: Notes): Family[] {
  const config = parseKeyd(file, notes);
  const plan = new LayerPlan(config, notes);
  const settings = settingsOf(config, plan);
  for (const layer of config.layers.values()) {
    if (layer.isLayout && layer !== plan.main && !plan.layouts.includes(layer))
      notes.skip(`the unused layout ${layer.name}`);
    const isUsable = plan.composites.includes(layer) && plan.hostsOf(layer).length <= 2;
    for (const { source } of layer.parts.length > 0 && !isUsable ? layer.entries.values() : [])
      notes.lose(
        source,
        `[${layer.name}] joins more than two layers that are not modifiers, or one that does not exist`,
      );
  }
  const sheets = plan.layouts.map((layout, number) => ({
    layout: number,
    layoutName: plan.layouts.length > 1 ? layout.name : undefined,
    settings,
    ...tablesOf(plan, layout),
  }));
  return familiesOf(config, sheets, notes);
}

function tablesOf(plan: LayerPlan, layout: KeydLayer): Pick<Sheet, 'remap' | 'layers'> {
  const base = [...new Map([...plan.main.entries, ...layout.entries]).values()];
  const rulesIn = (layer: KeydLayer): Rule[] =>
    translate([...layer.entries.values()], new Translator(plan, layer), hiddenBy(plan, layer));
  const chordLayers = plan.plain.filter((layer) => !plan.isWritten(layer));
  const compositesIn = (hosts: KeydLayer[]): KeydLayer[] =>
    plan.composites.filter((composite) =>
      isSame(
        plan.hostsOf(composite).map(({ name }) => name),
        hosts.map(({ name }) => name),
      ),
    );
  const ofModifiers = compositesIn([]).flatMap(rulesIn);

  const bare = translate(base, new Translator(plan, plan.main), []);
  const remap = lastOfEach([
    ...bare.filter((rule) => !isIdentity(rule) && !isOtherSide(rule)),
    ...chordLayers.flatMap(rulesIn),
    ...ofModifiers,
  ]);

  const layers = new Map<string, Layer>();
  for (const layer of [...plan.plain, ...plan.composites].filter((each) => plan.isWritten(each))) {
    const own = [...rulesIn(layer), ...compositesIn([layer]).flatMap(rulesIn)];
    const below = base.filter(({ keys }) => !layer.entries.has(keys.toSorted().join()));
    // A key that completes a composite layer must turn that on too, and one that a swap uncovers must do its usual job.
    const partners = plan.plain.filter((other) => plan.compositesOf(layer, other).length > 0);
    const completing = below.filter(({ value }) => partners.some(({ name }) => value.includes(name)));
    const rules = [
      ...translate(completing, new Translator(plan, plan.main, layer), []),
      ...uncovered(plan, layer, bare),
      ...own,
    ];
    const outranking = ofModifiers.filter(({ keys }) => rules.some((rule) => isSame(rule.keys, keys)));
    layers.set(plan.nameOf(layer), { rules: withCombos(lastOfEach([...rules, ...outranking]), remap) });
    for (const { source } of layer.parts.length > 0 ? layer.entries.values() : [])
      plan.notes.differAt(source, `[${layer.name}] lasts until the later of its two keys goes up`);
  }
  return { remap, layers };
}

/** keyd sends the left modifier for both keys. It makes no difference to an application, so the right one stays itself. */
function isOtherSide({ keys: [key, ...more], action }: Rule): boolean {
  return more.length === 0 && key !== 'rightalt' && isModifier(key) && isSame(action, [`left${modifierWord(key)}`]);
}

/** The modifiers that a layer holds, and that its own bindings do not get. After a swap they are those of the first layer. */
function hiddenBy(plan: LayerPlan, layer: KeydLayer): Key[] {
  const origin = plan.plain.find(
    (other) => other !== layer && plan.swappedFrom(other).includes(layer) && !plan.isOnlyOneShot(other),
  );
  const holders = layer.parts.length > 0 ? layer.parts.map((part) => plan.layer(part)) : [origin ?? layer];
  return [...new Set(holders.flatMap(({ modifiers }) => modifiers))];
}

/** A swap leaves the first layer on, so the second must cover its bindings. */
function uncovered(plan: LayerPlan, layer: KeydLayer, bare: Rule[]): Rule[] {
  const origins = plan.plain.filter(
    (other) =>
      other !== layer &&
      !plan.lasting.includes(other) &&
      !plan.isOnlyOneShot(other) &&
      plan.swappedFrom(other).includes(layer),
  );
  return origins
    .flatMap(({ entries }) => [...entries].filter(([id, { keys }]) => keys.length === 1 && !layer.entries.has(id)))
    .map(
      ([, { keys, source }]) =>
        bare.find((rule) => isSame(rule.keys, keys)) ?? { modifiers: [], keys, action: keys, source },
    );
}

function translate(entries: Entry[], translator: Translator, hidden: Key[]): Rule[] {
  const { notes } = translator.plan;
  return entries.flatMap(({ keys, value, source }) => {
    const action = notes.attempt(source, () => translator.binding(value));
    if (action === undefined) return [];
    // That key sends all three, and its modifiers always come first.
    if (isSame(keys.toSorted(), COPILOT_KEY)) return [{ modifiers: ['meta', 'shift'], keys: ['f23'], action, source }];
    if (keys.length > 1 && isContext(action))
      notes.differAt(source, 'a chord ends when its first key goes up, where keyd waits for the last');
    if (
      hidden.length === 0 ||
      (isContext(action) && translator.plan.isWritten(translator.home) && translator.home.parts.length === 0)
    )
      return [{ modifiers: [], keys, action, source }];
    const kept = mapLeaves(action, (leaf) => (isContext(leaf) ? together(hidden, leaf) : leaf));
    return [{ modifiers: chordModifiers(hidden, keys, translator), keys, action: kept, source }];
  });
}

function isContext(action: Action): boolean {
  return 'all' in action ? action.all.every(isContext) : isKeys(action) ? isOnlyModifiers(action) : 'layer' in action;
}

/** keyd tells the two Alt keys apart, and no others. A key cannot be its own modifier, so there its twin stands in. */
function chordModifiers(hidden: Key[], [key]: Key[], { plan, home }: Translator): string[] {
  return hidden.flatMap((held) => {
    const modifier = held === 'rightalt' || (held === 'leftalt' && home.parts.length > 0) ? held : modifierWord(held);
    if (!satisfies(key, modifier)) return [modifier];
    return plan.isWritten(home) || modifier === key
      ? []
      : [key.startsWith('left') ? `right${modifier}` : `left${modifier}`];
  });
}

function settingsOf({ globals }: KeydConfig, plan: LayerPlan): Settings {
  const settings: Settings = {};
  for (const { name, value, source } of globals.values()) {
    if (USED_OPTIONS.includes(name)) continue;
    if (UNNEEDED_OPTIONS.includes(name) || value === '0') plan.notes.skip(name);
    else if (name === 'chord_timeout' && plan.time(name) > 0)
      settings.COMBO_TIMEOUT = Math.min(plan.time(name), 10_000);
    else if (name === 'chord_hold_timeout')
      plan.notes.differAt(source, 'a chord fires at once, however briefly it is held');
    else if (name === 'layer_indicator')
      plan.notes.lose(source, 'remaki shows layers in "remaki status", not on the Caps Lock light');
    else plan.notes.lose(source, 'remaki has no such setting');
  }
  return settings;
}

function familiesOf({ ids }: KeydConfig, sheets: Sheet[], notes: Notes): Family[] {
  const listed: Record<string, string[]> = { '': [], '-': [], 'k:': [], 'm:': [] };
  let hasWildcard = ids.length === 0;
  for (const source of ids) {
    const [whole, excluded, prefix = '', id, hash] =
      /^(-)?([km]:)?([\da-f]{4}:[\da-f]{4})(:[\da-f]+)?\s*(?:#.*)?$/i.exec(source.text) ?? [];
    if (/^(k:)?\*\s*(#.*)?$/.test(source.text)) hasWildcard = true;
    else if (whole === undefined) notes.lose(source, 'this is not a device id');
    else listed[excluded ?? prefix.toLowerCase()].push(id.toLowerCase());
    if (hash !== undefined) notes.differAt(source, 'a device is matched by its vendor and product alone');
  }
  const id = [...new Set([...listed[''], ...listed['k:'], ...listed['m:']])];
  const usesMouse = listed['m:'].length > 0 || sheets.flatMap(rulesOf).some(({ keys }) => keys.some(isOnMouse));
  if (!hasWildcard && id.length > 0) {
    const kind =
      listed[''].length > 0
        ? []
        : [...(listed['k:'].length > 0 ? ['keyboard'] : []), ...(listed['m:'].length > 0 ? ['mouse'] : [])];
    if (id.length > 1 && sheets.some(({ layers }) => layers.size > 0))
      notes.differAt(
        ids[0],
        'each device has its own layers, unless you add scope = "all" to the action that turns one on',
      );
    return [{ match: { id, kind }, sheets }];
  }
  const keyboards = { match: { ...ANY_KEYBOARD, not_id: [...new Set(listed['-'])] }, sheets };
  return usesMouse && id.length > 0 ? [keyboards, { label: 'listed', match: { id }, sheets }] : [keyboards];
}
