// The devices, and under the chosen one its apps, layouts and layers.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { fileLabel, worstOf } from '../model/bindings.js';
import type { DeviceView, FileView } from '../model/protocol.js';
import { AddApp, AddLayer } from './panels/dialogs.js';
import { createFile } from './state/changes.js';
import { live } from './state/live.js';
import { go, type Place } from './state/place.js';
import { complain, session } from './state/session.js';
import { Icon } from './widgets/icon.js';

export function Sidebar({ place }: { place: Place }): JSX.Element {
  const { devices } = session.value.view;
  const minor = devices.filter(({ isMinor }) => isMinor);
  const list = (some: DeviceView[]): JSX.Element => (
    <ul>
      {some.map((device) => (
        <li key={device.id} class={device.id === place.device.id ? 'open' : ''}>
          <DeviceButton device={device} isChosen={device.id === place.device.id} />
          {device.id === place.device.id && <Files place={place} />}
        </li>
      ))}
    </ul>
  );
  return (
    <nav class="sidebar" aria-label="Devices">
      <h2 class="group">Devices</h2>
      {list(devices.filter(({ isMinor }) => !isMinor))}
      {minor.length > 0 && (
        <details open={place.device.isMinor}>
          <summary>Other devices ({minor.length})</summary>
          {list(minor)}
        </details>
      )}
    </nav>
  );
}

function DeviceButton({ device, isChosen }: { device: DeviceView; isChosen: boolean }): JSX.Element {
  const isPressed = [...live.use().lit].some((key) => key.slice(key.indexOf(' ') + 1) === device.id);
  const { id, name, shape, isConnected, files } = device;
  const apps = new Set(files.flatMap(({ app }) => app ?? []));
  const layouts = new Set(files.map(({ layout }) => layout));
  const bindings = files.flatMap((file) => file.bindings.filter((binding) => binding.file === file.name)).length;
  const summary = [
    !isConnected && 'Not connected',
    `${bindings || 'No'} binding${bindings === 1 ? '' : 's'}`,
    layouts.size > 1 && `${layouts.size} layouts`,
    apps.size > 0 && `${apps.size} app${apps.size === 1 ? '' : 's'}`,
  ];
  return (
    <button
      type="button"
      class={`device quiet${isPressed ? ' lit' : ''}${isConnected ? '' : ' absent'}`}
      aria-expanded={isChosen}
      onClick={() => go(id)}
    >
      <span class="badge">
        <Icon name={shape} />
      </span>
      <span>
        <strong>{name}</strong>
        <small>{summary.filter(Boolean).join(' · ')}</small>
      </span>
      {files.some(hasErrors) && <ErrorSign />}
    </button>
  );
}

const hasErrors = ({ problems }: FileView): boolean => worstOf(problems) === 'error';

function ErrorSign(): JSX.Element {
  return (
    <span class="alarm" role="img" aria-label="has an error">
      <Icon name="warning" />
    </span>
  );
}

function Files({ place }: { place: Place }): JSX.Element {
  const { device, file: open, layer } = place;
  const [adding, setAdding] = useState<'app' | 'layer'>();
  const active = live.use().active.filter((each) => each.device === device.id);
  const inUse = <span class="in-use" role="img" aria-label="in use now" title="In use now" />;
  const addLayout = (): void => {
    const taken = device.files.filter(({ app }) => app === open.app).map(({ layout }) => layout);
    createFile(device.id, open.app, Math.max(...taken) + 1).catch(complain);
  };
  const adder = (text: string, title: string, onClick: () => void): JSX.Element => (
    <li>
      <button type="button" class="quiet add" title={title} onClick={onClick}>
        <Icon name="plus" />
        {text}
      </button>
    </li>
  );

  return (
    <>
      <ul class="files">
        {device.files.map((file) => (
          <li key={file.name}>
            <button
              type="button"
              class="quiet"
              aria-current={file === open && layer === null}
              onClick={() => go(device.id, file.name)}
            >
              <Icon name={file.app !== null ? 'window' : file.layout > 0 ? 'layout' : 'all'} />
              <span>{fileLabel(file)}</span>
              {hasErrors(file) && <ErrorSign />}
              {active.some((each) => each.file === file.name) && inUse}
            </button>
            {file === open && file.layers.length > 0 && (
              <ul>
                {file.layers.map(({ name }) => (
                  <li key={name}>
                    <button
                      type="button"
                      class="quiet"
                      aria-current={name === layer}
                      onClick={() => go(device.id, file.name, name)}
                    >
                      <Icon name="layer" />
                      <span>Layer {name}</span>
                      {active.some(({ layers }) => layers.includes(name)) && inUse}
                    </button>
                  </li>
                ))}
              </ul>
            )}
          </li>
        ))}
        {adder('Add an app', 'Other bindings while one app is in front', () => setAdding('app'))}
        {adder('Add a layer', 'Other bindings while a key is held, as with Fn', () => setAdding('layer'))}
        {adder('Add a layout', 'A whole other set of bindings that you switch to', addLayout)}
      </ul>
      {adding === 'app' && <AddApp place={place} onClose={() => setAdding(undefined)} />}
      {adding === 'layer' && <AddLayer place={place} onClose={() => setAdding(undefined)} />}
    </>
  );
}
