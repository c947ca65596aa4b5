import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

interface TextProps {
  label: string;
  value: string;
  placeholder?: string;
  onCommit: (text: string) => void;
}

/** It reports on Enter and on leaving, so that half a command is never saved. */
export function TextInput({ label, value, placeholder, onCommit }: TextProps): JSX.Element {
  const [typed, setTyped] = useState(value);
  useLayoutEffect(() => setTyped(value), [value]);
  const shared = {
    'aria-label': label,
    value: typed,
    placeholder,
    spellcheck: false,
    onInput: (event: Event) => setTyped((event.target as HTMLInputElement).value),
    onChange: (event: Event) => onCommit((event.target as HTMLInputElement).value),
  };
  return value.includes('\n') ? (
    <textarea rows={4} {...shared} />
  ) : (
    <input type="text" autocomplete="off" {...shared} />
  );
}

interface SwitchProps {
  label: string;
  isOn: boolean;
  disabled?: boolean;
  onChange: (isOn: boolean) => void;
}

export function Switch({ label, isOn, disabled, onChange }: SwitchProps): JSX.Element {
  return (
    <button
      type="button"
      class="switch"
      role="switch"
      aria-label={label}
      title={label}
      aria-checked={isOn}
      disabled={disabled}
      onClick={() => onChange(!isOn)}
    />
  );
}

interface SelectProps {
  label: string;
  value: string;
  options: [value: string, text: string][];
  onChange: (value: string) => void;
}

export function Select({ label, value, options, onChange }: SelectProps): JSX.Element {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
      {options.map(([each, text]) => (
        <option key={each} value={each}>
          {text}
        </option>
      ))}
    </select>
  );
}
