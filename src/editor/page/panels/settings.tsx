import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Edit, NamedField } from '../../model/protocol.js';
import { fieldOf, isValueTable, keyFor, type Value } from '../../model/values.js';
import { sentenceCase } from '../../model/words.js';
import { isComplete, type Draft } from '../forms/drafts.js';
import { FieldEditor } from '../forms/fields.js';
import { messageOf } from '../state/api.js';
import { edit, settingEdit } from '../state/changes.js';
import type { Place } from '../state/place.js';
import { session } from '../state/session.js';
import { IconButton } from '../widgets/icon.js';
import { Select } from '../widgets/inputs.js';

/** By their names. A setting that fits none is general. */
const GROUPS: [string, RegExp][] = [
  ['Sticks and pads', /STICK|AXIS$|STADIA|GYRO|PAD/],
  ['Movement keys', /^(CURSOR|SCROLL)_/],
  ['Chatter filter', /^DEBOUNCE/],
  ['Typing text', /XKB|UNICODE|COMPOSE/],
];

function titleOf(name: string): string {
  return sentenceCase(name.replace(/^LSTICK/, 'left stick').replace(/^RSTICK/, 'right stick'));
}

export function Settings({ place }: { place: Place }): JSX.Element {
  const { file } = place;
  const { settings, deviceMatch, windowMatch } = session.value.language;
  const groupOf = ({ name }: NamedField): string => GROUPS.find(([, pattern]) => pattern.test(name))?.[0] ?? 'General';
  const matchKeys = file.app !== null ? windowMatch : file.layout === 0 ? deviceMatch : [];

  const setting = (spec: NamedField): JSX.Element => {
    const stated = Object.hasOwn(file.settings, spec.name) ? file.settings[spec.name] : undefined;
    const isOwn = stated?.file === file.name;
    return (
      <Row
        key={spec.name}
        place={place}
        spec={stated && !isOwn ? { ...spec, default: stated.value, help: `${spec.help} Set in ${stated.file}.` } : spec}
        value={isOwn ? stated.value : undefined}
        editFor={(value) => settingEdit(file, spec.name, value)}
      />
    );
  };
  const matchEdit = (name: string, value: Value | undefined): Edit => {
    if (value !== undefined) return { op: 'set', path: ['match', name], value };
    // An empty [match] is warned of.
    return { op: 'remove', path: Object.keys(file.match).length > 1 ? ['match', name] : ['match'] };
  };

  return (
    <fieldset class="settings" disabled={!file.isReadable} aria-label="Settings">
      {['General', ...GROUPS.map(([title]) => title)].map((title, index) => (
        <details key={title} open={index === 0}>
          <summary>{title}</summary>
          {settings.filter((spec) => groupOf(spec) === title).map(setting)}
        </details>
      ))}
      <Axes place={place} />
      {matchKeys.length > 0 && (
        <details>
          <summary>Which {file.app === null ? 'devices' : 'windows'} this file is for</summary>
          <p class="help">With none of these, the name of the file decides. * stands for any text.</p>
          {matchKeys.map((spec) => (
            <Row
              key={spec.name}
              place={place}
              spec={spec}
              value={file.match[spec.name]}
              editFor={(value) => matchEdit(spec.name, value)}
            />
          ))}
        </details>
      )}
    </fieldset>
  );
}

function Axes({ place }: { place: Place }): JSX.Element {
  const { axes } = place.file;
  const { names, field } = session.value.language.axes;
  const [added, setAdded] = useState('');
  const free = names.filter((name) => keyFor(axes, name) === undefined);
  const row = (name: string): JSX.Element => {
    const written = fieldOf(axes, name);
    const editFor = (value: Value | undefined): Edit => {
      const path = ['axes', name];
      const isShort = isValueTable(value) && Object.keys(value).join() === 'to' && !isValueTable(written);
      return value === undefined ? { op: 'remove', path } : { op: 'set', path, value: isShort ? value.to : value };
    };
    const value = written === undefined || isValueTable(written) ? written : { to: written };
    return <Row key={name} place={place} spec={{ name, field }} value={value} editFor={editFor} />;
  };
  return (
    <details>
      <summary>Axes that drive other axes</summary>
      {[...Object.keys(axes), ...(free.includes(added) ? [added] : [])].map(row)}
      <div class="setting">
        <p class="help">Join a stick, a trigger, a pedal or a mouse’s motion to an axis of a pad.</p>
        <Select
          label="Add an axis"
          value=""
          options={[['', 'Add an axis…'], ...free.map((name): [string, string] => [name, name])]}
          onChange={setAdded}
        />
      </div>
    </details>
  );
}

interface RowProps {
  place: Place;
  spec: NamedField;
  value: Value | undefined;
  editFor: (value: Value | undefined) => Edit;
}

function Row({ place, spec, value, editFor }: RowProps): JSX.Element {
  const [draft, setDraft] = useState<{ value: Draft | undefined; refusal?: string }>();
  const title = titleOf(spec.name);

  async function change(wanted: Draft | undefined): Promise<void> {
    if (wanted === undefined && value === undefined) return setDraft(undefined);
    setDraft({ value: wanted });
    if (wanted !== undefined && !isComplete(wanted)) return;
    const refusal = await edit(place, `${wanted === undefined ? 'Reset' : 'Set'} ${spec.name}`, [
      editFor(wanted),
    ]).catch(messageOf);
    setDraft(refusal ? { value: wanted, refusal } : undefined);
  }

  return (
    <div class="setting">
      <div>
        <strong>{title}</strong> <code>{spec.name}</code>
        <p class="help">{spec.help}</p>
        {draft?.refusal && (
          <p class="notice error" role="alert">
            Not saved. {draft.refusal}
          </p>
        )}
      </div>
      <div class="value">
        <FieldEditor
          field={spec.field}
          label={title}
          value={draft ? draft.value : value}
          fallback={spec.default}
          onChange={(wanted) => void change(wanted)}
        />
      </div>
      <IconButton
        icon="undo"
        label={`Reset ${title}`}
        disabled={value === undefined && !draft}
        onClick={() => void change(undefined)}
      />
    </div>
  );
}
