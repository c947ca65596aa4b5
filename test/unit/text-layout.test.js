// The settings files are written from each desktop's documentation. GNOME's database is made by the real dconf.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { readDconfKey } from '../../dist/src/text/dconf.js';
import { detectLayout } from '../../dist/src/text/detect-layout.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';

function system(t, files) {
  const root = mkdtempSync(join(tmpdir(), 'remaki-layout-'));
  t.after(() => rmSync(root, { recursive: true }));
  for (const [index, [path, text]] of Object.entries(files).entries()) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
    utimesSync(join(root, path), index, index);
  }
  const detect = (env = {}) => {
    const { layout, variant, options } = detectLayout(env, root, join(root, 'etc'));
    return [layout, variant, options].join('|');
  };
  return { root, detect };
}

const GERMAN = 'de|nodeadkeys|caps:escape,compose:menu';
const FILES = {
  'etc/default/keyboard':
    '# XKBLAYOUT="gb"\nXKBMODEL="pc105"\nXKBLAYOUT="de,us"\nXKBVARIANT="nodeadkeys,"\nXKBOPTIONS="caps:escape,compose:menu"\n',
  'etc/vconsole.conf': 'KEYMAP=uk\nXKBLAYOUT=de\nXKBVARIANT=nodeadkeys\nXKBOPTIONS=caps:escape,compose:menu\n',
  'etc/X11/xorg.conf.d/00-keyboard.conf':
    'Section "InputClass"\n  Option "XkbLayout" "de"\n  Option "XkbVariant" "nodeadkeys"\n  Option "XkbOptions" "caps:escape,compose:menu"\nEndSection\n',
  '.config/kxkbrc':
    '[Layout]\nLayoutList=de,us\nOptions=caps:escape,compose:menu\nResetOldOptions=true\nUse=true\nVariantList=nodeadkeys,\n',
  '.config/sway/config':
    '#  xkb_layout gb\ninput type:keyboard {\n  xkb_layout "de,us"\n  xkb_variant nodeadkeys,\n}\ninput * xkb_options caps:escape,compose:menu\n',
  '.config/hypr/hyprland.conf':
    'general {\n  layout = dwindle\n}\ninput {\n  kb_layout = de, us # both\n  kb_variant = nodeadkeys\n  kb_options = caps:escape, compose:menu\n}\n',
  '.config/niri/config.kdl':
    'input {\n keyboard {\n  xkb {\n   // layout "gb"\n   layout "de"\n   variant "nodeadkeys"\n   options "caps:escape,compose:menu"\n  }\n }\n}\n',
  '.config/cosmic/com.system76.CosmicComp/v1/xkb_config':
    '(\n  rules: "",\n  layout: "de,us",\n  variant: "nodeadkeys,",\n  options: Some("caps:escape,compose:menu"),\n)',
};

for (const [path, text] of Object.entries(FILES)) {
  test(`the layout is read from ${path}`, (t) => assert.equal(system(t, { [path]: text }).detect(), GERMAN));
}

test(
  "the layout is read from GNOME's database, and a damaged one is passed over",
  { skip: skipBecause(missingPrograms({ dconf: 'dconf-cli' })) },
  (t) => {
    const { root, detect } = system(t, {
      '.config/dconf/user': '',
      'keys/settings': `[org/gnome/desktop/input-sources]
mru-sources=[('xkb', 'fr')]
sources=[('ibus', 'anthy'), ('xkb', 'de+nodeadkeys'), ('xkb', 'us')]
xkb-options=['caps:escape', 'compose:menu']
[org/other/input-sources]
sources=[('xkb', 'gb')]`,
    });
    const path = join(root, '.config/dconf/user');
    execFileSync('dconf', ['compile', path, join(root, 'keys')]);
    assert.equal(detect({ XDG_CURRENT_DESKTOP: 'ubuntu:GNOME' }), GERMAN);

    const database = readFileSync(path);
    for (let at = 0; at < database.length; at++) {
      for (const damaged of [database.subarray(0, at), Buffer.from(database).fill(0xff, at, at + 1)])
        assert.equal(readDconfKey(damaged, '/no/such/key'), undefined);
    }
  },
);

test('the environment beats the desktop, which beats the system', (t) => {
  const { detect } = system(t, {
    'etc/default/keyboard': 'XKBLAYOUT=gb',
    '.config/sway/config': 'input * xkb_layout fr',
  });
  assert.equal(detect({ XKB_DEFAULT_LAYOUT: 'de', XKB_DEFAULT_VARIANT: 'neo' }), 'de|neo|');
  assert.equal(detect({ XKB_DEFAULT_OPTIONS: 'ctrl:nocaps' }), 'fr||ctrl:nocaps');
  assert.equal(detect({ XDG_CURRENT_DESKTOP: 'KDE' }), 'gb||');
});

test("the running desktop's file counts, else the newest", (t) => {
  const { detect } = system(t, {
    '.config/sway/config': 'input * xkb_layout fr',
    '.config/hypr/hyprland.conf': 'input:kb_layout = es',
  });
  assert.equal(detect({ XDG_CURRENT_DESKTOP: 'sway' }), 'fr||');
  assert.equal(detect(), 'es||');
});

test('files that name no layout, or are no files, leave US', (t) => {
  const { root, detect } = system(t, {
    '.config/kxkbrc': 'LayoutList=de\nUse=false',
    '.config/sway': '',
    'etc/vconsole.conf/x': '',
    'etc/default/x': '',
  });
  execFileSync('mkfifo', [join(root, 'etc/default/keyboard')]);
  assert.equal(detect(), 'us||');
});
