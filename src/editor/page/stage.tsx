// The middle of the page: the device's drawing, and the tabs under it.
import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { draw } from '../drawing/draw.js';
import { sceneOf } from '../drawing/scene.js';
import { sheet } from '../drawing/sheet.js';
import { fileLabel, problemsOf, sidesOf, worstOf } from '../model/bindings.js';
import { Picker } from './forms/picker.js';
import { focusInspector } from './inspector.js';
import { BindingList } from './panels/binding-list.js';
import { chordOf } from './panels/binding-panel.js';
import { LiveLine } from './panels/live-line.js';
import { Problems } from './panels/problems.js';
import { Recipes } from './panels/recipes.js';
import { Settings } from './panels/settings.js';
import { TextPane } from './panels/text-pane.js';
import { simulateFocus } from './state/browser-keys.js';
import { tryEdit } from './state/changes.js';
import { choice, go, select, selectControl, type Place, type Tab } from './state/place.js';
import { session } from './state/session.js';
import { textDrafts } from './state/text-drafts.js';
import { DeviceDrawing } from './widgets/device-drawing.js';
import { Icon, IconButton } from './widgets/icon.js';
import { Switch } from './widgets/inputs.js';

const ROOMY_WIDTH = 1200;
const TABS: Tab[] = ['Bindings', 'Text', 'Settings', 'Recipes'];

export function Stage({ place }: { place: Place }): JSX.Element {
  const { words } = session.value;
  const { device, file, layer, target } = place;
  const scene = useMemo(() => sceneOf(device, file, layer, words), [file, layer, device.isIso]);
  const drawn = useMemo(() => draw(scene).parts.map(({ name }) => name), [scene]);
  const selected =
    target === null
      ? []
      : 'stick' in target
        ? [target.stick]
        : [...target.trigger.modifiers, ...target.trigger.controls].flatMap(sidesOf);
  const pick = (name: string, isByKey: boolean): void => {
    if (device.sticks.includes(name)) select({ stick: name });
    else selectControl(name);
    if (isByKey) focusInspector();
  };
  useEffect(() => {
    // The demo pretends to be in the app and the layout that are on show.
    if (session.value.view.situation.mode === 'demo') simulateFocus(device.id, file.app ?? 'desktop', file.layout);
  }, [file.name]);
  useEffect(() => {
    // In a narrow window the form lies over the page.
    if (innerWidth < ROOMY_WIDTH && choice.value.tab !== 'Text')
      document.querySelector('main .selected [role=button]')?.scrollIntoView({ block: 'nearest' });
  }, [selected.join()]);
  const tab = file.isReadable ? choice.value.tab : 'Text';
  const atKeys = new Set(file.bindings.flatMap((binding) => (binding.trigger ? problemsOf(binding, file) : [])));

  return (
    <>
      <Heading place={place} />
      {!file.isReadable && (
        <p class="notice error">
          <Icon name="warning" />
          remaki cannot use this file as it is. Mend it in the text below, and the forms work again.
        </p>
      )}
      <div class="canvas">
        <LiveLine device={device} />
        <div class="scroller">
          <DeviceDrawing
            label={`The controls of ${device.name}`}
            scene={scene}
            device={device.id}
            selected={selected}
            onPick={pick}
          />
        </div>
        <Legend place={place} />
      </div>
      <Tabs tab={tab} place={place} />
      <div id="panel" class="panel" role="tabpanel" aria-label={tab} key={file.name}>
        {tab !== 'Text' && (
          <Problems place={place} problems={file.problems.filter((each) => !atKeys.has(each))} showsLines />
        )}
        {tab === 'Bindings' && <BindingList place={place} drawn={drawn} />}
        {tab === 'Text' && <TextPane place={place} />}
        {tab === 'Settings' && <Settings place={place} />}
        {tab === 'Recipes' && <Recipes place={place} />}
      </div>
    </>
  );
}

function Heading({ place }: { place: Place }): JSX.Element {
  const { device, file, layer } = place;
  const { view, words } = session.value;
  const [isFinding, setFinding] = useState(false);
  const shown = file.layers.find(({ name }) => name === layer);
  const sharers = view.devices.filter(
    ({ id, files }) => id !== device.id && files.some(({ name, hash }) => hash !== null && name === file.name),
  );

  const find = (names: string[], pressedOn?: string): void => {
    if (pressedOn && pressedOn !== device.id) go(pressedOn);
    select({ trigger: chordOf(names) });
    focusInspector();
  };
  const saveSheet = (): void => {
    const href = URL.createObjectURL(new Blob([sheet(device, file, layer, words)], { type: 'image/svg+xml' }));
    Object.assign(document.createElement('a'), { href, download: file.name.replace(/toml$/, 'svg') }).click();
    URL.revokeObjectURL(href);
  };
  const when = [
    file.app !== null && `only while ${file.app} is in front`,
    file.layout > 0 && `in layout ${file.layout}, which a key with the action “Switch the layout” turns on`,
    layer !== null && `while the layer ${layer} is on`,
  ];

  return (
    <div class="heading">
      <div>
        <h1>
          {device.name}
          <span class="scope">{fileLabel(file)}</span>
          {layer !== null && <span class="scope">Layer {layer}</span>}
        </h1>
        <p class="help">
          These bindings apply {when.filter(Boolean).join(', ') || 'in every app that does not replace them'}.
          {!device.isConnected && ' The device is not connected, so this is a typical one of its kind.'}
          {sharers.length > 0 && ` The same file serves ${sharers.map(({ name }) => name).join(', ')}.`}
        </p>
      </div>
      <div class="row">
        {shown && (
          <label class="row">
            <Switch
              label="Block the other keys"
              isOn={shown.isOpaque}
              onChange={(value) =>
                tryEdit(place, `Change the layer ${shown.name}`, [
                  { op: 'set', path: ['layers', shown.name, 'opaque'], value },
                ])
              }
            />
            Block the other keys
          </label>
        )}
        <button type="button" onClick={() => setFinding(true)}>
          <Icon name="search" />
          Find a key or button
        </button>
        <IconButton icon="sheet" label="Save the drawing as a sheet to print" onClick={saveSheet} />
      </div>
      {isFinding && <Picker title="Find a key or button" of="inputs" onPick={find} onClose={() => setFinding(false)} />}
    </div>
  );
}

function Legend({ place: { device } }: { place: Place }): JSX.Element {
  return (
    <div class="legend">
      <span class="own">Changed</span>
      <span class="held">When held</span>
      <span class="inherited">Inherited</span>
      <span class="chord">Used with another key</span>
      {device.shape === 'keyboard' && device.controls.includes('102nd') && (
        <div class="segments" role="group" aria-label="Shape of the keyboard">
          {[false, true].map((isIso) => (
            <button
              key={isIso}
              type="button"
              aria-pressed={isIso === device.isIso}
              onClick={() => choice.set({ isIso })}
            >
              {isIso ? 'ISO' : 'ANSI'}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}

function Tabs({ tab, place: { file } }: { tab: Tab; place: Place }): JSX.Element {
  const isUnsaved = textDrafts.use()[file.name] !== undefined;
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') return;
    const next = (TABS.indexOf(tab) + (event.key === 'ArrowRight' ? 1 : TABS.length - 1)) % TABS.length;
    choice.set({ tab: TABS[next] });
    ((event.currentTarget as Element).children[next] as HTMLElement).focus();
  };
  return (
    <div class="tabs" role="tablist" onKeyDown={onKeyDown}>
      {TABS.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={name === tab}
          aria-controls="panel"
          tabindex={name === tab ? 0 : -1}
          disabled={!file.isReadable && name !== 'Text'}
          onClick={() => choice.set({ tab: name })}
        >
          {name}
          {name === 'Text' && isUnsaved && <span class="tag">not saved</span>}
          {name === 'Text' && file.problems.length > 0 && (
            <span class={`tag ${worstOf(file.problems)}`}>{file.problems.length}</span>
          )}
        </button>
      ))}
    </div>
  );
}
