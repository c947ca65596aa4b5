// Configs of each program that remaki imports. `types` has strokes, what an application then gets, and where.
const keyd = (text) => `[ids]\n*\n${text.replaceAll(' | ', '\n')}\n`;
const kanata = (text) => `(defcfg process-unmapped-keys yes)\n${text}\n`;
const kmonad = (text) => `(defcfg input (low-level-hook) fallthrough true allow-cmd true)\n${text}\n`;
const LAPTOP = { name: 'AT Translated Set 2 keyboard' };

export const SAMPLES = {
  keyd: [
    {
      name: 'text, Unicode and commands',
      text: keyd('[main] | a = macro(Hi space 1+2 20ms C-t) | b = é | c = command(echo \\(a, b\\)) | = = + | [ = ]'),
      types: [
        ['a', 'shift+h i space 1 2 ctrl+t'],
        ['b', 'ctrl+shift+u e 9 space'],
        ['c', 'run="echo (a, b)"'],
        ['equal leftbrace', 'shift+equal rightbrace'],
      ],
      differs: [/config:6: commands run as you/],
    },
    {
      name: 'both Shift keys, a locked one-shot and the Copilot key',
      text: keyd(
        '[main] | control = oneshot(control) | leftmeta+leftshift+f23 = layer(alt) | [control] | control = toggle(control) | [shift] | shift = capslock',
      ),
      types: [
        ['+leftshift rightshift -leftshift', 'capslock'],
        ['leftctrl a b', 'ctrl+a b'],
        ['leftctrl leftctrl a b leftctrl c', 'ctrl+a ctrl+b c'],
        ['+leftmeta +leftshift +f23 a', 'alt+a'],
      ],
    },
    {
      name: 'the layouts that keyd installs',
      text: keyd(
        'include layouts/colemak | include layouts/dvorak | [global] | default_layout = colemak | [main] | f1 = setlayout(dvorak)',
      ),
      types: [['e k f1 e equal +leftshift q', 'f e dot rightbrace shift+apostrophe']],
    },
    {
      name: 'a right Alt layer moves and selects by words',
      text: keyd('[altgr] | h = left'),
      types: [['+rightalt h +leftctrl h +leftshift h', 'left ctrl+left ctrl+shift+left']],
    },
    {
      name: 'listed devices',
      text: '[ids]\nk:0001:0001:a38e6885\n[main]\na = b',
      types: [
        ['a', 'b', { device: { vendor: 1, product: 1 } }],
        ['a', ''],
      ],
      differs: [/vendor and product alone/],
    },
    {
      name: 'excluded devices',
      text: keyd('-0001:0001 | [main] | a = b'),
      types: [
        ['a', '', { device: { vendor: 1, product: 1 } }],
        ['a', 'b'],
      ],
    },
    {
      name: 'losses leave the rest working',
      text: keyd('[global] | layer_indicator = 1 | [main] | a = repeat() | b = layer(none) | nokey = a | c = d'),
      loses: [
        /config:8: `nokey = a`: keyd has no key/,
        /config:4: `layer_indicator = 1`/,
        /config:6: .*repeat/,
        /config:7: .*no layer called none/,
      ],
      types: [['a b c', 'a b d']],
    },
  ],

  kanata: [
    {
      name: 'the tap-hold family',
      text: kanata(`(defvar t 200 left (q w e) both $left)
        (defsrc a s d f g)
        (deflayer base (tap-hold 150 $t a lctl) (tap-hold-press 0 $t s lalt) (tap-hold-release 0 $t _ lsft)
          (tap-hold-release-keys 0 $t f lmet $both) (tap-hold-press-timeout 0 $t g lctl esc))`),
      types: [
        ['+a j -a +a 300ms j -a', 'a j ctrl+j'],
        ['a +a 300ms j -a', 'a a j'],
        ['+s +j -s -j', 'alt+j'],
        ['+d +j -d -j +d j -d', 'd j shift+j'],
        ['+f q -f +f j -f', 'f q meta+j'],
        ['+g j -g +g 300ms -g', 'ctrl+j esc'],
      ],
      differs: [/quick_tap counts/, /same hand/],
    },
    {
      name: 'home-row idioms',
      text: kanata(`(defsrc a s d)
        (deffakekeys back (layer-switch base))
        (deftemplate quick (key hold) (switch ((key-timing 1 lt 150)) $key break () (tap-hold-press 0 200 $key $hold) break))
        (defalias typing (multi (layer-switch plain) (on-idle-fakekey back tap 20)))
        (deflayer base (tap-hold-press 0 200 (multi a @typing) lctl) (t! quick s lalt) (multi f24 (tap-hold 0 200 d lsft)))
        (deflayer plain a s d)`),
      types: [
        ['+a j -a', 'ctrl+j'],
        ['x +a j -a', 'x a j'],
        ['x +s j -s 300ms +s j -s', 'x s j alt+j'],
        ['d', 'd'],
      ],
      differs: [/idle keeps holds out/, /F24/],
    },
    {
      name: 'base layers, layer maps and wildcards',
      text: kanata(`(defsrc caps a s)
        (deflayer qwerty (layer-while-held pick) b _)
        (deflayer other (layer-toggle pick) _ o)
        (deflayermap (pick) 1 (layer-switch qwerty) 2 (layer-switch other) s _
          3 (switch ((base-layer other)) x break () y break) ___ XX)`),
      types: [
        ['a s +capslock a q s 3 -capslock', 'b s s y'],
        ['+capslock 2 s 3 -capslock a s', 'o x a o'],
        ['+capslock 2 1 -capslock a s', 'b s'],
      ],
    },
    {
      name: 'delegation to the first layer',
      text: '(defcfg delegate-to-first-layer yes)\n(defsrc a s)\n(deflayer one b (layer-switch two))\n(deflayermap (two) s o)',
      types: [['s a s', 'b o']],
    },
    {
      name: 'one-shots, tap dances, macros, Unicode and commands',
      text: kanata(`(deflocalkeys-linux ö 39) (defvar home (concat "/home" "/my files"))
        (defsrc a s d f g ö)
        (deflayer base (one-shot 500 lsft) (tap-dance 200 (x C-y z)) (macro h 20 S-(a b) Digit1)
          (unicode U+00e9) (cmd ls $home) (caps-word 2000))`),
      types: [
        ['a j j a 600ms j', 'shift+j j j'],
        ['s 300ms s s 300ms s s s', 'x ctrl+y z'],
        ['d', 'h shift+a shift+b 1'],
        ['f', 'ctrl+shift+u e 9 space'],
        ['g', `run="ls '/home/my files'"`],
        ['semicolon j space j', 'shift+j space j'],
      ],
    },
    {
      name: 'chords of both kinds',
      text: kanata(`(defsrc a s j k caps tab)
        (defchords pair 50 (one) a (two) s (one two) esc)
        (defchordsv2 (j k) ret 50 first-release (off))
        (deflayer base (chord pair one) (chord pair two) j k (layer-toggle on) (layer-toggle off))
        (deflayer on _ _ down up _ _) (deflayer off _ _ _ _ _ _)`),
      types: [
        ['+a +s -a -s a', 'esc a'],
        ['+j +k -j -k', 'enter'],
        ['+capslock +j +k -j -k j', 'enter down'],
        ['+tab +j +k -j -k', 'j k'],
      ],
    },
    {
      name: 'forks, overrides and unmod',
      text: kanata(`(defsrc bspc a s d)
        (defoverrides (lctl h) (left))
        (deflayer base (fork bspc (unshift del) (lsft rsft)) (fork a b (lalt ralt)) (unmod 1)
          (switch ((and lctl lsft)) x break () d break))`),
      types: [
        ['backspace +rightshift backspace', 'backspace delete'],
        ['a +leftalt a', 'a alt+b'],
        ['+leftshift s', '1'],
        ['+leftctrl d +leftshift d', 'ctrl+d ctrl+shift+x'],
        ['h +leftctrl h +leftshift h', 'h left shift+left'],
      ],
    },
    {
      name: 'a modifier that asks for its twin',
      text: kanata('(defsrc lsft rsft) (deflayer base (fork lsft caps (rsft)) (fork rsft caps (lsft)))'),
      types: [
        ['+leftshift a rightshift -leftshift a', 'shift+a shift+capslock a'],
        ['+rightshift leftshift -rightshift', 'shift+capslock'],
      ],
    },
    {
      name: 'keys outside defsrc, and the modifiers of a multi',
      text: '(defsrc caps a) (deflayer base (tap-hold-press 0 200 esc lctl) (multi lalt tab))',
      types: [['+capslock j -capslock +a j', 'ctrl+j alt+tab j']],
      differs: [/keys outside defsrc wait/, /modifiers do not apply to other keys/],
    },
    {
      name: 'virtual keys, sequences and platforms',
      text: kanata(`(defsrc a s d)
        (defvirtualkeys nav (layer-while-held nav) sft lsft mail (macro m e))
        (defseq mail (e m))
        (platform (win) (defalias lock XX))
        (platform (linux) (defalias lock (on-press toggle-vkey sft)))
        (deflayer base (on-press toggle-vkey nav) @lock sldr) (deflayermap (nav) h left)`),
      types: [
        ['a h a h', 'left h'],
        ['s j j s j', 'shift+j shift+j j'],
        ['d e m 100ms j', 'm e j'],
      ],
      differs: [/Not needed in remaki: .*blocks for win/],
    },
    {
      name: 'devices, and losses',
      text: `(defcfg linux-dev /dev/input/by-id/usb-Acme_Big_Board_0123456789AB-if01-event-kbd)
        (defsrc a b c d)
        (defalias loop @loop unused rpt)
        (deflayer base rpt @loop (dynamic-macro-play 1) x)`,
      loses: [/config:4: .*a in the layer base: remaki cannot repeat/, /contains itself/, /cannot record macros/],
      types: [
        ['a d', 'a x', { device: { name: 'Acme Big Board Keyboard' } }],
        ['d', ''],
      ],
    },
  ],

  kmonad: [
    {
      name: 'the tap-hold family and multi-tap',
      text: kmonad(`(defsrc a s d f g h)
        (deflayer base (tap-next a lctl) (tap-hold 200 s lalt) (tap-hold-next 200 d lsft :timeout-button esc)
          (tap-hold-next-release 200 f lmet) (tap-next-release g lctl) (multi-tap 300 x 100 y z))`),
      types: [
        ['+a 900ms -a +a +j -a -j', 'a ctrl+j'],
        ['+s j -s +s 300ms j -s', 's j alt+j'],
        ['+d j -d +d 300ms -d', 'shift+j esc'],
        ['+f +j -f -j +f j -f', 'f j meta+j'],
        ['+g 900ms -g +g j -g', 'g ctrl+j'],
        ['h 400ms h h 200ms h h h', 'x y z'],
      ],
    },
    {
      name: 'escapes, macros, commands and accents',
      text: kmonad(`(defsrc a s d f g h j k ; \\)
        (defalias ; #(K 1 P20 C-% :delay 2) q ") ;; a comment with ( and "
        (deflayer base \\( \\_ @q @; (cmd-button "echo \\"a\\"" "true") C-(around lalt x) +' ä XX \\\\)`),
      types: [
        ['a s d semicolon backslash', 'shift+9 shift+minus shift+apostrophe backslash'],
        ['f', 'shift+k 1 ctrl+shift+5'],
        ['g', 'run="echo \\"a\\"" run="true"'],
        ['h j', 'alt+ctrl+x apostrophe'],
      ],
    },
    {
      name: 'macros within around keep their order and their modifiers',
      text: kmonad(`(defsrc a s d f g h)
        (deflayer base (around #(x y) z) (around +' E) (around lctl #(x P50 y)) (tap-next C-#(x y) lsft) ä A-tab)`),
      types: [
        ['a', 'x y z'],
        ['s', 'apostrophe shift+e'],
        ['d 100ms j', 'ctrl+x ctrl+y j'],
        ['f', 'ctrl+x ctrl+y'],
      ],
      differs: [/letting go of an earlier key/, /held Shift does not change/, /modifiers do not apply to other keys/],
    },
    {
      name: 'layers and one-shots',
      text: kmonad(`(defsrc a s d f g h j)
        (deflayer base (layer-toggle nav) (layer-add nav) (layer-next nav) (layer-delay 300 nav) (layer-switch game) h (sticky-key 300 lsft))
        (deflayer nav _ (layer-rem nav) _ _ _ left _)
        (deflayer game _ _ _ _ (layer-switch base) w _)`),
      types: [
        ['+a h -a h', 'left h'],
        ['s h h s h', 'left left h'],
        ['d h h', 'left h'],
        ['f h 400ms h', 'left h'],
        ['g h a g h', 'w a h'],
        ['j h h', 'shift+h h'],
      ],
    },
    {
      name: 'a command stays off where KMonad would not run it',
      text: `(defcfg input (device-file "/dev/input/by-path/platform-i8042-serio-0-event-kbd"))
        (defsrc a s)
        (deflayer base (cmd-button "reboot") x)`,
      loses: [/config:3: .*allow-cmd is off/],
      differs: [/without fallthrough/],
      types: [
        ['a s', 'a x', { device: LAPTOP }],
        ['s', ''],
      ],
    },
  ],

  xremap: [
    {
      name: 'the modmap feeds the keymap',
      text: `modmap:
  - remap:
      CapsLock: { held: Ctrl_L, alone: F14, alone_timeout_millis: 200 }
      A: B
      Q: [Shift_L, W]
      S: { tap: S, hold: Alt_L, hold_threshold_millis: 100, tap_timeout_millis: 300 }
keymap:
  - remap:
      F14: [Esc, Muhenkan]
      C-b: left
      C-a: home
      C-Shift-b: end
      1: Reserved
      Super-Enter: { launch: [foot, -T, my term] }`,
      types: [
        ['capslock', 'esc muhenkan'],
        ['a +capslock a b', 'b left left'],
        ['+rightctrl +leftalt b -leftalt +leftshift b', 'alt+left end'],
        ['q 1', 'shift+w'],
        ['+s j -s +s 150ms j -s', 's j alt+j'],
        ['+leftmeta enter', `run="foot -T 'my term'"`],
      ],
    },
    {
      name: 'apps and titles, with not',
      text: `shared:
  terminals: &terminals [kitty, /^(foot|wez.*)$/]
keymap:
  - window: { only: /YouTube/ }
    remap: { C-n: space }
  - application: { only: Nautilus }
    remap: { C-n: f2, C-o: f3 }
  - application: { not: *terminals }
    remap: { C-n: down, C-p: up }
  - application: { only: [kitty] }
    remap: { C-o: f4 }`,
      types: [
        ['+leftctrl n p o', 'down up ctrl+o'],
        ['+leftctrl n p o', 'down up ctrl+o', { app: 'footnotes' }],
        ['+leftctrl n p o', 'f2 up f3', { app: 'org.gnome.Nautilus' }],
        ['+leftctrl n p o', 'ctrl+n ctrl+p f4', { app: 'kitty' }],
        ['+leftctrl n p o', 'ctrl+n ctrl+p ctrl+o', { app: 'wezterm' }],
        ['+leftctrl n p o', 'space up ctrl+o', { app: 'firefox', title: 'Cats - YouTube' }],
        ['+leftctrl n p o', 'space ctrl+p f4', { app: 'kitty', title: 'YouTube' }],
      ],
    },
    {
      name: 'a name that an expression matches too',
      text: `keymap:
  - application: { only: /code/ }
    remap: { a: x, b: y }
  - application: { only: vscode }
    remap: { c: z }`,
      types: [
        ['a c', 'x z', { app: 'vscode' }],
        ['a c', 'x c', { app: 'code-oss' }],
      ],
    },
    {
      name: 'nested remaps, marks and escapes',
      text: `keymap:
  - remap:
      C-f: { with_mark: right }
      C-M-f: end
      C-space: { set_mark: true }
      C-w: [C-x, { set_mark: false }]
      C-q: { escape_next_key: true }
      C-x:
        remap:
          C-s: C-s
          r: { remap: { k: f5 } }
      j:
        remap: { k: esc }
        timeout_millis: 200`,
      types: [
        ['+leftctrl f space f f w f', 'right shift+right shift+right ctrl+x right'],
        ['+leftctrl space +leftalt f', 'end'],
        ['+leftctrl x s -leftctrl +leftctrl x -leftctrl r k k', 'ctrl+s f5 k'],
        ['+leftctrl q f f', 'ctrl+f right'],
        ['j k j a j 300ms k', 'esc j a j k'],
      ],
    },
    {
      name: 'virtual modifiers, and one side',
      text: `virtual_modifiers: [CapsLock, F24]
modmap:
  - remap: { Space: { held: F24, alone: Space } }
keymap:
  - remap: { CapsLock-h: left, CapsLock-C-h: home, F24-j: down, CapsLock-F24-k: pageup, Alt_R-l: right }`,
      types: [
        ['capslock +capslock h +leftshift h -leftshift +leftctrl h', 'left shift+left home'],
        ['space +space j +capslock k', 'space down pageup'],
        ['+leftalt l -leftalt +rightalt l +leftshift l', 'alt+l right shift+right'],
      ],
      differs: [/no further modifier through but Shift/],
    },
    {
      name: 'the entry that names the held modifiers wins, and else the first that fits',
      text: `virtual_modifiers: [CapsLock]
keymap:
  - remap: { C-j: enter, CapsLock-j: down, CapsLock-h: left, C-h: backspace, Alt_L-c: x, Alt-Shift-c: y }
  - remap: { CapsLock-x: { remap: { k: a, C-k: b } } }
  - exact_match: true
    remap: { Super_L-h: home, Super_L-e: end }`,
      types: [
        ['+leftctrl h +capslock h j', 'backspace ctrl+left enter'],
        ['+leftmeta h e +capslock h e', 'home end meta+left meta+e'],
        ['+leftalt c +leftshift c', 'x y'],
        ['+capslock x -capslock +leftctrl k', 'b'],
      ],
    },
    {
      name: 'a modifier that is a trigger still modifies',
      text: 'keymap:\n  - remap: { Super_L: { launch: [menu] }, Ctrl_R: Esc }',
      types: [
        ['+leftmeta a', 'meta+a run="menu"'],
        ['+rightctrl 50ms a', 'esc ctrl+a'],
      ],
      differs: [/the modifier is held too/],
    },
    {
      name: 'one bad item of a filter leaves the others',
      text: `keymap:
  - device:
      only:
        - /dev/input/by-path/unplugged
        - Translated
    remap: { a: b }`,
      loses: [/config:4: .*names no connected device/],
      types: [
        ['a', 'b', { device: LAPTOP }],
        ['a', ''],
      ],
    },
    {
      name: 'exact matches in one app',
      text: `keymap:
  - exact_match: true
    application: { only: mpv }
    remap: { C-n: down }
  - application: { not: mpv }
    remap: { C-n: end }`,
      types: [
        ['+leftctrl n +leftshift n', 'down ctrl+shift+n', { app: 'mpv' }],
        ['+leftctrl n +leftshift n', 'end shift+end'],
      ],
    },
    {
      name: 'modes, press and release, chords and double taps',
      text: `default_mode: insert
experimental_map:
  - chords: [{ keys: [u, i], actions: tab }]
    remap: { o: { double: esc } }
modmap:
  - remap:
      F1: { skip_key_event: true, press: { set_mode: normal }, release: { set_mode: insert } }
      F2: { skip_key_event: true, press: [{ press: Ctrl_L }, { press: V }], release: [{ release: V }, { release: Ctrl_L }] }
keymap:
  - mode: normal
    remap: { h: left }`,
      types: [
        ['h +f1 h -f1 h', 'h left h'],
        ['f2 h', 'ctrl+v h'],
        ['+u +i -u -i o o o', 'tab esc o'],
      ],
    },
    {
      name: 'devices, and losses',
      text: `modmap:
  - device: { only: Translated }
    remap: { a: b }
  - device: { not: [Translated, 'ids:0x3f0:0x0'] }
    remap: { a: c }
keymap:
  - application: { only: '/^(?!x)/' }
    remap: { s: t }
  - remap:
      d: { close_apps: firefox }`,
      loses: [/config:7: .*this whole block/, /config:10: .*nothing like close_apps/],
      types: [
        ['a s d', 'b s d', { device: LAPTOP }],
        ['a', 'c'],
        ['a', '', { device: { vendor: 0x3f0 } }],
      ],
    },
  ],
};
