import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { session } from '../state/session.js';
import { Icon } from '../widgets/icon.js';
import { Keys } from '../widgets/keys.js';
import { namesIn, type Draft } from './drafts.js';
import { Picker } from './picker.js';

interface Props {
  label: string;
  value: Draft | undefined;
  onChange: (value: Draft | undefined) => void;
}

/** In an output, "ctrl" is the left one. */
const plainModifier = (name: string): string => name.replace(/^left(?=ctrl|shift|alt|meta)/, '');

export function OutputField({ label, value, onChange }: Props): JSX.Element {
  const [isPicking, setPicking] = useState(false);
  const names = namesIn(value).map(plainModifier);
  const isChosen = value !== null && value !== undefined;
  return (
    <>
      <button type="button" class={isChosen ? 'picked' : 'picked empty'} onClick={() => setPicking(true)}>
        <span class="unseen">{label}: </span>
        {!isChosen ? 'Choose a key or shortcut…' : names.length === 0 ? 'Nothing' : <Keys names={names} />}
        {isChosen && <span class="link">Change</span>}
      </button>
      {isPicking && (
        <Picker
          title="Choose what to send"
          of="outputs"
          onPick={(picked) => onChange(picked.length === 0 ? [] : picked.map(plainModifier).join('+'))}
          onClose={() => setPicking(false)}
        />
      )}
    </>
  );
}

export function InputsField({ label, value, onChange }: Props): JSX.Element {
  const [isPicking, setPicking] = useState(false);
  const { words } = session.value;
  const names = namesIn(value);
  // Some lists take a bare number for a key code.
  const set = (wanted: string[]): void =>
    onChange([...new Set(wanted)].map((name) => name.replace(/^\d$/, 'KEY_$&')).join('-'));
  return (
    <div class="row">
      {names.map((name) => (
        <button
          key={name}
          type="button"
          class="chip"
          aria-label={`Remove ${words.label(name)}`}
          onClick={() => set(names.filter((other) => other !== name))}
        >
          {words.label(name)}
          <Icon name="close" />
        </button>
      ))}
      <button type="button" class="chip" aria-label={`Add a key to ${label}`} onClick={() => setPicking(true)}>
        <Icon name="plus" />
        Add a key
      </button>
      {isPicking && (
        <Picker
          title={label}
          of="inputs"
          onPick={(picked) => set([...names, ...picked])}
          onClose={() => setPicking(false)}
        />
      )}
    </div>
  );
}
