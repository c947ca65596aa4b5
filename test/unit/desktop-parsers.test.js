import assert from 'node:assert/strict';
import { hostname } from 'node:os';
import { it } from 'node:test';
import fc from 'fast-check';
import { focusedWindow } from '../../dist/integrations/shared/desktop.js';
import { Frames, MAX_FRAME_BYTES, measureLine } from '../../dist/src/session/frames.js';
import { legacyText } from '../../dist/integrations/x11/x11-text.js';
import { cookiesFor } from '../../dist/integrations/x11/xauthority.js';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 300 });
const text = fc.string({ unit: 'grapheme' });
const bytes = fc.uint8Array({ maxLength: 200 }).map((array) => Buffer.from(array));

it('frames are the same however the stream is cut, and stay intact afterwards', () => {
  check(
    fc.array(text.map((line) => `${line}\n`)),
    text,
    fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1 }),
    (lines, tail, sizes) => {
      const stream = Buffer.from(lines.join('') + tail);
      const frames = new Frames(measureLine);
      const found = [];
      for (let offset = 0, turn = 0; offset < stream.length;)
        found.push(...frames.push(stream.subarray(offset, (offset += sizes[turn++ % sizes.length]))));
      assert.deepEqual(found.map(String), lines);
      assert.equal(frames.isMidFrame, tail !== '');
    },
  );
});

it('a frame may be as long as the limit, and no longer', () => {
  const frames = new Frames(measureLine);
  assert.deepEqual([...frames.push(Buffer.alloc(MAX_FRAME_BYTES - 1))], []);
  assert.equal([...frames.push(Buffer.from('\n'))][0].length, MAX_FRAME_BYTES);
  assert.throws(() => [...frames.push(Buffer.alloc(MAX_FRAME_BYTES + 1))], /more than 4 MB/);
});

it('a window has three short strings, whatever the desktop sent', () => {
  check(fc.jsonValue(), (value) =>
    assert.equal(focusedWindow(value, value, value).title, typeof value === 'string' ? value : ''),
  );
  assert.equal(focusedWindow('', '', 'x'.repeat(100_000)).title.length, 4096);
});

it('old X11 titles are decoded', () => {
  const cases = {
    'caf\xe9': 'café',
    'caf\xc3\xa9': 'café',
    '\xe9 \x1b-L\xbf\xe0\xd8 \x1b-A\xe9': 'é При é',
    '\x1b$(BF|K\\\x1b(B ok': '日本 ok',
    '\x1b$)C\xc7\xd1 ok': '한 ok',
    '\x1b%G\xf0\x9f\x8e\xae\x1b%@ \xe9': '🎮 é',
    'a\x1b-0\xe9b': 'a\ufffdb',
  };
  for (const [sent, meant] of Object.entries(cases)) assert.equal(legacyText(Buffer.from(sent, 'latin1')), meant);
  check(text, (title) => assert.equal(legacyText(Buffer.from(`\x1b%G${title}\x1b%@`)), title));
  const pieces = fc.array(
    fc.oneof(
      bytes,
      fc.constantFrom('\x1b', '\x1b$(B', '\x1b-L', '\x1b%G', '\x1b)I').map((escape) => Buffer.from(escape)),
    ),
  );
  check(pieces, (parts) => assert.ok(!legacyText(Buffer.concat(parts)).includes('\x1b')));
});

function authorityEntry(family, ...fields) {
  const word = (value) => Buffer.from([value >> 8, value & 0xff]);
  return Buffer.concat([
    word(family),
    ...fields.flatMap((field) => [word(field.length), Buffer.from(field, 'latin1')]),
  ]);
}

it('an Xauthority file gives the cookies of one local display, and a damaged one what is whole', () => {
  const scheme = 'MIT-MAGIC-COOKIE-1';
  const file = Buffer.concat([
    authorityEntry(256, `not-${hostname()}`, '1', scheme, 'renamed'),
    authorityEntry(256, hostname(), '1', scheme, 'l\xf6cal'),
    authorityEntry(256, hostname(), '10', scheme, 'other display'),
    authorityEntry(0, '\x0a\0\0\x01', '1', scheme, 'remote'),
    authorityEntry(256, hostname(), '1', 'XDM-AUTHORIZATION-1', 'other scheme'),
    authorityEntry(65535, '', '', scheme, 'wild'),
  ]);
  const all = cookiesFor(file, '1');
  assert.deepEqual(all, ['l\xf6cal', 'wild', 'renamed']);
  for (let length = 0; length < file.length; length++)
    assert.ok(cookiesFor(file.subarray(0, length), '1').every((cookie) => all.includes(cookie)));
  check(bytes, (junk) => assert.deepEqual(cookiesFor(Buffer.concat([file, junk]), '1'), all));
});
