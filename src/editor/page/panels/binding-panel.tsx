// The form of the selected binding. It is saved as soon as it is complete.
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import {
  bindingFor,
  bindingsIn,
  fileLabel,
  isBare,
  isOwn,
  problemsOf,
  sidesOf,
  triggerId,
  triggerText,
} from '../../model/bindings.js';
import type { BindingView, Edit, Field, ProblemView, Trigger } from '../../model/protocol.js';
import { asList, fieldOf, isValueTable, type Value } from '../../model/values.js';
import { isComplete, specOf, type Draft } from '../forms/drafts.js';
import { ActionEditor } from '../forms/fields.js';
import { Picker } from '../forms/picker.js';
import { messageOf } from '../state/api.js';
import { simulatePress } from '../state/browser-keys.js';
import { bindingEdits, edit, tryEdit } from '../state/changes.js';
import { following } from '../state/follow.js';
import { select, type Place } from '../state/place.js';
import { complain, session } from '../state/session.js';
import { Icon } from '../widgets/icon.js';
import { TriggerKeys } from '../widgets/keys.js';
import { BindingSwitch } from './binding-list.js';
import { LastPress } from './live-line.js';
import { Problems } from './problems.js';

interface Props {
  place: Place;
  trigger: Trigger;
}

export function BindingPanel({ place, trigger }: Props): JSX.Element {
  const { words } = session.value;
  const { file, layer, binding } = place;
  const [draft, setDraft] = useState<{ value: Draft; refusal?: string }>();
  const saving = useRef(0);
  const name = words.triggerLabel(trigger);
  const own = binding && isOwn(binding, file, layer) ? binding : undefined;

  // An undo, or a change from outside, wins over what was half made.
  useEffect(() => void (saving.current === 0 && setDraft(undefined)), [JSON.stringify(binding?.value)]);
  useEffect(() => {
    following.set({ isHeld: draft !== undefined });
    return () => following.set({ isHeld: false });
  }, [draft !== undefined]);

  async function change(value: Draft): Promise<void> {
    setDraft({ value });
    if (!isComplete(value)) return;
    const layers = new Set(layersIn(value).filter((wanted) => !file.layers.some((each) => each.name === wanted)));
    const newLayers = [...layers].map((each): Edit => ({ op: 'set', path: ['layers', each], value: {} }));
    saving.current++;
    const refusal = await edit(place, `Bind ${name}`, [...bindingEdits(place, trigger, value), ...newLayers]).catch(
      messageOf,
    );
    saving.current--;
    setDraft((latest) => (latest?.value !== value ? latest : refusal ? { value, refusal } : undefined));
  }

  const [control] = trigger.controls;
  const self = isBare(trigger) && words.control(control).isOutput ? control : null;
  return (
    <>
      <Origin place={place} />
      <Elsewhere place={place} trigger={trigger} />
      {binding && <Problems place={place} problems={problemsOf(binding, file).map(inPlainWords)} />}
      <fieldset disabled={!file.isReadable || own?.isOff === true || binding?.file === ''}>
        <legend>What it does</legend>
        <ActionEditor
          label="Action"
          value={draft ? draft.value : (binding?.value ?? null)}
          self={self}
          onChange={(value) => void change(value)}
        />
      </fieldset>
      <div role="status">
        {draft?.refusal && (
          <p class="notice error">
            <span>
              <strong>Not saved.</strong> {draft.refusal}
            </span>
          </p>
        )}
        {draft && !isComplete(draft.value) && <p class="help">This is saved as soon as you have filled it in.</p>}
      </div>
      {own && file.isReadable && <Upkeep place={place} binding={own} />}
      {session.value.view.situation.mode === 'demo' && <TryIt place={place} trigger={trigger} />}
      {file.isReadable && <Chords place={place} trigger={trigger} />}
    </>
  );
}

/** A warning names controls as a file does, and the rest of the form does not. */
function inPlainWords(problem: ProblemView): ProblemView {
  const { words } = session.value;
  const labelOf = (name: string): string => words.controls.find(({ aliases }) => aliases.includes(name))?.label ?? name;
  const plain = (text: string): string =>
    text.replace(/\b[A-Z]+_\w+(-[A-Z]+_\w+)*/g, (names) => names.split('-').map(labelOf).join(' + '));
  return problem.severity === 'error'
    ? problem
    : { ...problem, message: plain(problem.message), cure: plain(problem.cure) };
}

/** The layers that an action names, wherever they stand in it. */
function layersIn(value: Value | undefined, field: Field = { kind: 'action' }): string[] {
  if (field.kind === 'layer') return typeof value === 'string' ? [value.trim().toLowerCase()] : [];
  if (field.kind === 'list') return asList(value).flatMap((item) => layersIn(item, field.item));
  const fields = isValueTable(value) && field.kind !== 'toml' ? (specOf(value)?.fields ?? []) : [];
  return fields.flatMap((each) => layersIn(fieldOf(value, each.name), each.field));
}

function Origin({ place: { device, file, layer, binding } }: { place: Place }): JSX.Element | null {
  if (binding === undefined) return <p class="help">It has no binding here, so it does what it always does.</p>;
  if (binding.file === '')
    return <p class="help">It goes to the next layout. “Layout switcher” under Settings changes that.</p>;
  if (isOwn(binding, file, layer)) return binding.isOff ? <p class="help">This binding is switched off.</p> : null;
  const source = device.files.find(({ name }) => name === binding.file);
  const from = source?.name === file.name ? 'the base layer' : `“${source ? fileLabel(source) : binding.file}”`;
  return <p class="help">This is inherited from {from}. A change applies only here.</p>;
}

function Elsewhere({ place: { device, file, layer }, trigger }: Props): JSX.Element {
  const others = device.files.flatMap((other) => {
    const binding = other === file ? undefined : bindingFor(other, layer, trigger);
    return binding?.file === other.name && !binding.isOff ? [`In “${fileLabel(other)}”: ${binding.caption.text}`] : [];
  });
  return <>{others.length > 0 && <p class="help">{others.join('. ')}.</p>}</>;
}

function Upkeep({ place, binding }: { place: Place; binding: BindingView }): JSX.Element {
  const [isMoving, setMoving] = useState(false);
  const { path, isOff } = binding;
  const name = session.value.words.bindingLabel(binding);
  const move = (names: string[]): void => {
    const trigger = chordOf(names);
    edit(place, `Move ${name}`, [{ op: 'rename', path, key: triggerText(trigger) }]).then(
      () => select({ trigger }),
      complain,
    );
  };
  return (
    <div class="row">
      <button
        type="button"
        onClick={() => tryEdit(place, `Unbind ${name}`, [{ op: isOff ? 'discard' : 'remove', path }])}
      >
        <Icon name="trash" />
        Remove
      </button>
      <button type="button" disabled={isOff} onClick={() => setMoving(true)}>
        Move to…
      </button>
      <label class="row end">
        {isOff ? 'Off' : 'On'}
        <BindingSwitch place={place} binding={binding} />
      </label>
      {isMoving && (
        <Picker title={`Move the binding of ${name} to…`} of="inputs" onPick={move} onClose={() => setMoving(false)} />
      )}
    </div>
  );
}

export function chordOf(names: string[]): Trigger {
  return { controls: names.slice(-1), modifiers: names.slice(0, -1), chained: false };
}

function TryIt({ place, trigger }: Props): JSX.Element {
  const isDown = useRef(false);
  const set = (down: boolean): void => {
    if (down === isDown.current) return;
    isDown.current = down;
    const names = [...trigger.modifiers, ...trigger.controls].map((name) => sidesOf(name)[0]);
    for (const name of down ? names : names.reverse()) simulatePress(place.device.id, name, down);
  };
  return (
    <>
      <button
        type="button"
        onPointerDown={() => set(true)}
        onPointerUp={() => set(false)}
        onPointerLeave={() => set(false)}
        onKeyDown={({ key }) => (key === 'Enter' || key === ' ') && set(true)}
        onKeyUp={() => set(false)}
      >
        <Icon name="press" />
        Press it on the simulated device
      </button>
      <div class="outcome">
        <LastPress device={place.device} among={trigger.controls.flatMap(sidesOf)} />
      </div>
    </>
  );
}

function Chords({ place: { file, layer }, trigger }: Props): JSX.Element {
  const [adding, setAdding] = useState<'modifiers' | 'controls'>();
  const name = session.value.words.triggerLabel(trigger);
  const related = bindingsIn(file, layer).filter(
    ({ trigger: other }) =>
      other !== null &&
      triggerId(other) !== triggerId(trigger) &&
      [...other.controls, ...other.modifiers].some((each) => trigger.controls.includes(each)),
  );
  const add = (names: string[]): void => {
    const others = names.filter((each) => ![...trigger.controls, ...trigger.modifiers].includes(each));
    if (adding !== undefined)
      select({ trigger: { ...trigger, chained: false, [adding]: [...trigger[adding], ...others] } });
  };
  return (
    <section>
      <h3>With other keys</h3>
      {related.map(({ trigger: other, caption, path }) => (
        <button
          key={path.join()}
          type="button"
          class="picked stacked"
          onClick={() => select({ trigger: other as Trigger })}
        >
          <TriggerKeys trigger={other as Trigger} />
          <span class="muted">→ {caption.text}</span>
        </button>
      ))}
      <div class="row">
        <button type="button" class="chip" onClick={() => setAdding('modifiers')}>
          <Icon name="plus" />
          While another is held
        </button>
        <button type="button" class="chip" onClick={() => setAdding('controls')}>
          <Icon name="plus" />
          Both at once
        </button>
      </div>
      {adding && (
        <Picker
          title={
            adding === 'modifiers' ? `Which key is held before ${name}?` : `Which key goes down together with ${name}?`
          }
          of="inputs"
          onPick={add}
          onClose={() => setAdding(undefined)}
        />
      )}
    </section>
  );
}
