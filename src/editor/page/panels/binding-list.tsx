// Every binding of the layer as a list, and the controls that the drawing leaves out.
import type { JSX } from 'preact';
import { bareTrigger, bindingsIn, fileLabel, isBare, isOwn, problemsOf, worstOf } from '../../model/bindings.js';
import type { BindingView } from '../../model/protocol.js';
import { deleteFile, tryEdit } from '../state/changes.js';
import { choice, select, type Place } from '../state/place.js';
import { session } from '../state/session.js';
import { Icon } from '../widgets/icon.js';
import { Switch } from '../widgets/inputs.js';
import { TriggerKeys } from '../widgets/keys.js';

export function BindingSwitch({ place, binding }: { place: Place; binding: BindingView }): JSX.Element {
  const name = session.value.words.bindingLabel(binding);
  const flip = (isOn: boolean): void => {
    const op = isOn ? 'on' : 'off';
    tryEdit(place, `Switch ${name} ${op}`, [{ op, path: binding.path }]);
  };
  return (
    <Switch
      label={`Use the binding of ${name}`}
      isOn={!binding.isOff}
      disabled={!place.file.isReadable}
      onChange={flip}
    />
  );
}

export function BindingList({ place, drawn }: { place: Place; drawn: string[] }): JSX.Element {
  const { device, file, layer } = place;
  const { words } = session.value;
  const all = bindingsIn(file, layer);
  const isDrawn = ({ trigger }: BindingView): boolean =>
    trigger !== null && isBare(trigger) && drawn.includes(trigger.controls[0]);
  const others = device.controls.filter((name) => !drawn.includes(name));
  const groups: [string, BindingView[]][] = [
    ['With other keys, or not drawn', all.filter((binding) => !isDrawn(binding))],
    ['Single keys and buttons', all.filter(isDrawn)],
  ];
  return (
    <>
      {all.length === 0 && (
        <p class="empty">Nothing is bound here yet. Press a control on the device, or click it in the drawing.</p>
      )}
      {groups
        .filter(([, bindings]) => bindings.length > 0)
        .map(([title, bindings]) => (
          <section key={title}>
            <h2 class="group">{title}</h2>
            <ul class="bindings">
              {bindings.map((binding) => (
                <Row
                  key={[binding.file, binding.isOff && binding.line, ...binding.path].join()}
                  place={place}
                  binding={binding}
                />
              ))}
            </ul>
          </section>
        ))}
      {others.length > 0 && (
        <details>
          <summary>Controls that are not drawn ({others.length})</summary>
          <div class="row">
            {others.map((name) => (
              <button key={name} type="button" class="chip" onClick={() => select({ trigger: bareTrigger(name) })}>
                {words.label(name)}
              </button>
            ))}
          </div>
        </details>
      )}
      <Deletion place={place} />
    </>
  );
}

function Deletion({ place }: { place: Place }): JSX.Element | null {
  const { file, layer } = place;
  if (layer === null ? file.hash === null : !file.layers.some(({ name, isOwn }) => name === layer && isOwn))
    return null;
  const text = layer === null ? `Delete the file for “${fileLabel(file)}”` : `Delete the layer ${layer}`;
  const remove = (): void =>
    layer === null ? deleteFile(place) : tryEdit(place, text, [{ op: 'remove', path: ['layers', layer] }]);
  return (
    <div class="row">
      <button type="button" class="quiet muted" onClick={remove}>
        <Icon name="trash" />
        {text}
      </button>
    </div>
  );
}

function Row({ place, binding }: { place: Place; binding: BindingView }): JSX.Element {
  const { trigger, caption, path, isOff } = binding;
  const problem = worstOf(problemsOf(binding, place.file));
  const open = (): void => (trigger === null ? choice.set({ tab: 'Text' }) : select({ trigger }));
  return (
    <li class={isOff ? 'off' : ''}>
      <button type="button" class="quiet" aria-current={binding === place.binding} onClick={open}>
        {trigger === null ? <code>{path.at(-1)}</code> : <TriggerKeys trigger={trigger} />}
        <span class="does">
          <span class="muted" aria-hidden="true">
            →
          </span>
          <span class="caption">{caption.text}</span>
          {caption.hold && <span class="tag hold">held: {caption.hold.text}</span>}
          {problem && (
            <span class={`tag ${problem}`}>
              <Icon name="warning" />
              {problem}
            </span>
          )}
        </span>
      </button>
      {isOwn(binding, place.file, place.layer) ? (
        <BindingSwitch place={place} binding={binding} />
      ) : (
        <span class="tag">{binding.file === '' ? 'a setting' : 'inherited'}</span>
      )}
    </li>
  );
}
