// A form for any value, built from the kind of field that the parser's tables give it.
import type { JSX } from 'preact';
import type { ActionSpec, Field, NamedField } from '../../model/protocol.js';
import { TomlWriter } from '../../model/values.js';
import { sentenceCase } from '../../model/words.js';
import { currentPlace } from '../state/place.js';
import { ask, complain, session } from '../state/session.js';
import { Icon, IconButton } from '../widgets/icon.js';
import { Select, Switch, TextInput } from '../widgets/inputs.js';
import {
  asTable,
  blank,
  blankAction,
  draftField,
  isComplete,
  isDraftTable,
  LABEL,
  numberOrText,
  simplest,
  specOf,
  withField,
  type Draft,
} from './drafts.js';
import { InputsField, OutputField } from './key-fields.js';

/** For a newcomer, the common ones first. Any other action is listed after them by its own name. */
const TITLES: Record<string, string | undefined> = {
  keys: 'Send a key or shortcut',
  text: 'Type text',
  run: 'Run a command',
  macro: 'Play a macro',
  tap: 'Tap for one thing, hold for another',
  taps: 'Count the taps',
  layer: 'Hold a layer',
  toggle: 'Switch a layer on or off',
  push: 'Switch a layer on',
  pop: 'Switch a layer off',
  layout: 'Switch the layout',
  oneshot: 'Apply to the next key',
  latch: 'Hold until pressed again',
  caps_word: 'Type one word in capitals',
  all: 'Do several things at once',
  move: 'Move the pointer or scroll',
  pointer: 'Scroll or slow the pointer while held',
  axis: 'Tilt a stick or pull a trigger',
  script: 'Call a script',
  control: 'Pause, reload or stop remaki',
};
const LABEL_FIELD: NamedField = { name: LABEL, field: { kind: 'text' }, help: 'Your own words for it in the drawing.' };

interface Props<Kind extends Field['kind'] = Field['kind']> {
  field: Field & { kind: Kind };
  label: string;
  /** Undefined for an optional field that is left out. */
  value: Draft | undefined;
  /** What applies while it is left out. */
  fallback?: Draft;
  onChange: (value: Draft | undefined) => void;
}

const textOf = (value: Draft | undefined): string =>
  typeof value === 'object' || value === undefined ? '' : String(value);

export function FieldEditor(props: Props): JSX.Element {
  const { field, label, value, fallback, onChange } = props;
  const placeholder = textOf(fallback) || (field.kind === 'number' && field.isTime ? 'Milliseconds' : '');
  switch (field.kind) {
    case 'action':
      return <ActionEditor label={label} value={value ?? null} onChange={onChange} />;
    case 'keys':
      return field.of === 'outputs' ? <OutputField {...props} /> : <InputsField {...props} value={value ?? fallback} />;
    case 'boolean':
      return (
        <Switch
          label={label}
          isOn={
            textOf(value ?? fallback)
              .trim()
              .toLowerCase() === 'true'
          }
          onChange={onChange}
        />
      );
    case 'choice':
      return <ChoiceField {...props} choices={field.choices} />;
    case 'layer':
      return <LayerField {...props} />;
    case 'list':
      return <ListField {...props} field={field} />;
    case 'either':
      return <EitherField {...props} field={field} />;
    case 'table':
      return <TableField {...props} field={field} />;
    case 'toml':
      return <TomlField {...props} />;
    default: {
      const read = (text: string): Draft => (field.kind === 'number' ? numberOrText(text) : text);
      return (
        <TextInput
          label={label}
          value={textOf(value)}
          placeholder={placeholder}
          onCommit={(text) => onChange(text === '' ? undefined : read(text))}
        />
      );
    }
  }
}

function ChoiceField({ label, value, fallback, choices, onChange }: Props & { choices: string[] }): JSX.Element {
  const written = textOf(value).trim();
  const chosen = choices.find((choice) => choice.toLowerCase() === written.toLowerCase()) ?? written;
  const unset = value === null ? 'Choose…' : fallback === undefined ? 'Default' : `Default (${textOf(fallback)})`;
  const options = [...new Set([...choices, chosen])]
    .filter(Boolean)
    .map((choice): [string, string] => [choice, /^(PAD|ABS|REL|.STICK)/.test(choice) ? choice : sentenceCase(choice)]);
  return (
    <Select
      label={label}
      value={chosen}
      options={[['', unset], ...options]}
      onChange={(choice) => onChange(choice || undefined)}
    />
  );
}

/** A layer that is not there yet is made when the binding is saved. */
function LayerField({ label, value, onChange }: Props): JSX.Element {
  const layers = currentPlace()?.file.layers ?? [];
  return (
    <>
      <TextInput
        label={label}
        value={textOf(value)}
        placeholder="The name of a layer, new or old"
        onCommit={(text) => onChange(text.trim() || undefined)}
      />
      <div class="row">
        {layers.map(({ name }) => (
          <button
            key={name}
            type="button"
            class="chip"
            aria-pressed={name === textOf(value).toLowerCase()}
            onClick={() => onChange(name)}
          >
            {name}
          </button>
        ))}
      </div>
    </>
  );
}

function TomlField({ label, value, onChange }: Props): JSX.Element {
  const commit = (text: string): void => {
    if (text.trim() === '') onChange(undefined);
    else ask('parse', { text }).then((reply) => onChange(reply.value), complain);
  };
  const text = value !== undefined && isComplete(value) ? new TomlWriter().value(value) : '';
  return <TextInput label={label} value={text} placeholder="A TOML value" onCommit={commit} />;
}

function TableField({ field, label, value, onChange }: Props<'table'>): JSX.Element {
  const table = isDraftTable(value) ? value : {};
  return (
    <div class="table">
      {field.fields.map(({ name, field: each }) => (
        <div key={name} class={`field ${each.kind}`}>
          <span class="field-name">{sentenceCase(name)}</span>
          <FieldEditor
            field={each}
            label={`${label}: ${name}`}
            value={draftField(table, name)}
            onChange={(changed) => onChange(withField(table, name, changed))}
          />
        </div>
      ))}
    </div>
  );
}

function ListField({ field, label, value, fallback, onChange }: Props<'list'>): JSX.Element {
  const { item, takesOne } = field;
  const items: (Draft | undefined)[] = Array.isArray(value) ? value : [value];
  const set = (wanted: (Draft | undefined)[]): void => {
    const kept = wanted.filter((each) => each !== undefined);
    onChange(kept.length === 0 ? undefined : takesOne && kept.length === 1 && !Array.isArray(value) ? kept[0] : kept);
  };
  if (takesOne && items.length <= 1)
    return (
      <div class="with-button">
        <FieldEditor
          field={item}
          label={label}
          value={items[0]}
          fallback={fallback}
          onChange={(changed) => set([changed])}
        />
        {items[0] !== undefined && items[0] !== null && (
          <IconButton icon="plus" label={`Add to ${label}`} onClick={() => set([...items, null])} />
        )}
      </div>
    );

  return (
    <>
      <ol class="steps">
        {items.map((each, index) => (
          <li key={index}>
            <div class="step">
              <FieldEditor
                field={item}
                label={`${label} ${index + 1}`}
                value={each}
                onChange={(changed) => set(items.with(index, changed ?? null))}
              />
            </div>
            <IconButton
              icon="up"
              label={`Move ${label} ${index + 1} up`}
              disabled={index === 0}
              onClick={() => set(items.toSpliced(index - 1, 2, each, items[index - 1]))}
            />
            <IconButton
              icon="close"
              label={`Remove ${label} ${index + 1}`}
              onClick={() => set(items.toSpliced(index, 1))}
            />
          </li>
        ))}
      </ol>
      <div class="row">
        <button type="button" class="chip" onClick={() => set([...items, blank(item)])}>
          <Icon name="plus" />
          Add a step
        </button>
        {item.kind === 'either' && item.options.some(({ kind }) => kind === 'number') && (
          <button type="button" class="chip" onClick={() => set([...items, 100])}>
            <Icon name="plus" />
            Add a pause
          </button>
        )}
      </div>
    </>
  );
}

/** An action or a pause, or else a number or one of a few words. */
function EitherField(props: Props<'either'>): JSX.Element {
  const { field, label, value, onChange } = props;
  const action = field.options.find(({ kind }) => kind === 'action');
  const number = field.options.find(({ kind }) => kind === 'number');
  if (action !== undefined) {
    // In a macro, a lone digit in quotes would be a pause.
    const asStep = (step: Draft | undefined): void =>
      onChange(typeof step === 'string' && /^\d+$/.test(step) ? [step] : step);
    if (number === undefined || !/^[\d.]+\s*(m?s|sec|m|min|h)?$/.test(textOf(value)))
      return <FieldEditor {...props} field={action} onChange={asStep} />;
    return (
      <div class="with-button">
        <span>Wait</span>
        <FieldEditor {...props} field={number} label={`${label}: pause`} />
        <span class="muted">ms</span>
      </div>
    );
  }
  if (number === undefined || field.options.some(({ kind }) => kind !== 'number' && kind !== 'choice'))
    return <TomlField {...props} />;
  return (
    <>
      <FieldEditor {...props} field={number} fallback={props.fallback ?? 'A number'} />
      <div class="row">
        {field.options
          .flatMap((option) => (option.kind === 'choice' ? option.choices : []))
          .map((choice) => (
            <button
              key={choice}
              type="button"
              class="chip"
              aria-pressed={choice === value}
              onClick={() => onChange(choice)}
            >
              {sentenceCase(choice)}
            </button>
          ))}
      </div>
    </>
  );
}

interface ActionProps {
  label: string;
  value: Draft;
  /** For a whole binding: what the control does unbound, to start a tap from. */
  self?: Draft;
  onChange: (value: Draft) => void;
}

export function ActionEditor({ label, value, self, onChange }: ActionProps): JSX.Element {
  const { actions } = session.value.language;
  const names = actions.map(({ name }) => name);
  const isWhole = self !== undefined;
  const table = asTable(value);
  const spec = specOf(table);
  if (spec === undefined)
    return (
      <TomlField
        field={{ kind: 'toml' }}
        label={label}
        value={value}
        onChange={(changed) => onChange(changed ?? null)}
      />
    );

  const changeKind = (name: string): void => {
    const keys = isDraftTable(value) ? (draftField(table, 'keys') ?? draftField(table, 'tap')) : value;
    const blankOne = blankAction(
      actions.find((action) => action.name === name) as ActionSpec,
      keys ?? (name === 'tap' ? (self ?? null) : null),
    );
    onChange(simplest(blankOne));
  };
  const row = ({ name, field, isRequired, help }: NamedField, isNamed = true): JSX.Element => {
    const written = draftField(table, name);
    // A label such as "Copy" is about the keys that it was written for.
    const base = name === 'keys' ? withField(table, LABEL, undefined) : table;
    const set = (changed: Draft | undefined): void =>
      onChange(simplest(withField(base, name, changed ?? (isRequired || changed === null ? null : undefined))));
    const title = sentenceCase(name);
    const isLeftOut = field.kind === 'action' && written === undefined;
    return (
      <div key={name} class={`field ${field.kind}`}>
        {isNamed && <span class="field-name">{title}</span>}
        {isLeftOut ? (
          <IconButton icon="plus" label={`Add ${title}`} onClick={() => set(null)} />
        ) : (
          <FieldEditor field={field} label={isNamed || isWhole ? title : label} value={written} onChange={set} />
        )}
        {field.kind === 'action' && !isRequired && !isLeftOut && (
          <IconButton icon="close" label={`Remove ${title}`} onClick={() => set(undefined)} />
        )}
        {help && <p class="help">{help}</p>}
      </div>
    );
  };
  const required = spec.fields.filter(({ isRequired }) => isRequired);
  const hasLabel = draftField(table, LABEL) !== undefined;
  const optional = [
    ...spec.fields.filter(({ isRequired }) => !isRequired),
    ...(isWhole && !hasLabel ? [LABEL_FIELD] : []),
  ];
  const stated = optional.filter(({ name }) => draftField(table, name) !== undefined).length;

  return (
    <div class="action">
      <Select
        label={`${label}: kind of action`}
        value={spec.name}
        options={[...new Set([...Object.keys(TITLES), ...names])]
          .filter((name) => names.includes(name))
          .map((name) => [name, TITLES[name] ?? sentenceCase(name)])}
        onChange={changeKind}
      />
      {isWhole && spec.name !== 'keys' && <p class="help">{spec.help}</p>}
      {required.map((field) => row(field, required.length > 1))}
      {hasLabel && row(LABEL_FIELD)}
      {optional.length > 0 && (
        <details>
          <summary>More options{stated > 0 && ` (${stated} set)`}</summary>
          {optional.map((field) => row(field))}
        </details>
      )}
    </div>
  );
}
