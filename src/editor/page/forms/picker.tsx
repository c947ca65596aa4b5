// Picks an input or an output: by pressing it, by clicking it, or by searching for it.
import type { JSX } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import type { Scene } from '../../drawing/scene.js';
import { MODIFIERS, sidesOf, withoutSide } from '../../model/bindings.js';
import type { Control, DeviceView } from '../../model/protocol.js';
import { currentPlace } from '../state/place.js';
import { session } from '../state/session.js';
import { DeviceDrawing } from '../widgets/device-drawing.js';
import { Dialog } from '../widgets/dialog.js';
import { Icon } from '../widgets/icon.js';
import { Keys } from '../widgets/keys.js';
import { useNextPress } from './listening.js';
import { search, shortcuts, type Result } from './search.js';

const OUTPUT_GROUPS = ['Keyboard', 'Shortcuts', 'Mouse', 'Media', 'Pad'];
const THRESHOLD = /^ABS_\w+\s*[<>]\s*-?[\d.]+%?$/i;

interface Props {
  title: string;
  of: 'inputs' | 'outputs';
  /** Modifiers come first. `device` is set if they were pressed. */
  onPick: (names: string[], device?: string) => void;
  onClose: () => void;
}

export function Picker({ title, of, onPick, onClose }: Props): JSX.Element {
  const { words } = session.value;
  const device = currentPlace()?.device as DeviceView;
  const [query, setQuery] = useState('');
  const [modifiers, setModifiers] = useState<string[]>([]);
  const [isListening, setListening] = useState(false);
  const isOutput = of === 'outputs';
  const offered = words.controls.filter((control) =>
    isOutput ? control.isOutput : !device.sticks.includes(control.name),
  );

  const pick = (names: string[], from?: string): void => {
    onClose();
    onPick(names, from);
  };
  const pickWithModifiers = (names: string[]): void => pick([...new Set([...modifiers, ...names])]);
  const held = useNextPress(
    isListening,
    (name) => offered.some((control) => control.name === name),
    (names, from) =>
      pick(
        names.map((name, index) => (index < names.length - 1 ? asModifier(name) : name)),
        from,
      ),
  );
  const toggle = (name: string): void =>
    setModifiers(modifiers.includes(name) ? modifiers.filter((each) => each !== name) : [...modifiers, name]);
  // A drawn Ctrl stays down for the next click, as it would under a finger.
  const click = (names: string[]): void => {
    const [name] = names;
    if (isOutput && names.length === 1 && withoutSide(name) !== name) toggle(name.replace(/^left/, ''));
    else pickWithModifiers(names);
  };

  let results: Result[];
  if (isOutput) results = search(query, offered, shortcuts(words));
  else if (THRESHOLD.test(query.trim())) results = [{ names: [query.replaceAll(' ', '').toUpperCase()] }];
  else
    results = search(
      query,
      offered.map((control) => ({ ...control, group: device.controls.includes(control.name) ? 'keyboard' : 'other' })),
    );

  return (
    <Dialog title={title} isWide onClose={onClose}>
      <SearchBox
        query={query}
        hint={
          isOutput
            ? 'Type a key or a shortcut: “esc”, “ctrl+c”, “volume”, “close tab”'
            : 'Type the name of a key or button'
        }
        results={query.trim() === '' || isListening ? undefined : results}
        onQuery={setQuery}
        onFocus={() => setListening(false)}
        onPick={pickWithModifiers}
      >
        <button type="button" class={isListening ? 'primary' : ''} onClick={() => setListening(!isListening)}>
          <Icon name="press" />
          {isListening ? 'Stop listening' : 'Pick by pressing'}
        </button>
      </SearchBox>
      {isListening && (
        <div class="listening" role="status">
          <strong>{held.length > 0 ? <Keys names={held} /> : 'Press the key or button now.'}</strong>
          <p>It still does its usual job: Ctrl+W would close this tab. Click the search box to type such a shortcut.</p>
        </div>
      )}
      {!isListening && query.trim() === '' && (
        <Choices
          isOutput={isOutput}
          offered={offered}
          device={device}
          held={modifiers}
          onPick={click}
          onNothing={() => pick([])}
        >
          <div class="row holding" role="group" aria-label="Hold with it">
            <span class="muted">Hold with it</span>
            {MODIFIERS.map((name) => (
              <button
                key={name}
                type="button"
                class="chip"
                aria-pressed={modifiers.includes(name)}
                onClick={() => toggle(name)}
              >
                {words.label(name)}
              </button>
            ))}
            {modifiers.length > 0 && (
              <>
                <span role="status">Now click the key that goes with it, or</span>
                <button type="button" class="primary" onClick={() => pick(modifiers)}>
                  Use {modifiers.map((name) => words.label(name)).join('+')} alone
                </button>
              </>
            )}
          </div>
        </Choices>
      )}
    </Dialog>
  );
}

/** Right Alt may be AltGr, which is another key altogether. */
function asModifier(name: string): string {
  return name === 'rightalt' ? name : withoutSide(name);
}

interface SearchProps {
  query: string;
  hint: string;
  results: Result[] | undefined;
  onQuery: (query: string) => void;
  onFocus: () => void;
  onPick: (names: string[]) => void;
  children: JSX.Element;
}

function SearchBox({ query, hint, results, onQuery, onFocus, onPick, children }: SearchProps): JSX.Element {
  const id = useId();
  const [at, setAt] = useState(0);
  const hasResults = results !== undefined && results.length > 0;

  function onKeyDown(event: KeyboardEvent): void {
    if (!hasResults || !['ArrowDown', 'ArrowUp', 'Enter'].includes(event.key)) return;
    event.preventDefault();
    if (event.key === 'Enter') return onPick(results[at].names);
    const next = (at + results.length + (event.key === 'ArrowDown' ? 1 : -1)) % results.length;
    setAt(next);
    document.getElementById(`${id}-${next}`)?.scrollIntoView({ block: 'nearest' });
  }

  return (
    <>
      <div class="search">
        <Icon name="search" />
        <input
          type="text"
          role="combobox"
          aria-label="Search"
          aria-expanded={hasResults}
          aria-controls={hasResults ? id : undefined}
          aria-activedescendant={hasResults ? `${id}-${at}` : undefined}
          autocomplete="off"
          spellcheck={false}
          placeholder={hint}
          value={query}
          onInput={(event) => {
            setAt(0);
            onQuery(event.currentTarget.value);
          }}
          onKeyDown={onKeyDown}
          onFocus={onFocus}
        />
        {children}
      </div>
      {results?.length === 0 && (
        <p class="listening" role="status">
          No key has that name.
        </p>
      )}
      {hasResults && (
        <ul id={id} class="results" role="listbox" aria-label="Results">
          {results.map(({ names, title }, index) => (
            <li
              key={index}
              id={`${id}-${index}`}
              role="option"
              aria-selected={index === at}
              onClick={() => onPick(names)}
            >
              <Keys names={names} />
              <span>{title}</span>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}

interface ChoicesProps {
  isOutput: boolean;
  offered: Control[];
  device: DeviceView;
  held: string[];
  onPick: (names: string[]) => void;
  onNothing: () => void;
  children: JSX.Element;
}

function Choices({ isOutput, offered, device, held, onPick, onNothing, children }: ChoicesProps): JSX.Element {
  const { words } = session.value;
  const [group, setGroup] = useState(OUTPUT_GROUPS[0]);
  const scene = useMemo((): Scene => {
    const plain = { isIso: device.isIso, marks: new Map(), sticks: new Map(), faces: device.faces, words };
    return isOutput
      ? { ...plain, shape: 'keyboard', controls: offered.map(({ name }) => name) }
      : { ...plain, shape: device.shape, controls: device.controls };
  }, []);
  const listed: Result[] =
    group === 'Shortcuts'
      ? shortcuts(words)
      : offered
          .filter((control) => control.group === group.toLowerCase())
          .map(({ name, label }) => ({ title: label, names: [name] }));

  return (
    <>
      {isOutput && (
        <div class="row spread">
          <div class="segments" role="group" aria-label="Kind of output">
            {OUTPUT_GROUPS.map((name) => (
              <button key={name} type="button" aria-pressed={name === group} onClick={() => setGroup(name)}>
                {name}
              </button>
            ))}
          </div>
          <button type="button" class="quiet muted" onClick={onNothing}>
            Send nothing
          </button>
        </div>
      )}
      <div class="choices">
        {group === OUTPUT_GROUPS[0] ? (
          <DeviceDrawing
            label="Keys to pick from"
            scene={scene}
            selected={held.map((name) => sidesOf(name)[0])}
            onPick={(name) => onPick([name])}
          />
        ) : (
          <div class="tiles">
            {listed.map(({ title, names }) => (
              <button key={title} type="button" onClick={() => onPick(names)}>
                {title}
                {names.length > 1 && <Keys names={names} />}
              </button>
            ))}
          </div>
        )}
      </div>
      {children}
    </>
  );
}
