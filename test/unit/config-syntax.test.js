import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { parseToml } from '../../dist/src/config/syntax/toml.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';

const load = (files) =>
  new ConfigLoader().load(
    Object.entries(files).map(([name, content]) => ({ name, path: name, content: Buffer.from(content) })),
  );

test('an inline table may span lines, hold comments and end in a comma', () => {
  const text = 'a = { # }\n\n b = 1 # x\n , c = {\n d = [{ e = "#", },],\n },\n f.g = true,\n # y\n}\nh = {\n}\n';
  assert.equal(JSON.stringify(parseToml(text)), '{"a":{"b":1,"c":{"d":[{"e":"#"}]},"f":{"g":true}},"h":{}}');
  for (const broken of ['a = {,}', 'a = {b = 1,,}', 'a = {b = 1\nc = 2}', 'a = {b = 1,', 'a = { # }', 'a = {b =\n1}'])
    assert.throws(() => parseToml(broken), /not valid TOML/, broken);
});

test('a mistake in a table of several lines has its own line', () => {
  for (const [value, line] of [
    ['{\ntap = "KEY_A",\nhold = "KEY_NOPE",\n}', 4],
    ['{\ntap = "KEY_A",\n# why\ntimout = 5,\nhold = "KEY_B" }', 5],
    ['{ macro = [\n"KEY_A",\n{\ntap = "KEY_A",\n},\n] }', 4],
    ['{ all = [{\noneshot = {\nlayer = "none"\n} }] }', 4],
    ['{\ntap = "KEY_A"\nhold = "KEY_B" }', 4],
    ['{ tap = "KEY_A", hold = "KEY_B"\nKEY_B = []', 3],
  ]) {
    const { diagnostics } = load({ 'K.toml': `[remap]\nKEY_A = ${value}\n` });
    assert.deepEqual(
      diagnostics.map((found) => found.line),
      [line],
      value,
    );
  }
});

test('a time may carry a unit', () => {
  const profile = (a, b, c) =>
    load({
      'K.toml': `[settings]\nDEBOUNCE = ${c}\nCOMBO_TIMEOUT = ${a}\n[remap]
        KEY_A = { tap = "KEY_A", hold = "KEY_B", timeout = ${a}, idle = ${b} }
        KEY_B = { macro = ["KEY_A", ${b}], delay = ${c}, repeat = ${a} }
        KEY_C = { taps = ["KEY_A", "KEY_B"], timeout = [${a}, ${b}] }`,
    }).configs[0].profiles[0];
  assert.equal(profile(200, 1100, 15).bindings.length, 3);
  assert.deepEqual(profile('"0.2s"', '"1.1 s"', '"15MS"'), profile(200, 1100, 15));
  assert.match(load({ 'K.toml': '[settings]\nDEBOUNCE = "11s"' }).diagnostics[0].cure, /from 0 to 10000/);
});

test('not_ keys leave devices and windows out, and lose to keys that name them', () => {
  const catalog = load({
    'Any.toml': '[match]\nkind = ["keyboard", "mouse"]\nnot_name = "AT *"\nnot_id = "dead:*"',
    'Any::a.toml': '[match]\nnot_app = ["foot", "kitty"]\nnot_title = "*secret*"',
    'Any::b.toml': '[match]\napp = "fire*"',
  });
  const config = catalog.configFor(FIXTURES.keyboard);
  assert.equal(catalog.configFor(FIXTURES['laptop-keyboard']), undefined);
  assert.equal(catalog.configFor({ ...FIXTURES.keyboard, vendor: 0xdead }), undefined);
  for (const [window, file] of [
    [{ app: 'gimp' }, 'Any::a.toml'],
    [{ app: 'firefox' }, 'Any::b.toml'],
    [{ app: 'Foot' }, 'Any.toml'],
    [{ app: 'x', instance: 'kitty' }, 'Any.toml'],
    [{ app: 'gimp', title: 'a secret' }, 'Any.toml'],
  ])
    assert.equal(config.profilesFor({ instance: '', title: '', ...window })[0].file, file);
});
