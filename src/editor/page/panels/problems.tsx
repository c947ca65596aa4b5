import type { JSX } from 'preact';
import type { ProblemView } from '../../model/protocol.js';
import { capitalised } from '../../model/words.js';
import { settingEdit, tryEdit } from '../state/changes.js';
import type { Place } from '../state/place.js';
import { ask, complain } from '../state/session.js';
import { Icon } from '../widgets/icon.js';

/** A cure of this form can be carried out with a click. */
const ADDS_SETTING = /^Add (\w+) = (.+) to \[settings\]\.$/;

export function Problems({
  place,
  problems,
  showsLines,
}: {
  place: Place;
  problems: ProblemView[];
  showsLines?: boolean;
}): JSX.Element {
  const add = ([, name, text]: string[]): void =>
    void ask('parse', { text }).then(
      ({ value }) => tryEdit(place, `Set ${name}`, [settingEdit(place.file, name, value)]),
      complain,
    );
  return (
    <>
      {problems.map(({ severity, line, message, cure }, index) => {
        const setting = ADDS_SETTING.exec(cure);
        return (
          <div key={index} class={`notice ${severity}`}>
            <Icon name="warning" />
            <p>
              <strong>
                {showsLines && line !== null && `Line ${line}: `}
                {capitalised(message)}.
              </strong>{' '}
              {cure}
            </p>
            {setting && (
              <button type="button" onClick={() => add(setting)}>
                Add it
              </button>
            )}
          </div>
        );
      })}
    </>
  );
}
