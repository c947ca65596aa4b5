import { Fragment, type JSX } from 'preact';
import type { Trigger } from '../../model/protocol.js';
import { session } from '../state/session.js';

export function Keys({ names, between = '+' }: { names: string[]; between?: string }): JSX.Element {
  const { words } = session.value;
  return (
    <span class="keys">
      {names.map((name, index) => (
        <Fragment key={index}>
          {index > 0 && ` ${between} `}
          <kbd>{words.label(name)}</kbd>
        </Fragment>
      ))}
    </span>
  );
}

export function TriggerKeys({ trigger: { controls, modifiers, chained } }: { trigger: Trigger }): JSX.Element {
  return (
    <span class="keys">
      {chained && 'Any held key'}
      <Keys names={modifiers} />
      {(chained || modifiers.length > 0) && ' + '}
      <Keys names={controls} between="&" />
    </span>
  );
}

/** Text in which "quoted words" are a command or a name. */
export function Prose({ text }: { text: string }): JSX.Element {
  return (
    <>{text.split(/"([^"]+)"/).map((part, index) => (index % 2 === 1 ? <code key={index}>{part}</code> : part))}</>
  );
}
