// An edit alters only its own bytes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { decodeText } from '../../dist/src/config/syntax/decode.js';
import { applyEdits, documentOf } from '../../dist/src/editor/toml/edit.js';
import { withText } from '../../dist/src/editor/toml/raw-text.js';
import { seeded } from '../support/seeded.js';

const edited = (text, ...edits) => applyEdits(Buffer.from(text), edits).toString();
const set = (path, value) => ({ op: 'set', path: path.split('/'), value });
const does = (op, path, more) => ({ op, path: path.split('/'), ...more });

const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-32LE': (text) => utf32(`\uFEFF${text}`),
  'UTF-32BE': (text) => utf32(`\uFEFF${text}`).swap32(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

const KEYS = ['KEY_A', 'key_b', 'capslock', 'BTN_A', 'KEY_LEFTCTRL-KEY_J', '-BTN_TR', 'j+k', 'ABS_RX>80%'];
const output = fc.constantFrom('KEY_B', 'ctrl+c', 'esc', [], ['KEY_LEFTCTRL', 'key_t']);
const { action } = fc.letrec((tie) => ({
  action: fc.oneof(
    { maxDepth: 2 },
    output,
    fc.record(
      { tap: tie('action'), hold: tie('action'), timeout: fc.nat(500) },
      { requiredKeys: ['tap', 'hold'], noNullPrototype: true },
    ),
    fc.record({ macro: fc.array(fc.oneof(tie('action'), fc.nat(99)), { maxLength: 4 }) }, { noNullPrototype: true }),
    fc.record({ run: fc.constantFrom('a # b', 'say "hi" \\ ]', "it's, {", 'two\nlines') }, { noNullPrototype: true }),
  ),
}));
const isTable = (value) => typeof value === 'object' && !Array.isArray(value);

function inline(value, isTall) {
  if (typeof value !== 'object')
    return isTall && /^\w+$/.test(value) && typeof value === 'string' ? `'${value}'` : JSON.stringify(value);
  const items = Object.entries(value).map(([key, item]) => (isTable(value) ? `${key}=` : '') + inline(item, isTall));
  const [open, close] = isTable(value) ? '{}' : '[]';
  return open + (isTall ? `\n${items.map((item) => `\t${item},\n`).join('')}` : items.join(' ,')) + close;
}

/** A file as blocks of text, each with the binding that owns it, if any. */
const file = fc
  .record({
    header: fc.constantFrom(['remap'], ['Remap'], ['layers', 'nav']),
    bindings: fc.uniqueArray(
      fc.record({
        key: fc.constantFrom(...KEYS),
        value: action,
        style: fc.constantFrom('plain', 'tall', 'dotted', 'section'),
        quote: fc.constantFrom('', '"', "'"),
        indent: fc.constantFrom('', '  ', '\t'),
        hasComment: fc.boolean(),
      }),
      { selector: ({ key }) => key, minLength: 1, maxLength: 5 },
    ),
    ending: fc.constantFrom('\n', '\r\n', '\r'),
    endsOpen: fc.boolean(),
    encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  })
  .map(({ header, bindings, ending, endsOpen, encoding }) => {
    const [blocks, sections] = [[{ text: `# café\n\n[ ${header.join('.')} ]  # top` }], []];
    for (const [index, { key, value, style, quote, indent, hasComment }] of bindings.entries()) {
      const name = quote === '' && /[+>]/.test(key) ? `"${key}"` : quote + key + quote;
      const fields = (prefix) => Object.entries(value).map(([field, item]) => `${prefix}${field} = ${inline(item)}`);
      const isLine = !isTable(value) || style === 'plain' || style === 'tall';
      let lines = [`${indent}${name}  =\t${inline(value, style === 'tall')}`];
      if (!isLine) lines = style === 'dotted' ? fields(`${name}.`) : [`[${header.join('.')}.${name}]`, ...fields('')];
      const text = lines.join('\n') + (hasComment ? ` # after ${index}` : '');
      (isLine || style === 'dotted' ? blocks : sections).push({ text: `# before ${index}` }, { key, text, isLine });
    }
    const all = [...blocks, ...sections, { text: '\n[settings]\nDEBOUNCE = "5"' }];
    const encode = (text) => ENCODINGS[encoding](text.replaceAll('\n', ending));
    const text = all.map((block) => block.text).join('\n') + (endsOpen ? '' : '\n');
    return { header, bindings, blocks: all, text, encode };
  });

test('for generated files and edits, all other lines, every comment, the line endings and the encoding stay', () => {
  const ops = fc.constantFrom('set', 'set', 'set', 'remove', 'rename', 'off');
  const property = fc.property(file, ops, fc.constantFrom(...KEYS), action, (made, wanted, key, value) => {
    const { header, bindings, blocks, text, encode } = made;
    const own = blocks.find((block) => block.key === key);
    const op = own === undefined || (wanted === 'off' && !own.isLine) ? 'set' : wanted;
    const path = [...header, key];
    const bytes = applyEdits(encode(text), [
      { op, path: op === 'set' ? [header[0].toLowerCase(), ...path.slice(1)] : path, value, key: 'f1+f2' },
    ]);

    const expected = Object.fromEntries(bindings.map((binding) => [binding.key, binding.value]));
    if (op === 'rename') expected['f1+f2'] = expected[key];
    if (op === 'set') expected[key] = value;
    else delete expected[key];
    const table = header.reduce((parent, step) => parent[step], documentOf(bytes));
    assert.deepEqual(JSON.parse(JSON.stringify(table)), expected);

    const after = decodeText(bytes).text;
    assert.deepEqual(bytes, encode(after), 'the encoding and the line endings');
    let at = 0;
    for (const block of blocks.filter((each) => each !== own)) {
      at = `\n${after}\n`.indexOf(`\n${block.text}\n`, at);
      assert.ok(at >= 0, `${block.text} is gone or has moved in:\n${after}`);
    }
    const comments = (source) => source.match(/# (before|after) \d/g);
    assert.deepEqual(comments(after), comments(text));
    if (op === 'off') assert.deepEqual(applyEdits(bytes, [{ op: 'on', path }]), encode(text));
    if (own === undefined) assert.deepEqual(applyEdits(bytes, [{ op: 'remove', path }]), encode(text));
  });
  fc.assert(property, seeded(400));
});

test('within a binding, only the field or the step that changed is written', () => {
  const tapHold = (hold) => `[remap]\nKEY_A = {TAP='key_a',   hold = ${hold}} # mine\n`;
  assert.equal(edited(tapHold('"KEY_B"'), set('remap/KEY_A', { TAP: 'key_a', hold: 'ctrl' })), tapHold('"ctrl"'));
  assert.equal(
    edited(tapHold('"b"'), set('remap/KEY_A', { TAP: 'key_a', hold: 'b', idle: 5 })),
    tapHold('"b", idle = 5'),
  );
  assert.equal(edited(tapHold('"b", idle = 5'), set('remap/KEY_A', { TAP: 'key_a', hold: 'b' })), tapHold('"b"'));

  const macro = (...steps) => `[remap]\nf5 = { macro = [\n${steps.map((step) => `  ${step}\n`).join('')}] }\n`;
  const before = macro("'a', # first", '0x10, # wait', "'b' # last");
  const steps = (...items) => edited(before, set('remap/f5', { macro: items }));
  assert.equal(steps('a', 16, 'b', 'c'), macro("'a', # first", '0x10, # wait', "'b', # last", '"c"'));
  assert.equal(steps('a', 'x', 16, 'b'), macro("'a', # first", '"x",', '0x10, # wait', "'b' # last"));
  assert.equal(steps('a', 'b'), macro("'a', # first", '# wait', "'b' # last"));
});

test('new sections, and tables that are written inline or with dots', () => {
  assert.equal(edited('', set('remap/j+k', 'esc')), '[remap]\n"j+k" = "esc"\n');
  assert.equal(
    edited('# hi', set('layers/nav', {}), set('layers/nav/h', 'left')),
    '# hi\n\n[layers.nav]\nh = "left"\n',
  );
  assert.equal(edited('remap = { a = "b" }', set('remap/c', 'd')), 'remap = { a = "b", c = "d" }');
  assert.equal(edited('remap.a = "b"\n', set('remap/c', 'd')), 'remap.a = "b"\nremap.c = "d"\n');
  assert.equal(
    edited('[remap]\r\na = "b"\r\n\x1a', set('settings/X', 1)),
    '[remap]\r\na = "b"\r\n\r\n[settings]\r\nX = 1\r\n\x1a',
  );
});

test('deleting a layer takes its switched-off bindings along, and leaves its comments', () => {
  const text = '[remap]\na = "b"\n[layers.nav]\n# arrows\nh = "left"\n#off j = "down"\n[settings]\n';
  assert.equal(edited(text, does('remove', 'layers/nav')), '[remap]\na = "b"\n# arrows\n[settings]\n');
});

test('a binding that is switched off can be removed, also beside a live one', () => {
  assert.equal(edited('[remap]\n#off a = "b"\n', does('remove', 'remap/a')), '[remap]\n');
  assert.equal(edited('[remap]\n#off a = "b"\na = "c"\n', does('discard', 'remap/a')), '[remap]\na = "c"\n');
});

test('a file in Latin-1 gets new characters as escapes', () => {
  const bytes = applyEdits(Buffer.from('# café\n[remap]\n', 'latin1'), [set('remap/a', { text: 'é😀' })]);
  assert.equal(bytes.toString('latin1'), '# café\n[remap]\na = { text = "\\u00E9\\U0001F600" }\n');
});

test('what would lose something is refused', () => {
  assert.throws(() => edited('[remap]\na = "b"\nc = "d"', does('rename', 'remap/a', { key: 'c' })), /c is taken/);
  assert.throws(() => edited('[remap]\n#off a = "b"\na = "d"', does('on', 'remap/a')), /a is taken/);
  assert.throws(() => edited('[remap]\na = ', set('remap/b', 'c')), /not valid TOML/);
  assert.throws(() => edited('remap = 5', set('remap/b', 'c')), /Make it in the text/);
  assert.throws(
    () => applyEdits(Buffer.from([0xff, 0xfe, 0x23, 0, 0, 0xd8]), [set('remap/b', 'c')]),
    /damaged UTF-16LE/,
  );
});

test('the text pane keeps the bytes of the lines that were not typed in', () => {
  const mixed = '\uFEFF# a\r\n[remap]\na = "b"\r\n\nc = "d"\r\ne = "f"';
  const typed = decodeText(Buffer.from(mixed)).text.replace('# a', '# A').replace('"d"', '"x"\ny = "z"');
  assert.equal(
    withText(Buffer.from(mixed), typed).toString(),
    '\uFEFF# A\r\n[remap]\na = "b"\r\n\nc = "x"\r\ny = "z"\r\ne = "f"',
  );
  const property = fc.property(file, ({ text, encode }) => {
    assert.deepEqual(
      withText(encode(text), text.replace('# top', '# tip\n')),
      encode(text.replace('# top', '# tip\n')),
    );
  });
  fc.assert(property, seeded(100));
});
