// One file's bindings. xremap sends each key through its modmap and then its keymap, and here the two become one step.
import { groupBy } from '../../device-config.js';
import { inTurn, isKeys, isSame, keeping, NOTHING, together, type Action } from '../shared/action.js';
import {
  isIdentity,
  LayerNames,
  triggerId,
  withCombos,
  type Layer,
  type Rule,
  type Settings,
} from '../shared/draft.js';
import { isModifier, MODIFIER_WORDS, satisfies, TYPING_KEYS, type Key } from '../shared/keys.js';
import type { Notes } from '../shared/notes.js';
import { Untranslatable } from '../shared/source.js';
import { actionOf, type Surroundings } from './actions.js';
import { entriesOf, type Block, type Entry } from './blocks.js';
import { listOf, textOf, timeOf, type Value } from './document.js';
import { modmapAction } from './modmap.js';
import { keyNamed } from './names.js';

const MOST_LAYERS = 200;
const USUAL_CHORD_TIMEOUT = 30;
const USUAL_DOUBLE_TAP = 200;

/** The blocks that apply, and what all files of the import share. */
export interface Applying {
  modmap: Block[];
  keymap: Block[];
  experimental: Block[];
  virtualModifiers: ReadonlyMap<Key, Value>;
  delay: number | undefined;
  mode: (name: string) => Action;
  notes: Notes;
}

/** What xremap remembers between keys. Each state but the first is a layer. */
interface State {
  virtual: Key[];
  isMarked: boolean;
  isEscaped?: boolean;
  /** A nested remap, which comes before the keymap. */
  nested?: { name: string; entries: Entry[] };
}

/** An entry with its real modifiers only. */
interface Candidate extends Entry {
  /** Whether it names every virtual modifier that is held. */
  isComplete: boolean;
}

const START: State = { virtual: [], isMarked: false };

export class Tables {
  readonly remap: Rule[];
  readonly layers = new Map<string, Layer>();
  readonly settings: Settings = {};
  private readonly modmap = new Map<Key, Value>();
  private readonly keymap: Entry[];
  private readonly states = new Map<string, State>();
  private readonly names = new LayerNames();

  constructor(private readonly applying: Applying) {
    for (const { modifiers, key, value } of applying.modmap.flatMap(({ entries }) => entries)) {
      if (modifiers.length > 0)
        applying.notes.lose(value.source, 'a modmap takes single keys, and a chord belongs in a keymap');
      else if (!this.modmap.has(key)) this.modmap.set(key, value);
    }
    this.keymap = applying.keymap.flatMap(({ entries }) => entries);
    // A chord that names only sides is exact as it stands.
    const chords = this.keymap.filter(({ modifiers }) => modifiers.some((each) => MODIFIER_WORDS.includes(each)));
    if (chords.length > 0 && chords.every(({ isExact }) => isExact)) this.settings.EXACT_MODIFIERS = true;
    for (const entry of this.keymap.filter(({ isExact }) => isExact))
      if (chords.includes(entry) ? !this.settings.EXACT_MODIFIERS : !entry.modifiers.some(isModifier))
        applying.notes.differAt(entry.value.source, 'this also fires while further modifiers are held');

    const first = groupBy(this.rulesIn(START), ({ keys }) => keys.join());
    this.remap = [...first.values()].flat().filter((rule) => !isIdentity(rule));
    // A map grows while it is walked, so the states that these lead to are reached too.
    for (const [name, state] of this.states) {
      const differing = [...groupBy(this.rulesIn(state), ({ keys }) => keys.join())].filter(
        ([id, rules]) => !isSame(meaning(rules), meaning(first.get(id) ?? [])),
      );
      const rules = differing.flatMap(([id, group]) => covering(group, first.get(id) ?? []));
      this.layers.set(name, { rules: withCombos(rules, this.remap) });
    }
  }

  private layerFor(state: State): string {
    const parts = [state.nested?.name, ...state.virtual, state.isMarked && 'mark', state.isEscaped && 'escape'];
    const name = this.names.of(parts.filter(Boolean).join('_'));
    if (this.states.size >= MOST_LAYERS && !this.states.has(name))
      throw new Untranslatable(`this would take more than ${MOST_LAYERS} layers`);
    if (!this.states.has(name)) this.states.set(name, state);
    return name;
  }

  /** The entries that can fire, in the order in which they count. */
  private entriesIn({ virtual, nested }: State): Candidate[] {
    const { notes, virtualModifiers } = this.applying;
    for (const { modifiers, value } of nested?.entries ?? this.keymap) {
      const stranger = modifiers.find((modifier) => !isModifier(modifier) && !virtualModifiers.has(modifier));
      if (stranger !== undefined) notes.lose(value.source, `${stranger} is not listed under virtual_modifiers`);
    }
    const usable = (entries: Entry[]): Candidate[] =>
      entries
        .filter(({ modifiers }) => modifiers.every((modifier) => isModifier(modifier) || virtual.includes(modifier)))
        .map((entry) => ({
          ...entry,
          modifiers: entry.modifiers.filter(isModifier),
          isComplete: virtual.every((key) => entry.modifiers.includes(key)),
        }));
    if (nested === undefined) return usable(this.keymap);
    const own = usable(nested.entries);
    const isCovered = (entry: Entry): boolean =>
      own.some(({ key, modifiers }) => key === entry.key && modifiers.every((each) => entry.modifiers.includes(each)));
    // The virtual modifier that led here may have gone up since, so an entry need not name it.
    return [...own, ...usable(this.keymap).filter((entry) => !isCovered(entry))]
      .sort((a, b) => Number(b.isComplete) - Number(a.isComplete))
      .map((entry) => ({ ...entry, isComplete: true }));
  }

  private rulesIn(state: State): Rule[] {
    const { notes, virtualModifiers, experimental } = this.applying;
    const entries = groupBy(this.entriesIn(state), ({ key }) => key);
    const doubles = experimental.flatMap((block) => block.entries);
    const keys = new Set([
      ...this.modmap.keys(),
      ...doubles.map(({ key }) => key),
      ...virtualModifiers.keys(),
      ...entries.keys(),
    ]);

    const rules = [...keys].flatMap((key) => {
      const double = doubles.find((entry) => entry.key === key)?.value;
      const { source } = (double ??
        this.modmap.get(key) ??
        virtualModifiers.get(key) ??
        entries.get(key)?.[0].value) as Value;
      return this.rulesOf([key], source, state, entries, (through) =>
        double === undefined ? through(key) : doubleTap(double, key, through),
      );
    });
    const combos = experimental
      .flatMap(({ chords }) => chords)
      .flatMap(({ fields, source }) => {
        const combo = notes.attempt(source, () => {
          const timeout = Math.min(Math.max(timeOf(fields?.get('timeout')) ?? USUAL_CHORD_TIMEOUT, 1), 10_000);
          if ((this.settings.COMBO_TIMEOUT ??= timeout) !== timeout)
            notes.differ('the one COMBO_TIMEOUT of the file applies here too');
          return keysIn(fields?.get('keys'));
        });
        return combo === undefined
          ? []
          : this.rulesOf(combo, source, state, entries, (through) =>
              together(...keysIn(fields?.get('actions')).map(through)),
            );
      });
    return [...rules, ...combos];
  }

  /** A binding for each set of modifiers that the keymap names for what comes out of the modmap. */
  private rulesOf(
    keys: Key[],
    home: Rule['source'],
    state: State,
    entries: ReadonlyMap<Key, Candidate[]>,
    build: (through: (key: Key) => Action) => Action,
  ): Rule[] {
    const { notes, virtualModifiers } = this.applying;
    const sets = new Map<string, string[]>([['/', []]]);
    const rules: Rule[] = [];
    for (const held of sets.values()) {
      let chosen: Entry | undefined;
      const keymap = (key: Key): Action => {
        const candidates = (entries.get(key) ?? []).filter(({ isExact, isComplete }) => isComplete || !isExact);
        for (const { modifiers } of candidates) sets.set(triggerId({ modifiers, keys: [] }), modifiers);
        const entry = firing(candidates, held);
        chosen = entry ?? chosen;
        const action = state.isEscaped
          ? undefined
          : entry && notes.attempt(entry.value.source, () => actionOf(entry.value, this.around(state, entry)));
        const itself = (): Action => keeping(held, virtualModifiers.has(key) ? this.holdVirtual(key, state) : [key]);
        if (entry === undefined || action === undefined) return itself();
        const further = held.filter((each) => !entry.modifiers.some((wanted) => satisfies(each, wanted)));
        const fired = keeping(further, action);
        if (!isModifier(key) && !virtualModifiers.has(key)) return fired;
        notes.differAt(
          entry.value.source,
          'this fires and the modifier is held too, where older versions of xremap ignore it',
        );
        return together(isKeys(fired) ? inTurn([fired]) : fired, itself());
      };
      const through = (key: Key): Action => {
        const value = this.modmap.get(key);
        return value === undefined ? keymap(key) : modmapAction(key, value, keymap, this.around(state), notes);
      };
      const action = notes.attempt(home, () => build(through));
      if (action !== undefined)
        rules.push({ modifiers: held, keys, action, source: chosen?.value.source ?? home, isExact: chosen?.isExact });
    }
    return rules;
  }

  private holdVirtual(key: Key, state: State): Action {
    if (state.virtual.includes(key)) return NOTHING;
    const isUsedWith = ({ modifiers }: Entry): boolean =>
      [key, ...state.virtual].every((each) => modifiers.includes(each));
    const virtual = this.keymap.some(isUsedWith) ? [...state.virtual, key].sort() : [key];
    return { layer: this.layerFor({ virtual, isMarked: state.isMarked }) };
  }

  private around(state: State, entry?: Entry): Surroundings {
    const { delay, mode, notes } = this.applying;
    return {
      isMarked: state.isMarked,
      delay,
      mode,
      mark: (isSet) => {
        if (isSet && state.virtual.length > 0)
          notes.differ('the mark counts under a virtual modifier once that is pressed again');
        const layer = this.layerFor({ virtual: [], isMarked: true });
        return isSet ? { push: layer } : { pop: layer };
      },
      escape: () => ({ oneshot: { layer: this.layerFor({ ...START, isEscaped: true }) } }),
      nested: (value) => {
        if (entry === undefined) throw new Untranslatable('a nested remap belongs in a keymap');
        return this.sequence(value, entry, state);
      },
    };
  }

  private sequence({ fields, source }: Value, { modifiers, key, isExact, parent }: Entry, state: State): Action {
    const { notes } = this.applying;
    const remap = fields?.get('remap') as Value;
    const option = (name: string): Value | undefined => fields?.get(name) ?? remap.fields?.get(name);
    const timeout = timeOf(option('timeout_millis'));
    const late: Value = option('timeout_key') ?? fields?.get('timeout') ?? { source, text: key };
    const entries = entriesOf(remap, isExact, notes);
    // A letter that starts a sequence must still be typed when another letter follows.
    const typed = timeout !== undefined && modifiers.length === 0 ? [...TYPING_KEYS, 'backspace'] : [];
    for (const other of typed)
      entries.push({
        modifiers: [],
        key: other,
        isExact,
        value: { source, list: [...listOf(late), { source, text: other }] },
      });
    if (timeout !== undefined)
      notes.differ('the timeout key is sent when the time runs out or a character is typed, but not before other keys');
    const name = [parent, ...modifiers, key].filter(Boolean).join('_');
    const layer = this.layerFor({
      virtual: state.virtual,
      isMarked: false,
      nested: { name, entries: entries.map((each) => ({ ...each, parent: name })) },
    });
    if (timeout === undefined) return { oneshot: { layer } };
    return { oneshot: { layer }, timeout: Math.max(timeout, 1), on_timeout: actionOf(late, this.around(state)) };
  }
}

/** xremap takes the first entry that names just the modifiers that are held, or else the first that fits. */
function firing(candidates: Candidate[], held: string[]): Entry | undefined {
  const fitting = candidates.filter(({ modifiers }) =>
    modifiers.every((wanted) => held.some((each) => satisfies(each, wanted))),
  );
  const naming = fitting.filter(({ modifiers }) => modifiers.length === held.length);
  return (
    naming.find(({ isComplete }) => isComplete) ?? fitting.find((entry) => !entry.isExact || naming.includes(entry))
  );
}

const meaning = (rules: Rule[]): unknown =>
  rules.filter((rule) => !isIdentity(rule)).map(({ modifiers, action }) => [modifiers, action]);

/** A key that is bound to itself need only be written where it hides a binding below. */
function covering(group: Rule[], below: Rule[]): Rule[] {
  const changes = group.filter((rule) => !isIdentity(rule));
  const ids = new Set(changes.map(triggerId));
  return below.every((rule) => isIdentity(rule) || ids.has(triggerId(rule))) ? changes : group;
}

const keysIn = (value: Value | undefined): Key[] => listOf(value).map((each) => keyNamed(textOf(each)));

function doubleTap({ fields }: Value, key: Key, through: (key: Key) => Action): Action {
  const double = fields?.get('double');
  if (double === undefined) throw new Untranslatable('of experimental_map, only double taps and chords carry over');
  return {
    taps: [through(key), together(...keysIn(double).map(through))],
    timeout: timeOf(fields?.get('timeout')) || USUAL_DOUBLE_TAP,
  };
}
