import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const RELEASED = import.meta.dirname;

/** Fields that differ from run to run, or hold prose. Only their type is kept. */
const LOOSE = ['pid', 'version', 'node', 'configFolder', 'folder', 'message', 'cure', 'error', 'tooltip'];

function loosened(value, loose) {
  const typeOf = (each) => (each === null ? null : typeof each);
  return JSON.parse(JSON.stringify(value, (key, each) => (loose.includes(key) ? typeOf(each) : each)));
}

/** Drops the fields that were added since the release. */
function narrowed(value, released) {
  if (Array.isArray(value)) return value.map((each, index) => narrowed(each, released?.[index]));
  if (value?.constructor !== Object || released?.constructor !== Object) return value;
  return Object.fromEntries(Object.keys(released).map((key) => [key, narrowed(value[key], released[key])]));
}

/** `value` must have all that the released build gave under this name in results.json. It may have more fields. */
export function assertAsReleased(name, value, alsoLoose = []) {
  const released = JSON.parse(readFileSync(join(RELEASED, 'results.json'), 'utf8'))[name];
  assert.deepEqual(narrowed(loosened(value, [...LOOSE, ...alsoLoose]), released), released);
}
