// The editor's server, started by each test on a loopback port of its own.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { json, text as textOf } from 'node:stream/consumers';
import { describe, test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_FOLDER } from '../../dist/src/config/folder.js';
import { DemoFeed } from '../../dist/src/editor/live/demo-feed.js';
import { sheet } from '../../dist/src/editor/drawing/sheet.js';
import { Vocabulary } from '../../dist/src/editor/model/bindings.js';
import { Editor } from '../../dist/src/editor/server/editor.js';
import { serve } from '../../dist/src/editor/server/serve.js';
import { send, startEditor } from '../support/editor.js';
import { folderWith, remaki } from '../support/run-remaki.js';
import { SwayStandIn } from '../support/sway-stand-in.js';

const MOUSE = 'USB Optical Mouse';
const FILE = `${MOUSE}.toml`;
const TEXT = '# mine\n[remap]\nBTN_SIDE = "a"\n';
const JSON_TYPE = { 'content-type': 'application/json' };

async function until(what, check) {
  for (let tries = 0; !check(); tries++) {
    assert.ok(tries < 1000, `waited in vain for ${what}`);
    await sleep(10);
  }
}

/** Serves these files with simulated devices. */
async function served(t, files = { [FILE]: TEXT }, { signsIn = true, subfolder = '' } = {}) {
  const folder = join(folderWith(t, files), subfolder);
  const editor = new Editor(folder, subfolder !== '', (listener) => new DemoFeed(listener));
  const server = await serve(editor, 0);
  t.after(() => (server.close(), editor.close()));
  const [origin, code] = server.address.split('/#');
  const headers = { ...JSON_TYPE };
  const post = async (name, body, more) => {
    const response = await send(origin, `/api/${name}`, {
      method: 'POST',
      headers: { ...headers, ...more },
      body: JSON.stringify(body),
    });
    return { status: response.statusCode, ...(await json(response)) };
  };
  const fileView = (name) => editor.view.devices.flatMap((device) => device.files).find((file) => file.name === name);
  const about = (file) => ({ device: file.replace(/(::.*)?\.toml$/, ''), file, hash: fileView(file)?.hash ?? null });
  if (signsIn) headers['x-remaki-token'] = (await post('session', { code })).token;
  return {
    ...{ editor, server, folder, origin, code, headers, post, fileView, about },
    get: (path, more) => send(origin, path, { headers: { ...headers, ...more } }),
    bind: (key, value, file = FILE, more = {}) =>
      post('edit', { ...about(file), label: 'Bind', edits: [{ op: 'set', path: ['remap', key], value }], ...more }),
    read: (name = FILE) => fs.readFileSync(join(folder, name), 'utf8'),
  };
}

describe('refusals', () => {
  test('a Host other than the address and port, as after DNS rebinding', async (t) => {
    const { origin, get } = await served(t);
    const { port } = new URL(origin);
    for (const host of [`rebound.example:${port}`, `localhost:${port}`, '127.0.0.1', `127.0.0.1:${port}.example`])
      for (const path of ['/', '/api/language']) assert.equal((await get(path, { host })).statusCode, 403, host);
    assert.equal((await get('/api/language')).statusCode, 200);
  });

  test('any other Origin, even with the token, and with no CORS header', async (t) => {
    const { origin, get, post, about, read } = await served(t);
    for (const other of ['null', 'http://other.example', 'http://127.0.0.1:1', origin.replace('http', 'https')]) {
      assert.equal((await post('delete', about(FILE), { origin: other })).status, 403);
      const preflight = await send(origin, '/api/delete', { method: 'OPTIONS', headers: { origin: other } });
      assert.equal(preflight.statusCode, 403);
      assert.doesNotMatch(Object.keys(preflight.headers).join(), /access-control/);
    }
    assert.equal((await get('/api/language', { origin })).statusCode, 200);
    assert.equal(read(), TEXT);
  });

  test('reads, streams and changes without the token', async (t) => {
    const { origin, code, headers, get, post, about, read } = await served(t);
    assert.equal(Buffer.from(headers['x-remaki-token'], 'base64url').length, 32);
    for (const token of ['', code, 'x'.repeat(43)]) {
      const wrong = { 'x-remaki-token': token };
      for (const name of ['language', 'view', 'live']) assert.equal((await get(`/api/${name}`, wrong)).statusCode, 401);
      assert.equal((await post('delete', about(FILE), wrong)).status, 401);
    }
    assert.equal((await send(origin, '/api/view')).statusCode, 401);
    assert.equal(read(), TEXT);
  });

  test('a code that is wrong, used or old', async (t) => {
    const first = await served(t, {}, { signsIn: false });
    assert.equal((await first.get('/api/view')).statusCode, 401);
    assert.equal((await first.post('session', { code: 'guess' })).status, 401);
    assert.equal((await first.post('session', { code: first.code })).status, 200);
    assert.equal((await first.post('session', { code: first.code })).status, 401);

    const second = await served(t, {}, { signsIn: false });
    const later = Date.now() + 301_000;
    t.mock.method(Date, 'now', () => later);
    assert.equal((await second.post('session', { code: second.code })).status, 401);
  });

  test('a change by GET, a body that is not JSON, too large or of the wrong shape', async (t) => {
    const { origin, headers, get, post, about, bind, read } = await served(t);
    assert.equal((await get('/api/undo')).statusCode, 405);
    for (const type of ['text/plain', 'application/x-www-form-urlencoded'])
      assert.equal((await post('delete', about(FILE), { 'content-type': type })).status, 415);
    assert.equal((await send(origin, '/api/undo', { method: 'POST', headers, body: '{' })).statusCode, 400);
    assert.equal((await post('text', { ...about(FILE), commands: [], text: '#'.repeat(4_000_000) })).status, 413);
    assert.equal((await post('text', { ...about(FILE), commands: [], text: '#'.repeat(1_100_000) })).status, 422);
    assert.equal((await post('edit', { ...about(FILE), edits: 5 })).status, 400);
    assert.equal((await bind('a', null)).status, 400);
    assert.equal((await bind('__proto__', { keys: 'a' })).status, 400);
    assert.equal((await post('constructor', {})).status, 404);
    assert.equal(read(), TEXT);
  });

  test('any name but a bare *.toml in the folder, and any page but its own', async (t) => {
    const files = { 'outside.toml': '', 'config/scripts/a.js': '', [`config/${FILE}`]: TEXT };
    const { folder, get, post } = await served(t, files, { subfolder: 'config' });
    const listing = () => fs.readdirSync(join(folder, '..'), { recursive: true }).sort();
    const before = listing();
    for (const file of [
      '../outside.toml',
      join(folder, 'b.toml'),
      'scripts/b.toml',
      'a.js',
      '.hidden.toml',
      'a\0.toml',
      'a.toml/',
    ]) {
      const request = { device: MOUSE, file, hash: null, text: '# x', commands: [], label: '', edits: [] };
      for (const name of ['text', 'check', 'edit', 'delete'])
        assert.equal((await post(name, request)).status, 400, file);
    }
    assert.deepEqual(listing(), before);
    const { file } = await post('create', { device: MOUSE, app: '../../up\n[commands]', layout: 0 });
    assert.deepEqual(listing(), [...before, `config/${file}`].sort());
    for (const path of ['/../server/guard.js', '/LICENSES.txt', `/${encodeURIComponent(FILE)}`])
      assert.equal((await get(path)).statusCode, 404);
  });

  test('text whose commands have not been shown, also those of a file that it includes', async (t) => {
    const { post, about, read } = await served(t, { [FILE]: TEXT, 'more/b.toml': '[commands]\nb = "second"' });
    const text = `${TEXT}a = { tap = "a", hold = { run = "first" } }\n[settings]\nINCLUDE = "more/b.toml"\n`;
    const { commands } = await post('check', { file: FILE, text });
    assert.deepEqual(commands.toSorted(), ['first', 'second']);
    assert.match((await post('text', { ...about(FILE), text, commands: ['first'] })).error, /new commands.*second/);
    assert.equal(read(), TEXT);
    await post('text', { ...about(FILE), text, commands });
    assert.equal(read(), text);
  });

  test('every answer forbids framing, sniffing, caching and other hosts, and sets no cookie', async (t) => {
    const { get } = await served(t);
    const answers = [await get('/'), await get('/api/language'), await get('/', { host: 'other.example' })];
    for (const { headers } of answers) {
      assert.match(headers['content-security-policy'], /^default-src 'self';.* frame-ancestors 'none'$/);
      assert.doesNotMatch(headers['content-security-policy'], /unsafe/);
      assert.deepEqual(
        ['x-content-type-options', 'cache-control', 'referrer-policy', 'set-cookie'].map((name) => headers[name]),
        ['nosniff', 'no-store', 'no-referrer', undefined],
      );
    }
    assert.doesNotMatch(await textOf(answers[0]), new RegExp(MOUSE));
  });
});

describe('saving', () => {
  test('goes through a symlink, keeps the mode, and can be undone and redone', async (t) => {
    const { folder, post, about, bind, read, fileView } = await served(t, { 'dotfiles/mouse.toml': TEXT });
    fs.chmodSync(join(folder, 'dotfiles/mouse.toml'), 0o640);
    fs.symlinkSync('dotfiles/mouse.toml', join(folder, FILE));
    await until('the new file', () => fileView(FILE).text === TEXT);
    await bind('BTN_EXTRA', 'ctrl+w');
    const changed = `${TEXT}BTN_EXTRA = "ctrl+w"\n`;
    assert.equal(read('dotfiles/mouse.toml'), changed);
    assert.equal(fs.statSync(join(folder, FILE)).mode & 0o777, 0o640);
    await post('delete', about(FILE));
    assert.deepEqual(fs.readdirSync(folder, { recursive: true }), ['dotfiles', 'dotfiles/mouse.toml']);
    await post('undo', {});
    await post('undo', {});
    assert.equal(fs.readlinkSync(join(folder, FILE)), 'dotfiles/mouse.toml');
    assert.equal(read(), TEXT);
    await post('redo', {});
    assert.equal(read(), changed);
  });

  test('a stale save and a stale undo are refused', async (t) => {
    const { folder, post, about, bind, read, fileView } = await served(t);
    await bind('BTN_EXTRA', 'b');
    const stale = about(FILE);
    fs.writeFileSync(join(folder, FILE), '# theirs\n');
    assert.equal((await bind('BTN_EXTRA', 'c', FILE, stale)).status, 409);
    assert.equal((await post('text', { ...stale, text: '', commands: [] })).status, 409);
    assert.equal((await post('delete', stale)).status, 409);
    assert.equal((await post('undo', {})).status, 409);
    assert.deepEqual([read(), fileView(FILE).text], ['# theirs\n', '# theirs\n']);
  });

  test('a form may not add an error, and is told the cure', async (t) => {
    const text = `${TEXT}BTN_MIDDLE = "nonsense"\n`;
    const { bind, read } = await served(t, { [FILE]: text });
    assert.match(
      (await bind('BTN_EXTRA', { tap: 'a', hold: 'b', timeout: -1 })).error,
      /^Timeout is -1\. Write a number/,
    );
    assert.equal(read(), text);
    assert.equal((await bind('BTN_EXTRA', 'b')).status, 200);
  });

  test('the first edit makes the folder, and a pad stays a mouse', async (t) => {
    const { folder, post, editor } = await served(t, {}, { subfolder: 'new/remaki' });
    assert.ok(!fs.existsSync(folder));
    await post('create', { device: MOUSE, app: '2048', layout: 0 });
    assert.deepEqual(fs.readdirSync(folder), [...fs.readdirSync(DEFAULT_FOLDER), FILE, `${MOUSE}::app 2048.toml`]);
    assert.deepEqual(
      editor.view.devices.flatMap(({ files }) => files.flatMap(({ problems }) => problems)),
      [],
    );
  });

  test('taking away the left click or Enter reverts unless it is confirmed', async (t) => {
    const [pad, keyboard] = ['Microsoft X-Box 360 pad.toml', 'USB Keyboard.toml'];
    const { editor, post, bind, read } = await served(t, {
      [FILE]: TEXT,
      [pad]: '[remap]\nBTN_SOUTH = "BTN_LEFT"\n',
      [`${MOUSE}::mpv.toml`]: '',
    });
    const lossAfter = async (...binding) => {
      assert.equal((await bind(...binding)).status, 200);
      const loss = editor.view.trial?.loss;
      await post(loss ? 'settle' : 'undo', { keeps: false });
      return loss;
    };
    assert.equal(await lossAfter('BTN_LEFT', []), `the left click from ${MOUSE}`);
    assert.equal(await lossAfter('BTN_LEFT', 'a', `${MOUSE}::mpv.toml`), `the left click from ${MOUSE}`);
    assert.equal(await lossAfter('BTN_SOUTH', 'a', pad), 'the left click from Microsoft X-Box 360 pad');
    assert.equal(await lossAfter('enter', 'a', keyboard), 'Enter from USB Keyboard');
    assert.equal(await lossAfter('enter', { tap: 'enter', hold: 'ctrl' }, keyboard), undefined);
    assert.equal(await lossAfter('BTN_SIDE-BTN_LEFT', 'a'), undefined);

    t.mock.timers.enable({ apis: ['setTimeout'] });
    await bind('BTN_LEFT', 'a');
    assert.match(read(), /BTN_LEFT/);
    t.mock.timers.tick(15_000);
    assert.equal(read(), TEXT);
    await bind('BTN_LEFT', 'a');
    await post('settle', { keeps: true });
    t.mock.timers.tick(15_000);
    assert.match(read(), /BTN_LEFT/);
    await bind('enter', 'a', keyboard);
    editor.close();
    assert.throws(() => read(keyboard), /ENOENT/);
  });

  test('every recipe can be added, and brings no problem', async (t) => {
    const { editor, post, about, fileView } = await served(t, {});
    for (const { title, shape, edits } of editor.language.recipes) {
      const [{ name }] = editor.view.devices.find((device) => device.shape === shape).files;
      assert.equal((await post('edit', { ...about(name), label: title, edits })).status, 200, title);
      assert.deepEqual(fileView(name).problems, [], title);
      await post('undo', {});
      await post('settle', { keeps: true });
    }
  });
});

test('devices are read only while a page asks, and the editor ends when its last tab has gone', async (t) => {
  const { editor, server, get, post } = await served(t);
  const watching = t.mock.method(editor.feed, 'setWatching');
  const [view, live] = [await get('/api/view'), await get('/api/live')];
  const heard = { view: [], live: [] };
  for (const [name, input] of Object.entries({ view, live }))
    createInterface({ input })
      .on('error', () => {})
      .on('line', (line) => heard[name].push(JSON.parse(line)));
  await post('simulate', { device: MOUSE, control: 'BTN_SIDE', isDown: true });
  await until('the binding', () => heard.live.some(({ kind, line }) => kind === 'fired' && line === 3));
  assert.deepEqual(heard.view, [JSON.parse(JSON.stringify(editor.view))]);
  live.destroy();
  await until('the end of the watching', () => watching.mock.callCount() === 2);
  assert.deepEqual(
    watching.mock.calls.map((call) => call.arguments[0]),
    [true, false],
  );

  const timers = t.mock.method(globalThis, 'setTimeout');
  view.destroy();
  await until('the tab to go', () => editor.viewers.size === 0);
  timers.mock.calls.find((call) => call.arguments[1] === 5000).arguments[0]();
  assert.equal(await server.left, 'closed');
});

test('the command listens on loopback alone, opens the browser, and cleans up after the demo', async (t) => {
  const bin = folderWith(t, { 'xdg-open': '#!/bin/sh\necho "$1" > "$0.part"; mv "$0.part" "$0.got"\n' });
  fs.chmodSync(join(bin, 'xdg-open'), 0o755);
  const editor = await startEditor(['--demo'], { PATH: `${bin}:${process.env.PATH}` });
  t.after(editor.stop);
  await until('the browser', () => fs.existsSync(join(bin, 'xdg-open.got')));
  assert.equal(fs.readFileSync(join(bin, 'xdg-open.got'), 'utf8'), `${editor.address}\n`);
  assert.equal(/running as root/.test(editor.output), process.getuid() === 0);

  const { port } = new URL(editor.origin);
  const hex = Number(port).toString(16).toUpperCase().padStart(4, '0');
  const listeners = fs.readFileSync('/proc/net/tcp', 'utf8').match(new RegExp(`\\w+(?=:${hex} 0+:0000 0A)`, 'g'));
  assert.deepEqual(listeners, ['0100007F']);
  assert.match(remaki(['edit', '--demo', '--no-open', '--port', port]).stderr, /port \d+ is in use/);
  assert.equal(remaki(['edit', '--port', 'http']).status, 2);

  editor.child.kill('SIGINT');
  assert.deepEqual(await once(editor.child, 'exit'), [0, null]);
  assert.ok(!fs.existsSync(editor.folder));
});

test('"Add an app" takes the next window, be it another of the same browser', async (t) => {
  const folder = folderWith(t);
  const sway = new SwayStandIn(join(folder, 'sway.sock'));
  sway.focus({ app: 'firefox', title: 'remaki editor — Mozilla Firefox' });
  const env = { SWAYSOCK: sway.path, XDG_CURRENT_DESKTOP: 'sway', XDG_RUNTIME_DIR: folder };
  const editor = await startEditor(['--config', folder, '--no-open'], env);
  t.after(editor.stop);
  const post = async (name, body, more) =>
    json(
      await send(editor.origin, `/api/${name}`, {
        method: 'POST',
        headers: { ...JSON_TYPE, ...more },
        body: JSON.stringify(body),
      }),
    );
  const headers = { 'x-remaki-token': (await post('session', { code: editor.code })).token };

  for (const app of ['krita', 'firefox']) {
    let reply;
    post('next-window', {}, headers).then((answer) => (reply = answer));
    await until('the editor to follow the focus', () => sway.hasSubscriber);
    // The editor looks at the first window at a moment of its own.
    for (let turn = 0; reply === undefined && turn < 100; turn++) {
      sway.focus(turn % 2 === 0 ? { app: 'chromium', title: 'remaki editor' } : { app, title: 'Untitled' });
      await sleep(50);
    }
    assert.equal(reply.app, app);
    await until('it to stop following', () => !sway.hasSubscriber);
  }
  assert.match((await post('simulate', { device: MOUSE, app: 'mpv', layout: 0 }, headers)).error, /Only the demo/);
});

test('no file keeps the editor from showing the others, or its own text', async (t) => {
  const odd = {
    'Dates.toml': '[remap]\na = { script = "x", params = { at = 1979-05-27, n = 9223372036854775807, x = nan } }',
    'Deep.toml': `[remap]\na = ${'['.repeat(20_000)}${']'.repeat(20_000)}\n#off b = "c"`,
    'Shapes.toml':
      'layers = 5\nmatch = []\naxes = 1\n[[remap]]\n[commands]\na = {}\nb = { run = {} }\n[movements]\nc = []',
    'Words.toml':
      '[remap]\nconstructor = "toString"\nPAD_SOUTH = { tap = 1, hold = {} }\n[settings]\nLSTICK = "constructor"',
    'Broken.toml': '[remap',
    'a::b::c.toml': '',
  };
  const { editor, fileView } = await served(t, {
    ...odd,
    [FILE]: TEXT,
    'Folder.toml/inner': '',
    'gamecontrollerdb.txt': '',
  });
  for (const [name, text] of Object.entries(odd)) {
    assert.equal(fileView(name).text, text);
    assert.notDeepEqual(fileView(name).problems, [], name);
  }
  assert.match(fileView('Folder.toml').problems[0].message, /a folder/);
  assert.equal(fileView(FILE).bindings[0].caption.text, 'A');
  assert.equal(fileView('gamecontrollerdb.txt'), undefined);
  const words = new Vocabulary(editor.language.controls);
  for (const device of editor.view.devices) assert.match(sheet(device, device.files[0], null, words), /^<svg/);
});
