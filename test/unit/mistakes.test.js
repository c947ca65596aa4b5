// Mistakes inside a file. Each row is what was written, and what the report must say.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { skipBecause } from '../support/requirements.js';
import { xkbUnavailable } from '../support/xkb-desktop.js';

const load = (content) => new ConfigLoader().load([{ name: 'K.toml', path: 'K.toml', content: Buffer.from(content) }]);
const said = (content) =>
  load(content).diagnostics.map(({ severity, line, message, cure }) => `${line} ${severity}: ${message}. ${cure}`);

function expectOne(severity, section, rows) {
  for (const [line, advice] of rows) {
    const reports = said(`[${section}]\n${line}\n`);
    assert.equal(reports.length, 1, `${line}: ${reports.join('\n')}`);
    assert.match(reports[0], new RegExp(`^2 ${severity}: `), line);
    assert.match(reports[0], advice, line);
    if (severity === 'warning' && ['remap', 'commands'].includes(section))
      assert.equal(load(`[${section}]\n${line}`).configs[0].profiles[0].bindings.length, 1, line);
  }
}

test('a time in the wrong unit gets a warning, and still loads', { skip: skipBecause(xkbUnavailable) }, () => {
  expectOne('warning', 'remap', [
    ['a = { tap = "a", hold = "ctrl", timeout = 0.2 }', /"0.2s" or 200/],
    ['a = { tap = "a", hold = "ctrl", idle = "0.15" }', /"0.15s" or 150/],
    ['a = { oneshot = "shift", timeout = 2 }', /"2s" or 2000/],
    ['a = { taps = ["a", "b"], timeout = [300, 0.3] }', /"0.3s"/],
    ['a = { macro = ["a", 1.5, "b"] }', /"1.5s"/],
    ['a = { text = "a", delay = 0.05 }', /"0.05s" or 50/],
    ['a = { macro = ["a", "1"] }', /a pause here.*KEY_1/],
  ]);
  expectOne('warning', 'settings', [
    ['DEBOUNCE = 2500', /2.5 s,/],
    ['DEBOUNCE = 0.025', /"0.025s" or 25/],
    ['COMBO_TIMEOUT = 5000', /5 s,/],
  ]);
  expectOne('error', 'settings', [['COMBO_TIMEOUT = 0.05', /"0.05s" or 50/]]);
});

test('a deadzone that is a fraction of 1 gets a warning', () => {
  expectOne('warning', 'settings', [['RSTICK_DEADZONE = 0.25', /25% of the travel, write 32\./]]);
  expectOne('warning', 'axes', [['ABS_X = { to = "LSTICK_X", deadzone = 0.1 }', /10% of the travel, write 13\./]]);
  assert.deepEqual(said('[settings]\nLSTICK_DEADZONE = 0\nRSTICK_DEADZONE = 1'), []);
});

test('a command that cannot be meant gets a warning, and still loads', () => {
  expectOne('warning', 'commands', [
    ['a = ["notify-send", "hello there"]', /2 separate commands.*"notify-send 'hello there'"/],
    ['a = ["/usr/bin/playerctl", "next"]', /separate commands/],
    ['a = ["anything", "--flag"]', /separate commands/],
    ['a = { run = ["firefox", "https://example.org"] }', /separate commands/],
    ['a = "notify-send\u00a0hi"', /no-break space/],
    ['a = { run = "foot", release = "\u200bfoot" }', /invisible character \(U\+200B\)/],
    ['a = "notify-send “hi”"', /curly quotes/],
    ['a = "foot –hold"', /long dash/],
    ...['KEY_CALC', 'esc', 'ctrl+c', 'ctrl-c', 'BTN_LEFT', 'f13'].map((key) => [`a = ["${key}"]`, /\[remap\]/]),
    ['a = "CURSOR_UP"', /\[movements\]/],
  ]);
  expectOne('warning', 'match', [['name = "USB\u00a0Keyboard"', /no-break space/]]);
});

test('a key that cannot be meant gets a warning, and still loads', () => {
  expectOne('warning', 'remap', [
    ['a = "KEY_SCROLLUP"', /SCROLL_WHEEL_UP/],
    ['a = { tap = "a", hold = ["ctrl", "scrolldown"] }', /SCROLL_WHEEL_DOWN/],
    ['KEY_SCROLLDOWN = "a"', /SCROLL_WHEEL_DOWN/],
    ...['KEY_F', 'a', 'space', 'semicolon', '1'].map((key) => [`${key}-j = "down"`, /lost whenever you roll/]),
    ['BTN_LEFT-BTN_RIGHT = "esc"', /cannot drag/],
  ]);
  expectOne('warning', 'settings', [['CUSTOM_MODIFIERS = "KEY_A"', /roll/]]);
  assert.equal(said('[remap]\nf-j = "down"\nf-k = "up"').length, 1);
});

test('what may well be meant passes without a word', { skip: skipBecause(xkbUnavailable) }, () => {
  const text = `[settings]\nDEBOUNCE = "500ms"\nCOMBO_TIMEOUT = 15
    [commands]
    f1 = ["foot", "firefox"]
    f2 = ["notify-send a", "sleep 1", "./next.sh"]
    f3 = "notify-send 'Salut\u00a0! “toi” – \u{1F468}\u200d\u{1F4BB}'"
    f4 = ["calc"]
    f5 = "mail"
    [remap]
    f6 = { macro = ["a", 1, "b", "0.5ms"], delay = 0, repeat = 2 }
    f7 = { text = "a\u00a0b" }
    f8 = ["CODE_177", "a-b", "W-E", "S-D", "m+y", "KEY_C-x"]
    f9 = { tap = "a", hold = "b", timeout = 0 }
    capslock-j = "down"
    BTN_SIDE-BTN_LEFT = "ctrl+c"`;
  assert.deepEqual(said(text), []);
});

test('the advice for a wrong name gives its cause', () => {
  expectOne('error', 'remap', [
    ['a = "C-c"', /Write ctrl-c\./],
    ['a = "^C"', /Write ctrl-c\./],
    ['a = "caps_word"', /Write \{ caps_word = 5000 \}/],
    ['PAD_A = "a"', /by their place: PAD_SOUTH/],
    ['pad_rt = "a"', /mean PAD_R2\?/],
    ['a = "PAD_BACK"', /mean PAD_SELECT\?/],
    ['a = "C-S-Tab"', /Write ctrl-shift-tab\./],
    ['a = ["<M-x>"]', /Write alt-x\..*meta/],
    ['C-n = "down"', /Write ctrl-n\./],
    ['a = "notify-send hello"', /\[commands\]/],
    ['a = ["/usr/bin/foot"]', /\[commands\]/],
    ['a = "firefox"', /\[commands\]/],
    ['a = "gnome-terminal"', /\[commands\]/],
    ['a = "Kind regards, Sam"', /text = /],
    ['a = "ctrl c"', /"ctrl\+c"/],
    ['a = "ctlr+c"', /Did you mean ctrl/],
    ['a = "ctrl+/"', /that is slash/],
    ['a = "!"', /shift-1.*text = "!"/],
    ['"[" = "a"', /leftbrace/],
    ['a = "ö"', /text = "ö"/],
    ['a = "es\u200bc"', /invisible/],
    ['a = "KEY_WHEELUP"', /SCROLL_WHEEL_UP/],
    ['a = "rightclick"', /BTN_RIGHT/],
    ['58 = "a"', /CODE_58/],
    ['a = 1', /"1"/],
    ['a = "page up"', /mean pageup/],
    ['a = "Control_L"', /mean lcontrol/],
    ['a = "notify-send"', /\[commands\]/],
    ['a = { tap = "a", hold = "nav" }\n[layers.nav]', /layer = "nav"/],
  ]);
});

test('the advice for broken TOML gives its cause', () => {
  expectOne('error', 'remap', [
    ['a = { tap = "a", hold = "b", timeout = 200ms }', /"200ms".*: 200\./],
    ['DEBOUNCE = 0.2s # short', /"0.2s".*: 200\./],
    ['DEBOUNCE = 25 ms', /"25 ms"/],
    ['a = { macro = ["a", 50ms, "b"] }', /"50ms"/],
    ['CURSOR_ACCEL = 0,2', /point.*0\.2/],
    ['a = { tap = "a", timeout = 0,2, hold = "b" }', /point.*0\.2/],
    ['CURSOR_ACCEL = .5', /0\.5/],
    ['GRAB_DEVICE = False', /false, in lower case/],
    ['GRAB_DEVICE = yes', /true, in lower case/],
    ...['tab', 'f1', 'insert', 'KEY_A', 'ctrl+c', 'numlock'].map((key) => [`a = ${key}`, /Put text in quotes: "/]),
    ['a = { tap = tab, hold = "b" }', /quotes: "tab"/],
    ['a = ["ctrl", tab]', /quotes: "tab"/],
    ['a = "esc”', /curly/],
    ['a = “esc”', /curly/],
    ['a = ["ctrl”, "c"]', /curly/],
    ["a = 'esc’", /curly/],
    ['a = "esc', /closing quote/],
    ['```', /Markdown fence/],
    ['<<<<<<< HEAD', /merge conflict/],
    ['a = "esc" // why', /comment with #/],
    ['a = "esc",', /Remove the comma/],
    ['a = "ctrl", "c"', /in brackets/],
    ['a = ["ctrl" "c"]', /comma between/],
    ['a = ["ctrl"', /closing bracket/],
    ['a = "echo "hi""', /single quotes/],
    ['; = "a"', /semicolon/],
    ['ctrl c = "a"', /no spaces/],
    ['XKB_LAYOUT = us,de', /"us,de"/],
    ['DEBOUNCE = 1,000', /thousands: 1000/],
    ['a: "esc"', /not a colon/],
    ['a = { tap: "a" }', /not a colon/],
    ['a ＝ "esc"', /full-width/],
    ['ctrl+c = "esc"', /trigger with \+/],
  ]);
  assert.match(said('```toml\n[remap]\n```')[0], /^1 error.*Markdown fence/);
  assert.match(said('[remap]\na = {\n tap = "a",\n timeout = 200ms,\n}')[0], /^4 error.*"200ms"/);
  assert.match(said('[remap]\na = {\n tap = "a"\n hold = "b"\n}')[0], /missing .*comma/);
});

test('Shift-JIS is fine in a comment, and is named as the cause elsewhere', () => {
  // The second half of this character is a backslash.
  const withKanji = (before, after) => Buffer.concat([Buffer.from(before), Buffer.of(0x95, 0x5c), Buffer.from(after)]);
  assert.deepEqual(said(withKanji('[remap] # ', '\na = "b"')), []);
  for (const after of ['" }', 'x" }'])
    assert.match(said(withKanji('[remap]\na = { text = "', after))[0], /^2 error.*Shift-JIS/);
});

test('all the bad names of a binding are reported at once, each at its line', () => {
  const reports = said(
    '[remap]\nctlr-KEY_QQ = {\ntap = "shfit+KEY_WW",\nhold = { macro = ["KEY_EE",\n"KEY_RR"] },\ntimeout = 0.2 }',
  );
  assert.deepEqual(
    reports.map((report) => /^(\d) \w+: (?:there is no key called )?(\w+)/.exec(report).slice(1).join(' ')),
    ['2 ctlr', '2 KEY_QQ', '3 shfit', '3 KEY_WW', '4 KEY_EE', '5 KEY_RR', '6 timeout'],
  );
});
