// Plays timed key events through a config, as a keyboard would.
import assert from 'node:assert/strict';
import { assign } from '../../dist/src/config/assignment.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { Engine } from '../../dist/src/engine/engine.js';
import { EV_KEY, EV_SYN } from '../../dist/src/keys/codes.js';
import { keyCode } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';

export const keyboardFile = (text) => [
  { name: 'USB Keyboard.toml', path: 'USB Keyboard.toml', content: Buffer.from(text) },
];

/** The keys that come out. Unless it `wakesInTime`, the engine hears of time only through the events' own stamps. */
export function keysFrom(entries, events, { wakesInTime = false } = {}) {
  const keys = [];
  const held = new Set();
  const emit = (_port, type, code, value) => {
    if (type !== EV_KEY) return;
    keys.push({ code, value });
    held[value === 1 ? 'add' : 'delete'](code);
  };
  const engine = new Engine({ emit, grab: () => true, effect() {} });
  const catalog = new ConfigLoader().load(entries);
  assert.deepEqual(
    catalog.diagnostics.filter(({ severity }) => severity === 'error'),
    [],
  );
  const { config, clone } = assign(catalog, FIXTURES.keyboard);
  engine.advance(0);
  engine.attach({ id: 3, info: FIXTURES.keyboard, clone, unit: '', profiles: config.profilesFor(null) });
  const waitUntil = (time) => {
    while (wakesInTime && engine.deadline < time) engine.advance(engine.deadline);
  };
  for (const { key, value, time } of events) {
    waitUntil(time);
    engine.input(3, EV_KEY, keyCode(key), value, time);
    engine.input(3, EV_SYN, 0, 0, time);
  }
  waitUntil(Infinity);
  assert.equal(held.size, 0);
  return keys;
}
