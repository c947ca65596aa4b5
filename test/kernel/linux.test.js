import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { test } from 'node:test';

test('the guest has uinput and uhid', () => {
  for (const path of ['/dev/uinput', '/dev/uhid']) assert.ok(statSync(path).isCharacterDevice());
});
