// The editor's page in Chromium, on the demo's simulated devices unless a test says otherwise.
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, test } from 'node:test';
import axe from 'axe-core';
import { ACTION_FORMS } from '../../dist/src/config/language/action-forms.js';
import { SETTINGS } from '../../dist/src/config/language/settings.js';
import { browserUnavailable, launchBrowser, openPage, startEditor } from '../support/editor.js';
import { skipBecause } from '../support/requirements.js';
import { folderWith } from '../support/run-remaki.js';

/* global window, document */

describe('the editor', { skip: skipBecause(browserUnavailable()) }, () => {
  const [KEYBOARD, MOUSE, PAD] = ['USB Keyboard', 'USB Optical Mouse', 'Microsoft X-Box 360 pad'];
  let browser, editor, page;
  before(async () => {
    editor = await startEditor(['--demo', '--no-open']);
    browser = await launchBrowser();
    page = await openPage(browser, editor.address);
  });
  after(() => Promise.all([browser?.close(), editor?.stop()]));

  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const control = (name) => button(name, page.locator('main .drawing').first());
  const inspector = () => page.getByRole('complementary');
  const selected = (name) => inspector().getByRole('heading', { name, exact: true }).waitFor();
  const tab = (name) => page.getByRole('tab', { name }).click();
  const pathOf = (stem) => join(editor.folder, `${stem}.toml`);
  const read = (stem) => readFileSync(pathOf(stem), 'utf8');

  async function written(stem, pattern) {
    for (let tries = 0; tries < 400 && !pattern.test(read(stem)); tries++) await page.waitForTimeout(25);
    assert.match(read(stem), pattern);
  }

  async function open(device, view = 'Bindings') {
    await page.getByRole('navigation').getByRole('button', { name: device }).click();
    await page.getByRole('navigation').getByRole('button', { name: 'All apps' }).click();
    await tab(view);
  }

  async function choose(query) {
    await inspector().getByRole('button', { name: 'Choose a key' }).first().click();
    await page.getByRole('combobox', { name: 'Search' }).fill(query);
    await page.keyboard.press('Enter');
  }

  async function assertAccessible(shown = page) {
    if (!(await shown.evaluate(() => 'axe' in window))) await shown.evaluate(axe.source);
    const { violations } = await shown.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
      [],
    );
  }

  test('a mouse button is pressed, and bound for the app that is focused next', async () => {
    const main = read(MOUSE);
    await page.evaluate(() =>
      ['mousedown', 'mouseup'].forEach((type) => window.dispatchEvent(new window.MouseEvent(type, { button: 4 }))),
    );
    await selected('Forward button');
    await button('Add an app').click();
    await button('krita').click();
    await page.getByText('only while krita is in front').waitFor();
    await control('Wheel left: Copy, inherited').waitFor();
    await choose('close tab');
    await written(`${MOUSE}::krita`, /\[remap\]\nBTN_EXTRA = "ctrl\+w"\n[^]*INHERIT = true/);
    assert.equal(read(MOUSE), main);

    await button('Press it on the simulated device').hover();
    await page.mouse.down();
    await page.locator('.live').getByText('Forward button → Ctrl+W').waitFor();
    assert.match(await page.locator('.part.lit').textContent(), /Forward button/);
    await page.mouse.up();
    await assertAccessible();

    await control('Wheel left: Copy, inherited').click();
    await inspector().getByRole('button', { name: 'Change' }).click();
    await button('Escape', page.getByRole('dialog')).click();
    await control('Wheel left: Escape').waitFor();
    await control('Forward button: Ctrl+W').click();
    await page.getByLabel('You are editing').selectOption('USB Optical Mouse.toml');
    await inspector().getByText('In “krita”: Ctrl+W').waitFor();
    await button('Press it on the simulated device').click();
    await inspector().getByText('Forward button: no binding fired').waitFor();
  });

  test('by keyboard alone, a key is bound, and that is undone', async () => {
    await open(KEYBOARD);
    const before = read(KEYBOARD);
    await button('Find a key or button').focus();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Tab', 'Tab', 'ArrowDown', 'ArrowRight', 'Enter');
    await selected('1');
    await page.waitForFunction(() => document.activeElement.id === 'inspector');
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
    await page.getByRole('dialog').waitFor();
    await page.keyboard.type('ctrl shift t');
    await assertAccessible();
    await press('Enter');
    await control('1: Ctrl+Shift+T').waitFor();
    assert.equal(read(KEYBOARD), before.replace('\n\n[layers', '\n1 = "ctrl+shift+t"$&'));
    await press('Escape');
    assert.match(await page.evaluate(() => document.activeElement.textContent), /^1: Ctrl/);
    await press('Control+z');
    await control('1').waitFor();
    assert.equal(read(KEYBOARD), before);
  });

  test('outputs are picked by clicking and by pressing, and a held layer is made and shown', async () => {
    await control('G').click();
    await inspector().getByRole('button', { name: 'Choose a key' }).click();
    await button('Left Ctrl', page.getByRole('dialog')).click();
    await button('Use Ctrl alone').waitFor();
    await button('Home', page.getByRole('dialog')).click();
    await written(KEYBOARD, /^g = "ctrl\+home"$/m);
    await inspector().getByRole('button', { name: 'Change' }).click();
    await button('Pick by pressing').click();
    await page.getByText('Press the key or button now').waitFor();
    await page.keyboard.press('Shift+F5');
    await written(KEYBOARD, /^g = "shift\+f5"$/m);

    await page.getByLabel('Action: kind of action').selectOption('tap');
    await page.getByLabel('Hold: kind of action').selectOption('layer');
    await page.getByPlaceholder('The name of a layer').fill('Symbols');
    await page.keyboard.press('Enter');
    await written(KEYBOARD, /^g = { tap = "shift\+f5", hold = { layer = "Symbols" } }$[^]*^\[layers.symbols\]/m);
    await control('G: Shift+F5, held: Layer Symbols').focus();
    await page.keyboard.down('g');
    await page.locator('.live').getByText('Layer symbols', { exact: true }).waitFor();
    await page.keyboard.up('g');

    await inspector().getByRole('switch').click();
    await written(KEYBOARD, /^#off g = /m);
    await button('Remove').click();
    await control('G').waitFor();
  });

  test("every action and setting of the parser's tables has a form, and a wrong value is told its cure", async () => {
    const kinds = page.getByLabel('Action: kind of action');
    for (const [name, { fields }] of Object.entries(ACTION_FORMS)) {
      await kinds.selectOption(name);
      const rows = await inspector().evaluate((panel) => [
        panel.querySelectorAll('fieldset > .action > .field, fieldset > .action > details > .field').length,
        panel.querySelectorAll('[placeholder="A TOML value"]').length,
      ]);
      // Any action may have a label, and only a script's parameters are free in form.
      assert.deepEqual(rows, [Object.keys(fields).length + 1, Number(name === 'script')], name);
    }
    await kinds.selectOption('macro');
    await choose('1');
    await button('Add a pause').click();
    await written(KEYBOARD, /^g = { macro = \[\["1"\], 100\] }$/m);

    await tab('Settings');
    const names = await page.locator('.setting code').allTextContents();
    assert.deepEqual(
      Object.keys(SETTINGS).filter((name) => !names.includes(name)),
      [],
    );
    await page.getByRole('textbox', { name: 'Combo timeout' }).fill('soon');
    await page.keyboard.press('Enter');
    await page
      .getByRole('alert')
      .getByText(/Not saved.*Write a number/)
      .waitFor();
    await assertAccessible();
    await page.getByRole('textbox', { name: 'Combo timeout' }).fill('80');
    await page.keyboard.press('Enter');
    await written(KEYBOARD, /\[settings\]\nCOMBO_TIMEOUT = 80\n$/);

    await open(MOUSE, 'Settings');
    await page.getByText('Axes that drive other axes').click();
    await page.getByLabel('Add an axis').selectOption('REL_X');
    await page.getByLabel('Rel x: to').selectOption('RSTICK_X');
    await written(MOUSE, /\[axes\]\nREL_X = "RSTICK_X"\n$/);
  });

  test('the text is in step with the drawing, shows problems and new commands, and is never merged', async () => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await open(MOUSE, 'Text');
    writeFileSync(pathOf(MOUSE), '[remap]\nBTN_MIDDLE = "a"\nBTN_SIDE = "escpe"\n');
    await control('Middle click: A').waitFor();
    await page.getByText(/Line 3: There is no key called escpe.*Did you mean esc/).waitFor();
    await page.locator('.cm-line', { hasText: 'BTN_SIDE' }).click();
    await selected('Back button');
    await control('Back button: escpe, has a problem').waitFor();
    await assertAccessible();

    const append = async (text) => {
      await page.getByRole('textbox', { name: 'The text of' }).press('Control+End');
      await page.keyboard.insertText(text);
    };
    await append('BTN_RIGHT = "b"\n');
    await control('Right click: B').waitFor();
    await append('BTN_EXTRA = { run = "notify-send hi" }\n');
    await page.locator('.notice pre', { hasText: 'notify-send hi' }).waitFor();
    assert.doesNotMatch(read(MOUSE), /notify-send/);
    await button('Allow and save').click();
    await control('Forward button: Run notify-send hi').waitFor();

    await append('half a line');
    writeFileSync(pathOf(MOUSE), '# theirs\n');
    await button('Take that version').click();
    await page.locator('.cm-line', { hasText: '# theirs' }).waitFor();
    assert.equal(read(MOUSE), '# theirs\n');
  });

  test('a recipe is added with a click, and taking away the left click asks first', async () => {
    await tab('Recipes');
    await button('Add the recipe Volume on the wheel').click();
    await written(MOUSE, /^# theirs\n\n\[remap\]\nBTN_SIDE-SCROLL_WHEEL_UP = "volumeup"\n/);
    await control('Left click').click();
    await choose('esc');
    await page.getByText(`It takes away the left click from ${MOUSE}`).waitFor();
    assert.match(read(MOUSE), /BTN_LEFT = "esc"/);
    await button('Take it back').click();
    await control('Left click').waitFor();
    assert.doesNotMatch(read(MOUSE), /BTN_LEFT/);
  });

  test('a stick moves over its deadzone and curve, in a narrow window too', async () => {
    await page.setViewportSize({ width: 400, height: 800 });
    await open(PAD);
    await control('Left stick: Moves the pointer').click();
    await page.getByRole('slider', { name: 'Deadzone' }).fill('64');
    await written(PAD, /^LSTICK_DEADZONE = 64 # wide enough/m);
    const plot = page.getByRole('img', { name: 'The stick over its deadzone' });
    const { width } = await plot.boundingBox();
    await plot.hover({ position: { x: width * (0.5 + 0.75 / 2.2), y: width / 2 } });
    await page.getByText(/^Speed 2\d%$/).waitFor();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 400);
    await assertAccessible();
    await page.setViewportSize({ width: 1440, height: 900 });
  });

  test('names and labels are shown as text, whatever they hold', async () => {
    const markup = '<img src=x onerror=document.title=1>';
    writeFileSync(pathOf(markup), `[remap]\na = { keys = "b", label = "${markup}" }\n"${markup}" = "a"\n`);
    await open(markup);
    await control(`A: ${markup}`).waitFor();
    assert.deepEqual([await page.locator('img').count(), await page.title()], [1, 'remaki editor']);
    rmSync(pathOf(markup));
  });

  test('a hidden page asks for no keystrokes, a reload keeps its access, and a second tab gets none', async () => {
    const dropped = page.waitForEvent('requestfailed', (request) => request.url().endsWith('/api/live'));
    await page.evaluate(() => {
      Object.defineProperty(document, 'hidden', { value: true });
      document.dispatchEvent(new Event('visibilitychange'));
    });
    await dropped;
    await page.reload();
    await control('Escape').waitFor();
    assert.equal(page.url(), `${editor.origin}/`);
    const second = await page.context().newPage();
    await second.goto(editor.address);
    await second.getByText('This address works once').waitFor();
  });

  test('the page made no error, and no request to another host', () => assert.deepEqual(page.mishaps, []));

  test('with no daemon and the device unplugged it says so, and edits in the layout of the user', async (t) => {
    const folder = folderWith(t, { 'Old Keyboard.toml': '[remap]\nKEY_Y = ["KEY_SEMICOLON"]\n' });
    const offline = await startEditor(['--config', folder, '--no-open'], { XKB_DEFAULT_LAYOUT: 'de' });
    t.after(offline.stop);
    page = await openPage(browser, offline.address);
    await page.getByText('remaki is not running, so changes are saved but not yet applied').waitFor();
    await open('Old Keyboard');
    await page.getByText('The device is not connected').waitFor();
    await control('Z: Ö').waitFor();
    await control('<').click();
    await choose('ctrl+z');
    await control('<: Ctrl+Z').waitFor();
    assert.equal(
      readFileSync(join(folder, 'Old Keyboard.toml'), 'utf8'),
      '[remap]\nKEY_Y = ["KEY_SEMICOLON"]\n102nd = "ctrl+y"\n',
    );
    await offline.stop();
    await page.getByText('The editor has stopped').waitFor();
  });
});
