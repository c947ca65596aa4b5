import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { View } from '../../model/protocol.js';
import { messageOf } from '../state/api.js';
import { simulateFocus } from '../state/browser-keys.js';
import { createFile, edit } from '../state/changes.js';
import { go, type Place } from '../state/place.js';
import { ask, complain, say, session } from '../state/session.js';
import { Dialog } from '../widgets/dialog.js';
import { Icon } from '../widgets/icon.js';
import { Prose } from '../widgets/keys.js';

const DEMO_APPS = ['firefox', 'krita', 'mpv'];

interface Props {
  place: Place;
  onClose: () => void;
}

function NameForm({
  label,
  hint,
  button,
  onName,
}: {
  label: string;
  hint: string;
  button: string;
  onName: (name: string) => void;
}): JSX.Element {
  const [name, setName] = useState('');
  const submit = (event: Event): void => {
    event.preventDefault();
    onName(name.trim());
  };
  return (
    <form class="naming" onSubmit={submit}>
      <label>
        <span class="field-name">{label}</span>
        <input
          type="text"
          autofocus
          autocomplete="off"
          spellcheck={false}
          placeholder={hint}
          value={name}
          onInput={(event) => setName(event.currentTarget.value)}
        />
      </label>
      <button class="primary" disabled={name.trim() === ''}>
        {button}
      </button>
    </form>
  );
}

export function AddApp({ place: { device }, onClose }: Props): JSX.Element {
  const [failure, setFailure] = useState('');
  const add = (app: string): void => {
    onClose();
    createFile(device.id, app, 0).then(() => say(`Added ${app}`), complain);
  };
  useEffect(() => {
    const waiting = new AbortController();
    ask('next-window', {}, waiting.signal).then(
      ({ app }) => add(app),
      (error) => waiting.signal.aborted || setFailure(messageOf(error)),
    );
    return () => waiting.abort();
  }, []);

  return (
    <Dialog title="Add an app" onClose={onClose}>
      <p>Give {device.name} other bindings while one app is in front. Its other bindings stay the same there.</p>
      <div class={failure ? 'notice warning' : 'listening'} role="status">
        {failure ? (
          <p>
            <Prose text={failure} />
          </p>
        ) : (
          <strong>Switch to that app now, and then come back.</strong>
        )}
        {session.value.view.situation.mode === 'demo' && (
          <div class="row">
            <span class="muted">In the demo, pick one:</span>
            {DEMO_APPS.map((app) => (
              <button key={app} type="button" onClick={() => simulateFocus(device.id, app)}>
                <Icon name="window" />
                {app}
              </button>
            ))}
          </div>
        )}
      </div>
      <NameForm
        label={failure ? 'Type its name' : 'Or type its name'}
        hint="As “remaki window” prints it: firefox"
        button="Add the app"
        onName={add}
      />
    </Dialog>
  );
}

export function AddLayer({ place, onClose }: Props): JSX.Element {
  const add = (name: string): void => {
    const layer = name.toLowerCase();
    const isNew = !place.file.layers.some((each) => each.name === layer);
    onClose();
    edit(place, `Add the layer ${layer}`, isNew ? [{ op: 'set', path: ['layers', layer], value: {} }] : []).then(
      () => go(place.device.id, place.file.name, layer),
      complain,
    );
  };
  return (
    <Dialog title="Add a layer" onClose={onClose}>
      <p>
        A layer is a second set of bindings, like those behind a laptop’s Fn key. To reach it, give a key the action
        “Hold a layer”.
      </p>
      <NameForm label="Its name" hint="nav" button="Add the layer" onName={add} />
    </Dialog>
  );
}

export function Trial({ trial: { loss, endsAt } }: { trial: NonNullable<View['trial']> }): JSX.Element {
  const [now, setNow] = useState(Date.now());
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 250);
    return () => {
      clearInterval(timer);
      if (Date.now() >= endsAt) say('The change was not kept, so it was taken back.');
    };
  }, []);
  const settle = (keeps: boolean): void =>
    void ask('settle', { keeps }).then(
      () => say(keeps ? 'The change is kept.' : 'The change was taken back.'),
      complain,
    );
  return (
    <Dialog title="Keep this change?" onClose={() => settle(false)}>
      <p>
        It takes away {loss}. Unless you keep it, it is taken back in{' '}
        <strong role="timer">{Math.max(Math.ceil((endsAt - now) / 1000), 0)} seconds</strong>.
      </p>
      <div class="row end">
        <button type="button" onClick={() => settle(false)}>
          Take it back
        </button>
        <button type="button" class="primary" onClick={() => settle(true)}>
          Keep it
        </button>
      </div>
    </Dialog>
  );
}
