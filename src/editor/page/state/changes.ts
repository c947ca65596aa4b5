// The changes that the page can make to the files.
import { isOwn, triggerText } from '../../model/bindings.js';
import type { Edit, FileView, Trigger } from '../../model/protocol.js';
import { fieldOf, isValueTable, type Value } from '../../model/values.js';
import { go, type Place } from './place.js';
import { ask, complain, inTurn, say, session } from './session.js';

type Where = Pick<Place, 'device' | 'file'>;

function latest({ device, file }: Where): FileView {
  const files = session.value.view.devices.find(({ id }) => id === device.id)?.files;
  return files?.find(({ name }) => name === file.name) ?? file;
}

export function savedWords(): string {
  return session.value.view.situation.mode === 'stopped' ? 'Saved' : 'Saved and applied';
}

/** Rejects with the reason if nothing was saved. */
export function edit(where: Where, label: string, edits: Edit[]): Promise<void> {
  return inTurn(async () => {
    await ask('edit', { device: where.device.id, file: where.file.name, hash: latest(where).hash, label, edits });
    say(`${savedWords()}: ${label}`);
  });
}

/** For a change that has no form to show a refusal in. */
export function tryEdit(where: Where, label: string, edits: Edit[]): void {
  edit(where, label, edits).catch(complain);
}

export function newPath(layer: string | null, trigger: Trigger): string[] {
  return [...(layer === null ? ['remap'] : ['layers', layer]), triggerText(trigger)];
}

/** A binding of the file's own is changed where it stands, and an inherited one is covered by a new one. */
export function bindingEdits({ file, layer, binding }: Place, trigger: Trigger, value: Value): Edit[] {
  if (binding === undefined || !isOwn(binding, file, layer))
    return [{ op: 'set', path: newPath(layer, trigger), value }];
  const { path, shortFor } = binding;
  const isAlone = isValueTable(value) && Object.keys(value).length === 1;
  const short = shortFor !== undefined && isAlone ? fieldOf(value, shortFor) : undefined;
  // In [commands] and its like, plain text is not a key.
  const needsTable = layer === null && path[0].trim().toLowerCase() !== 'remap' && !isValueTable(value);
  return [{ op: 'set', path, value: short ?? (needsTable ? { keys: value } : value) }];
}

export function settingEdit({ name: own, settings }: FileView, name: string, value: Value | undefined): Edit {
  const stated = Object.hasOwn(settings, name) ? settings[name] : undefined;
  const path = stated?.file === own ? stated.path : ['settings', name];
  return value === undefined ? { op: 'remove', path } : { op: 'set', path, value };
}

export async function createFile(device: string, app: string | null, layout: number): Promise<void> {
  const { file } = await inTurn(() => ask('create', { device, app, layout }));
  go(device, file);
}

export function deleteFile(where: Where): void {
  inTurn(() => ask('delete', { device: where.device.id, file: where.file.name, hash: latest(where).hash })).then(
    () => say(`Deleted ${where.file.name}`),
    complain,
  );
}

export function retrace(way: 'undo' | 'redo'): void {
  inTurn(async () => {
    const label = session.value.view[way];
    if (label === null) return;
    await ask(way, {});
    say(`${way === 'undo' ? 'Undone' : 'Redone'}: ${label}`);
  }).catch(complain);
}
