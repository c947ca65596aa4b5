// Turns a compiled folder into what the page shows.
import { createHash } from 'node:crypto';
import type { Catalog } from '../../config/catalog.js';
import { isMainFile, partsOf, type ConfigFile } from '../../config/file.js';
import { triggerKey, type Trigger as ParsedTrigger } from '../../config/language/controls.js';
import type { ConfigEntry } from '../../config/loader.js';
import { decodeText } from '../../config/syntax/decode.js';
import { Problem, type Diagnostic } from '../../config/syntax/diagnostics.js';
import { EXTENSION } from '../../config/syntax/file-name.js';
import { forLayout, type Binding } from '../../engine/core/profile.js';
import { deviceStem } from '../../cli/shared/file-stem.js';
import { Vocabulary } from '../model/bindings.js';
import type { BindingView, DeviceView, FileView, ProblemView, SettingView } from '../model/protocol.js';
import type { Value } from '../model/values.js';
import { captionOf, spelledControls } from './captions.js';
import { allControls, namedTrigger } from './controls.js';
import { partsOfName, type KnownDevice } from './devices.js';
import { userLayout } from './key-labels.js';
import { readWritten, type Written, type WrittenBinding } from './written.js';

/** These are about the file that states them, and do not pass to others. */
const OWN_SETTINGS = ['INHERIT', 'INCLUDE'];

export interface Compiled {
  catalog: Catalog;
  problems: Diagnostic[];
}

export function hashOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function problemsIn(path: string, problems: Diagnostic[]): ProblemView[] {
  return problems
    .filter(({ file }) => file === path)
    .map(({ severity, line, message, cure }) => ({ severity, line, message, cure }));
}

/** The part of its file names that stands for the device. */
export function stemOf({ name, entries }: KnownDevice): string {
  const names = entries.map((entry) => partsOfName(entry.name));
  return (names.find(isMainFile) ?? names.at(0))?.device ?? deviceStem(name).text;
}

export class Viewer {
  private readonly layout = userLayout();
  readonly words = new Vocabulary(allControls(this.layout));
  /** By a file's settings, which are one object for as long as its bytes stay the same. */
  private readonly written = new WeakMap<object, Written>();

  device(device: KnownDevice, compiled: Compiled): DeviceView {
    const { id, name, isConnected, isMinor, controls } = device;
    const files = device.entries.map((entry) => this.file(entry, device, compiled));
    if (!files.some(({ app, layout }) => app === null && layout === 0))
      files.push(emptyFile(stemOf(device) + EXTENSION));
    files.sort((a, b) => (a.app ?? '').localeCompare(b.app ?? '') || a.layout - b.layout);
    const bindsIsoKey = files.some(({ bindings }) =>
      bindings.some(({ trigger }) => trigger?.controls.includes('102nd')),
    );
    const isIso = (controls.shape !== 'keyboard' || controls.byName.has('102nd')) && (this.layout.isIso || bindsIsoKey);
    const { shape, sticks, faces } = controls;
    return {
      id,
      name,
      shape,
      isIso,
      isConnected,
      isMinor,
      controls: [...controls.byName.keys()],
      sticks,
      faces,
      files,
    };
  }

  private file({ name, path, content }: ConfigEntry, device: KnownDevice, { catalog, problems }: Compiled): FileView {
    const text = content instanceof Problem ? '' : decodeText(content).text;
    const hash = content instanceof Problem ? '' : hashOf(content);
    const view = { ...emptyFile(name), hash, text, isReadable: false, problems: problemsIn(path, problems) };
    const family = device.config?.files ?? [];
    const file = family.find((candidate) => candidate.name === name);
    const profile = device.config?.profiles.find((candidate) => candidate.file === name);
    if (file === undefined || profile === undefined) return view;

    const inherited = (bindings: Binding[], layer: string | null): WrittenBinding[] =>
      bindings.flatMap((binding) => {
        const source = binding.file === name ? file : catalog.fileCalled(binding.file);
        const written = (source && this.writtenIn(source).byLine.get(binding.line))?.find(
          (each) => each.layer === layer && isSame(each.trigger, binding),
        );
        return written === undefined ? [layoutKey(binding)] : binding.file === name ? [] : [written];
      });
    const bindings = [
      ...this.writtenIn(file).bindings,
      ...inherited(profile.bindings, null),
      ...profile.layers.flatMap((layer) => inherited(layer.bindings, layer.name)),
    ];
    return {
      ...view,
      // A file that has broken is drawn from its last good version.
      isReadable: file.text === text && !(content instanceof Problem),
      bindings: bindings.map((binding) => this.binding(binding, device)),
      layers: profile.layers.map(({ name, opaque }) => ({
        name,
        isOwn: file.layers.some((layer) => layer.name === name),
        isOpaque: opaque,
      })),
      settings: this.settings(file, family),
      match: this.writtenIn(file).match,
      axes: this.writtenIn(file).axes,
    };
  }

  private binding({ trigger, ...written }: WrittenBinding, { controls }: KnownDevice): BindingView {
    return {
      ...written,
      trigger: trigger ? namedTrigger(trigger, (code) => controls.nameOf(code)) : null,
      caption: captionOf(written.value, this.words),
    };
  }

  private settings(file: ConfigFile, family: readonly ConfigFile[]): Record<string, SettingView> {
    const appless = family.filter(({ app }) => app === null).sort((a, b) => a.layout - b.layout);
    const inherits = file.settings.INHERIT && file.app !== null && appless.length > 0;
    const sources = [family.find(isMainFile), inherits ? forLayout(appless, file.layout) : undefined, file];
    const stated = sources
      .flatMap((source) => (source ? partsOf(source) : []))
      .flatMap((part) => Object.entries(this.writtenIn(part).settings))
      .filter(([name, setting]) => setting.file === file.name || !OWN_SETTINGS.includes(name));
    return Object.fromEntries(stated);
  }

  private writtenIn({ name, text, settings }: ConfigFile): Written {
    const written = this.written.get(settings) ?? readWritten(name, text);
    this.written.set(settings, written);
    return written;
  }
}

export function spellingsIn(devices: DeviceView[]): Record<string, string[]> {
  const textsIn = (value: Value): string[] =>
    typeof value === 'object' ? Object.values(value).flatMap(textsIn) : [String(value)];
  const texts = devices
    .flatMap(({ files }) => files)
    .flatMap(({ bindings, settings }) => [...bindings, ...Object.values(settings)])
    .flatMap(({ value }) => textsIn(value));
  const spellings = [...new Set(texts)].map((text) => [text, spelledControls(text)] as const);
  return Object.fromEntries(spellings.flatMap(([text, names]) => (names ? [[text, names]] : [])));
}

function isSame(written: ParsedTrigger | undefined, binding: Binding): boolean {
  return written !== undefined && triggerKey(written) === triggerKey(binding);
}

/** The one binding that no line of bindings makes: LAYOUT_SWITCHER's. */
function layoutKey(trigger: Binding): WrittenBinding {
  const path = ['settings', 'LAYOUT_SWITCHER'];
  return { path, file: '', line: 0, lastLine: 0, layer: null, trigger, value: { layout: 'next' }, isOff: false };
}

function emptyFile(name: string): FileView {
  const { app, layout } = partsOfName(name);
  const empty = { bindings: [], layers: [], settings: {}, match: {}, axes: {}, problems: [] };
  return { name, app, layout, hash: null, text: '', isReadable: true, ...empty };
}
