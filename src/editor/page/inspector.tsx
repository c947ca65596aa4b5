import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fileLabel, triggerId, triggerText } from '../model/bindings.js';
import { BindingPanel } from './panels/binding-panel.js';
import { AddApp } from './panels/dialogs.js';
import { StickPanel } from './panels/stick-panel.js';
import { following } from './state/follow.js';
import { go, select, type Place } from './state/place.js';
import { session } from './state/session.js';
import { Icon, IconButton } from './widgets/icon.js';
import { Select, Switch } from './widgets/inputs.js';

const ID = 'inspector';

/** For the keyboard, which would otherwise have the whole page to cross. Escape leads back. */
export function focusInspector(): void {
  setTimeout(() => document.getElementById(ID)?.focus());
}

export function Inspector({ place }: { place: Place }): JSX.Element {
  const { words } = session.value;
  const { device, file, layer, target } = place;
  const leave = (event: KeyboardEvent): void => {
    if (event.key === 'Escape' && !(event.target as Element).closest('dialog'))
      document.querySelector<SVGElement>('main .drawing [tabindex="0"]')?.focus();
  };
  if (target === null)
    return (
      <aside class="inspector idle" aria-label="Selected control">
        <Welcome />
      </aside>
    );

  const name = 'stick' in target ? target.stick : triggerText(target.trigger);
  const key = [device.id, file.name, layer, 'stick' in target ? name : triggerId(target.trigger)].join();
  return (
    <aside id={ID} class="inspector" aria-label="Selected control" tabindex={-1} onKeyDown={leave}>
      <div>
        <header>
          <div>
            <h2>{'stick' in target ? words.label(name) : words.triggerLabel(target.trigger)}</h2>
            <p class="help">
              <code>{name}</code>
              {layer !== null && ` in the layer ${layer}`}
            </p>
          </div>
          <IconButton icon="close" label="Deselect" onClick={() => select(null)} />
        </header>
        <Where place={place} />
      </div>
      <div>
        {'stick' in target ? (
          <StickPanel key={key} place={place} stick={target.stick} />
        ) : (
          <BindingPanel key={key} place={place} trigger={target.trigger} />
        )}
      </div>
    </aside>
  );
}

function Where({ place }: { place: Place }): JSX.Element {
  const { device, file, layer } = place;
  const [isAdding, setAdding] = useState(false);
  const options = device.files.map((each): [string, string] => [each.name, fileLabel(each)]);
  return (
    <fieldset>
      <legend>You are editing</legend>
      <div class="with-button">
        <Select
          label="You are editing"
          value={file.name}
          options={options}
          onChange={(name) => go(device.id, name, layer)}
        />
        <button type="button" onClick={() => setAdding(true)}>
          <Icon name="plus" />
          New app…
        </button>
      </div>
      {isAdding && <AddApp place={place} onClose={() => setAdding(false)} />}
    </fieldset>
  );
}

function Welcome(): JSX.Element {
  const { isLive, mode } = session.value.view.situation;
  const { isOn } = following.use();
  return (
    <>
      <span class="halo">
        <Icon name="press" />
      </span>
      <h2>{isLive && isOn ? 'Press a key or button' : 'Click a key or button'}</h2>
      <p>
        {isLive && isOn ? 'Or click it in the drawing. Then' : 'Pick it in the drawing, and then'} choose what it should
        do. Each change is saved at once.
      </p>
      {mode === 'demo' && <p>In this demo, your own keys and side buttons work the simulated keyboard and mouse.</p>}
      {isLive && (
        <label class="row">
          <Switch label="Select what I press" isOn={isOn} onChange={(wanted) => following.set({ isOn: wanted })} />
          Select what I press
        </label>
      )}
    </>
  );
}
