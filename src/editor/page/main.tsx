import { render, type JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { Inspector } from './inspector.js';
import { Trial } from './panels/dialogs.js';
import { Sidebar } from './sidebar.js';
import { Stage } from './stage.js';
import { forwardToDemo, isTyping } from './state/browser-keys.js';
import { retrace } from './state/changes.js';
import { followPresses } from './state/follow.js';
import { watchWhileVisible } from './state/live.js';
import { usePlace } from './state/place.js';
import { connect, connection, session, toast } from './state/session.js';
import { Icon, IconButton } from './widgets/icon.js';
import { Prose } from './widgets/keys.js';

const TOAST_MS = 4000;
const MODES = {
  running: 'Remapping',
  paused: 'Paused',
  stopped: 'Not running',
  demo: 'Demo: simulated devices, and files that are thrown away',
};

function Page(): JSX.Element | null {
  const { isOpen, ending } = connection.use();
  if (isOpen) return <Editor />;
  return ending === '' ? null : (
    <main class="ending">
      <img src="/icon.svg" alt="" />
      <h1>remaki editor</h1>
      <p role="alert">
        <Prose text={ending} />
      </p>
    </main>
  );
}

function Editor(): JSX.Element {
  const place = usePlace();
  const { situation, undo, redo, trial, folder } = session.value.view;
  useEffect(() => {
    watchWhileVisible();
    followPresses();
    if (situation.mode === 'demo') forwardToDemo();
    addEventListener('keydown', retraceByKey);
  }, []);

  return (
    <div class="editor">
      <header class="top">
        <img src="/icon.svg" alt="" />
        <strong>remaki</strong>
        <span class={`mode ${situation.mode}`}>{MODES[situation.mode]}</span>
        <Toast />
        <IconButton
          icon="undo"
          label={undo ? `Undo: ${undo}` : 'Undo'}
          disabled={undo === null}
          onClick={() => retrace('undo')}
        />
        <IconButton
          icon="redo"
          label={redo ? `Redo: ${redo}` : 'Redo'}
          disabled={redo === null}
          onClick={() => retrace('redo')}
        />
      </header>
      {place && <Sidebar place={place} />}
      <main>
        {situation.notices.map(({ title, cure }) => (
          <div key={title} class="notice warning">
            <Icon name="warning" />
            <p>
              <strong>{title}</strong> <Prose text={cure} />
            </p>
          </div>
        ))}
        {place ? (
          <Stage place={place} />
        ) : (
          <div class="ending">
            <h1>There is nothing to edit yet</h1>
            <p>
              No device is connected, and <code>{folder}</code> has no file for one. Connect a device, and it shows up
              here.
            </p>
            <p>
              <Prose text='For a look around, run "remaki edit --demo".' />
            </p>
          </div>
        )}
      </main>
      {place && <Inspector place={place} />}
      {trial && <Trial trial={trial} />}
    </div>
  );
}

/** A text field has an undo of its own. */
function retraceByKey(event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (!event.ctrlKey || !['z', 'y'].includes(key) || isTyping(event) || document.querySelector('dialog[open]')) return;
  event.preventDefault();
  retrace(key === 'y' || event.shiftKey ? 'redo' : 'undo');
}

function Toast(): JSX.Element {
  const shown = toast.use();
  const hide = (): void => toast.set({ text: '' });
  useEffect(() => {
    const timer = shown.text && !shown.isFailure ? setTimeout(hide, TOAST_MS) : undefined;
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="toasts" role="status">
      {shown.text && (
        <div class={shown.isFailure ? 'toast notice error' : 'toast'}>
          <p>{shown.text}</p>
          {shown.isFailure && <IconButton icon="close" label="Dismiss" onClick={hide} />}
        </div>
      )}
    </div>
  );
}

render(<Page />, document.body);
void connect();
// A new address for the same port, pasted into this tab, changes only the fragment.
addEventListener('hashchange', () => location.reload());
