// The folder, kept compiled, and the changes that the page can ask for.
import { appStem, deviceStem } from '../../cli/shared/file-stem.js';
import { printable } from '../../common/printable.js';
import { isMainFile } from '../../config/file.js';
import { LARGEST_FILE } from '../../config/folder.js';
import { ConfigLoader, diagnosticOf, type ConfigEntry } from '../../config/loader.js';
import { missingScripts } from '../../config/script-uses.js';
import { Problem, type Diagnostic } from '../../config/syntax/diagnostics.js';
import { EXTENSION, LAST_LAYOUT, looseName } from '../../config/syntax/file-name.js';
import { unmatchedFiles } from '../../config/review/unmatched.js';
import type { DeviceInfo } from '../../keys/device.js';
import { Refusal, UNFIT, type Replies, type Requests } from '../model/protocol.js';
import { TomlWriter } from '../model/values.js';
import { capitalised } from '../model/words.js';
import { applyEdits, documentOf } from '../toml/edit.js';
import { withText } from '../toml/raw-text.js';
import { knownDevices, partsOfName, type KnownDevice } from '../view/devices.js';
import { hashOf, problemsIn, stemOf, type Compiled } from '../view/viewer.js';
import type { Change, Folder } from './folder.js';
import { History, staleRefusal } from './history.js';
import { lossBetween, newCommands } from './risks.js';

export interface Snapshot extends Compiled {
  entries: ConfigEntry[];
  devices: KnownDevice[];
  /** Why the folder as a whole cannot be read. */
  failure?: Diagnostic;
}

export class Workspace {
  readonly history: History;
  private readonly loader = new ConfigLoader();

  constructor(
    readonly folder: Folder,
    private readonly nodes: () => DeviceInfo[],
    onRevert: (failure?: Refusal) => void = () => undefined,
  ) {
    const lossIn = (changes: Change[]): string | undefined =>
      lossBetween(this.read().devices, this.after(changes).devices);
    this.history = new History(folder, lossIn, onRevert);
  }

  /** The folder as it is on the disk now. */
  read(): Snapshot {
    try {
      return this.compile(this.folder.entries(), this.loader);
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      return { ...this.compile([], this.loader), failure: diagnosticOf(this.folder.path, error) };
    }
  }

  /** A form may not add an error, though it may leave one that was there. */
  edit({ device, file, hash, label, edits }: Requests['edit']): void {
    const before = this.expect(file, hash);
    const change = { name: file, before, after: applyEdits(before ?? mainText(this.device(device)), edits) };
    const errors = ({ catalog }: Snapshot): Diagnostic[] =>
      catalog.diagnostics.filter(({ severity }) => severity === 'error');
    const known = new Set(errors(this.read()).map(({ message }) => message));
    const added = errors(this.after([change])).find(({ message }) => !known.has(message));
    if (added !== undefined) throw new Refusal(UNFIT, `${capitalised(added.message)}. ${added.cure}`);
    this.commit(label, [change]);
  }

  check({ file, text }: Requests['check']): Replies['check'] {
    const before = this.folder.read(file);
    const after = this.after([{ name: file, before, after: withText(before ?? Buffer.alloc(0), text) }]);
    const commands = newCommands(this.read().catalog, after.catalog);
    return { problems: problemsIn(this.folder.pathOf(file), after.problems), commands };
  }

  /** Text may have been pasted from anywhere, so its commands are shown first. */
  saveText({ file, hash, text, commands }: Requests['text']): void {
    const before = this.expect(file, hash);
    const after = withText(before ?? Buffer.alloc(0), text);
    // Its commands cannot be told, and mending it later would bring them in unseen if they counted as known.
    if (documentOf(after) === undefined) throw new Refusal(UNFIT, 'This is not valid TOML yet, so it was not saved.');
    const unseen = this.check({ file, text }).commands.filter((command) => !commands.includes(command));
    if (unseen.length > 0) throw new Refusal(UNFIT, `Look at the new commands before you save: ${unseen.join(', ')}`);
    this.commit('Edit the text', [{ name: file, before, after }]);
  }

  /** A file for an app or a layout, over the main one. Returns its name, also if it is there already. */
  create({ device: id, app, layout }: Requests['create']): string {
    if (app?.trim() === '' || !Number.isInteger(layout) || layout < (app === null ? 1 : 0) || layout > LAST_LAYOUT)
      throw new Refusal(UNFIT, `Name an app, or a layout from 1 to ${LAST_LAYOUT}.`);
    const device = this.device(id);
    const stem = app === null ? undefined : appStem(app);
    const names = device.entries.map(({ name }) => ({ name, ...partsOfName(name) }));
    const existing = names.find(
      (each) => each.layout === layout && looseName(each.app ?? '') === looseName(stem?.text ?? ''),
    );
    if (existing !== undefined) return existing.name;

    const name = [stemOf(device), ...(stem ? [stem.text] : []), ...(layout > 0 ? [layout] : [])].join('::') + EXTENSION;
    const when = app === null ? `in layout ${layout}` : `while ${app} has the focus`;
    const text = startOf(`${device.name}, ${when}`, 'app', stem?.glob);
    const settings = "\n[settings]\nINHERIT = true # the main file's bindings stay, unless this one replaces them\n";
    const main = { name: stemOf(device) + EXTENSION, before: null, after: mainText(device) };
    this.commit(`Add ${app ?? `layout ${layout}`}`, [
      ...(names.some(isMainFile) ? [] : [main]),
      { name, before: null, after: Buffer.from(text + settings) },
    ]);
    return name;
  }

  delete({ file, hash }: Requests['delete']): void {
    this.commit(`Delete ${file}`, [{ name: file, before: this.expect(file, hash), after: null }]);
  }

  private commit(label: string, changes: Change[]): void {
    if (changes.some(({ after }) => (after?.length ?? 0) > LARGEST_FILE))
      throw new Refusal(UNFIT, 'The file would be over 1 MiB, which remaki does not read.');
    const hash = (bytes: Uint8Array | null): string | null => bytes && hashOf(bytes);
    if (changes.some(({ before, after }) => hash(before) !== hash(after))) this.history.commit({ label, changes });
  }

  private expect(file: string, hash: string | null): Uint8Array | null {
    const bytes = this.folder.read(file);
    if ((bytes && hashOf(bytes)) !== hash) throw staleRefusal(file);
    return bytes;
  }

  private device(id: string): KnownDevice {
    const device = this.read().devices.find((candidate) => candidate.id === id);
    if (device === undefined) throw new Refusal(UNFIT, 'That device is gone. Connect it again.');
    return device;
  }

  /** The folder as it would be. */
  private after(changes: Change[]): Snapshot {
    const others = this.read().entries.filter(({ name }) => !changes.some((change) => change.name === name));
    const changed = changes.flatMap(({ name, after }) =>
      after ? [{ name, path: this.folder.pathOf(name), content: after }] : [],
    );
    return this.compile([...others, ...changed], new ConfigLoader());
  }

  private compile(unsorted: ConfigEntry[], loader: ConfigLoader): Snapshot {
    const entries = unsorted.toSorted((a, b) => (a.name < b.name ? -1 : 1));
    const catalog = loader.load(entries);
    const nodes = this.nodes();
    const problems = [
      ...catalog.diagnostics,
      ...missingScripts(catalog, this.folder.path),
      ...unmatchedFiles(catalog, nodes).misnamed,
    ];
    return { entries, catalog, problems, devices: knownDevices(nodes, entries, catalog) };
  }
}

function mainText({ name, entries }: KnownDevice): Buffer {
  return Buffer.from(startOf(name, 'name', entries.length === 0 ? deviceStem(name).glob : undefined));
}

/** `glob` is for a name that cannot stand in a file name. */
function startOf(subject: string, matchKey: string, glob: string | undefined): string {
  const match = glob === undefined ? '' : `[match]\n${new TomlWriter().pair([matchKey], glob)}\n\n`;
  return `# For ${printable(subject)}.\n\n${match}[remap]\n`;
}
