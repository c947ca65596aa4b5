import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import Ajv from 'ajv';
import { ACTION_FORMS } from '../../dist/src/config/language/action-forms.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { SETTINGS } from '../../dist/src/config/language/settings.js';
import { parseToml } from '../../dist/src/config/syntax/toml.js';
import { PROJECT } from '../support/project.js';
import { remaki } from '../support/run-remaki.js';

const schema = JSON.parse(remaki(['schema']).stdout);
const validate = new Ajv({ strictKeywords: true, inlineRefs: false, extendRefs: 'fail' }).compile(schema);
const passes = (text) => validate(JSON.parse(JSON.stringify(parseToml(text))));
const complaints = (text) =>
  new ConfigLoader().load([{ name: 'Pad.toml', path: 'Pad.toml', content: Buffer.from(text) }]).diagnostics;

test('every shipped config, and every config in the reference, passes the schema', () => {
  const files = readdirSync(join(PROJECT, 'configs'), { recursive: true })
    .filter((name) => name.endsWith('.toml'))
    .map((name) => join('configs', name));
  const texts = files.map((name) => [name, readFileSync(join(PROJECT, name), 'utf8')]);
  for (const page of ['config', 'actions', 'recipes', 'scripts', 'text']) {
    for (const [, text] of readFileSync(join(PROJECT, `docs/${page}.md`), 'utf8').matchAll(/^```toml\n([^]*?)^```/gm))
      texts.push([`${page}.md: ${text}`, text]);
  }
  assert.ok(files.length > 15 && texts.length > files.length + 5);
  for (const [name, text] of texts) assert.ok(passes(text), `${name}: ${JSON.stringify(validate.errors?.at(-1))}`);
});

test('the schema and the parser both take the rarer spellings', () => {
  for (const text of [
    '[remap]\n"ABS_RY<-30000" = "KEY_A"\n"KEY_LEFTCTRL-ABS_RX > 80%" = []\n"KEY_J+KEY_K" = "KEY_LEFTCTRL-KEY_T"\n-BTN_TR = ["CODE_704", "SCROLL_WHEEL_UP"]',
    '[remap]\nKEY_A = { keys = "KEY_B", label = "x" }\nKEY_B = { macro = ["KEY_A", 50, { layer = "nav" }] }\n[layers.nav]\nopaque = true\nKEY_H = "KEY_LEFT"',
    '[remap]\ncapslock = { tap = "esc", hold = "ctrl" }\nctrl-n = "Ctrl+Shift-PgUp"\nbtn_side = ["key_1", "1"]',
    '[scripts]\n"*" = { script = "all", swallow = true, params = { a = [1] } }\nKEY_A = "one"\n[commands]\nKEY_B = { run = "a", release = ["b"] }',
    '[settings]\nGRAB_DEVICE = "false"\nCURSOR_SPEED = "-5"\nLAYOUT_SWITCHER = ""\nDEBOUNCE_KEYS = ["30", "KEY_B"]\n[movements]\nKEY_A = ["CURSOR_UP"]',
  ]) {
    assert.deepEqual(complaints(text), []);
    assert.ok(passes(text), text);
  }
});

test('the schema and the parser both refuse typos', () => {
  for (const text of [
    '[remapp]',
    '[remap]\ncapslok = "a"',
    '[remap]\na = "ctlr+c"',
    '[remap]\nKEY_CAPSLOK = "KEY_A"',
    '[remap]\nKEY_A = "KEY_ESCAPE"',
    '[remap]\nKEY_LEFTCTLR-KEY_A = []',
    '[remap]\nKEY_A- = []',
    '[remap]\n"" = []',
    '[remap]\nKEY_A = ["ABS_WHEEL_CW"]',
    '[axes]\nLSTIK = "RSTICK"',
    '[axes]\nABS_Z = { to = "PAD_R2", invret = true }',
    '[settings]\nOUTPUT_PAD = 5',
    '[remap]\n"ABS_QQ>5" = []',
    '[remap]\nKEY_A = 5',
    '[remap]\nKEY_A = { tap = "KEY_B" }',
    '[remap]\n"*" = "KEY_A"',
    '[remap]\nKEY_A = { tap = "KEY_B", hold = "KEY_C", timout = 5 }',
    '[remap]\nKEY_A = { macro = [{ all = ["KEY_BB"] }] }',
    '[remap]\nKEY_A = { layout = 100 }',
    '[layers.nav]\nopak = true',
    '[layers.nav]\nKEY_H = "KEY_LETF"',
    '[movements]\nKEY_A = "CURSOR_NORTH"',
    '[commands]\nKEY_A = 1',
    '[scripts]\n"*" = { run = "a" }',
    '[settings]\nGRAB_DEVISE = true',
    '[settings]\nLSTICK = "curser"',
    '[settings]\nLSTICK_DEADZONE = 129',
    '[settings]\nCOMPOSE_KEY = "SCROLL_WHEEL_UP"',
    '[match]\nnaem = "x"',
    '[match]\nkind = "joypad"',
    '[match]\nname = "x"\ntitle = "y"',
  ]) {
    assert.ok(complaints(text).length > 0, text);
    assert.equal(passes(text), false, text);
  }
});

test('an editor is offered the key names, each action and each setting with its default', () => {
  const { remap, settings } = schema.properties;
  for (const name of ['KEY_CAPSLOCK', 'capslock', 'escape', 'BTN_SOUTH', 'LSTICK_UP'])
    assert.ok(name in remap.properties, name);
  assert.ok(schema.definitions.outputs.anyOf[0].enum.includes('KEY_VOLUMEUP'));
  assert.deepEqual(
    schema.definitions.table.anyOf.map(({ required }) => required[0]),
    Object.keys(ACTION_FORMS),
  );
  assert.deepEqual(Object.keys(settings.properties), Object.keys(SETTINGS));
  const defaults = Object.entries(settings.properties)
    .filter(([, spec]) => 'default' in spec)
    .map(([name, spec]) => [name, spec.default]);
  assert.ok(defaults.length > 15 && validate({ settings: Object.fromEntries(defaults) }));
});
