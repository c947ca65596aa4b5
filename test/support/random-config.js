// fast-check generators for configs, over few enough controls that bindings and inputs keep meeting.
import fc from 'fast-check';

export const KEYS = ['KEY_A', 'KEY_S', 'KEY_D', 'KEY_LEFTCTRL', 'KEY_LEFTALT'];
export const PAD_BUTTONS = ['BTN_SOUTH', 'BTN_EAST', 'BTN_TL2'];
export const MOUSE_BUTTONS = ['BTN_LEFT', 'BTN_SIDE'];

const HOLDABLE = {
  keyboard: KEYS,
  mouse: MOUSE_BUTTONS,
  dualshock4: [...PAD_BUTTONS, 'BTN_DPAD_LEFT', 'BTN_DPAD_RIGHT', 'LSTICK_LEFT', 'LSTICK_RIGHT', 'ABS_RX>50%'],
};
const OUTPUTS = [
  ...KEYS,
  'KEY_X',
  'KEY_LEFTMETA',
  'BTN_LEFT',
  'BTN_SOUTH',
  'BTN_TL2',
  'BTN_DPAD_LEFT',
  'LSTICK_LEFT',
  'LSTICK_RIGHT',
  'PAD_R2',
  'SCROLL_WHEEL_UP',
];
/** With their sources at rest, all of these leave their targets at rest. */
const AXES = {
  keyboard: {},
  mouse: { REL_X: ['RSTICK_X', { to: ['PAD_L2', 'PAD_R2'] }] },
  dualshock4: {
    LSTICK: ['RSTICK', { to: 'LSTICK', invert: true }],
    RSTICK_X: ['LSTICK_X', 'PAD_R2', { to: ['PAD_L2', 'LSTICK_UP'], deadzone: 9 }],
    ABS_Z: ['PAD_R2', 'ABS_RZ', 'LSTICK_RIGHT'],
  },
};
const LAYERS = ['one', 'two'];

const time = fc.constantFrom(10, 50, 200);
const layer = fc.constantFrom(...LAYERS);
const scope = fc.constant('all');
const keys = fc.array(fc.constantFrom(...OUTPUTS), { maxLength: 3 });
const table = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required) });

const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 });

const latchOf = (inner) => inner.map((latch) => (/"taps?":/.test(JSON.stringify(latch)) ? latch : { latch }));

const { action } = fc.letrec((tie) => {
  const inner = tie('action');
  return {
    action: fc.oneof(
      { maxDepth: 3, depthSize: 'medium' },
      { arbitrary: keys, weight: 5 },
      {
        arbitrary: table(
          { tap: inner, hold: inner, timeout: time },
          {
            decide: fc.constantFrom('press', 'release', 'timeout'),
            on_timeout: inner,
            idle: time,
            quick_tap: time,
            hands: fc.constant('opposite'),
            eager: fc.boolean(),
          },
        ),
        weight: 3,
      },
      table({ tap: inner, hold: inner, timeout: fc.constant(0) }),
      table({ tap: inner, hold: fc.constantFrom('ctrl', 'meta'), eager: fc.constant(true) }, { on_timeout: inner }),
      latchOf(inner),
      table({ axis: fc.constantFrom('LSTICK_LEFT', 'PAD_L2'), amount: fc.constant(0.5) }),
      table({ caps_word: time }),
      table({ layer }, { scope }),
      table({ toggle: layer }, { scope }),
      table({ push: layer }, { timeout: time }),
      table({ pop: layer }),
      table({ layout: fc.constantFrom('next', 'previous') }, { scope }),
      table({ oneshot: inner }),
      table({ oneshot: inner, timeout: time }, { on_timeout: inner }),
      table({ taps: some(inner) }, { timeout: time }),
      table({ all: some(inner) }),
      table({ macro: some(fc.oneof(inner, time)) }, { delay: fc.constantFrom(0, 5), repeat: time, release: inner }),
      table({ macro: some(inner), hold_last: fc.constant(true) }),
      table({ text: fc.constant('aB') }),
      table({ run: fc.constant('down'), release: fc.constant('up') }),
      table({ move: fc.constantFrom('CURSOR_UP', 'SCROLL_LEFT') }),
      table({ pointer: fc.constantFrom('scroll', 0.5) }),
      table({ control: fc.constant('pause') }),
      // A pause cancels what is under way, also from the middle of an action.
      table({ oneshot: table({ all: fc.tuple(table({ control: fc.constant('pause') }), inner) }) }),
    ),
  };
});

// The actions that outlast their key, and so can start and end one another.
const { lasting } = fc.letrec((tie) => {
  const inner = tie('lasting');
  return {
    lasting: fc.oneof(
      { maxDepth: 3 },
      {
        arbitrary: fc.constantFrom(
          ['KEY_X'],
          ['KEY_LEFTMETA'],
          ['KEY_LEFTSHIFT'],
          [],
          { layer: 'one' },
          { text: 'aB' },
          { control: 'pause' },
        ),
        weight: 3,
      },
      { arbitrary: table({ oneshot: inner }), weight: 2 },
      { arbitrary: table({ oneshot: fc.constantFrom(['KEY_LEFTMETA'], ['KEY_LEFTSHIFT']) }), weight: 2 },
      table({ oneshot: inner, timeout: time }, { on_timeout: inner }),
      table({ tap: inner, hold: inner, timeout: time }),
      table({ taps: some(inner), timeout: time }),
      table({ all: some(inner) }),
      latchOf(inner),
      table({ macro: some(fc.oneof(inner, time)) }, { repeat: time, release: inner }),
      table({ macro: some(inner), hold_last: fc.constant(true) }),
    ),
  };
});

function trigger(device) {
  const own = fc.constantFrom(...HOLDABLE[device]);
  const last = device === 'mouse' ? fc.constantFrom(...MOUSE_BUTTONS, 'SCROLL_WHEEL_UP') : own;
  const distinct = (parts) => fc.tuple(...parts).filter(([a, b]) => a !== b);
  return fc.oneof(
    { arbitrary: last, weight: 4 },
    {
      arbitrary: distinct([fc.oneof(own, fc.constantFrom(...KEYS, 'ctrl', 'alt')), last]).map((parts) =>
        parts.join('-'),
      ),
      weight: 2,
    },
    last.map((name) => `-${name}`),
    distinct([own, own]).map((parts) => parts.join('+')),
  );
}

function toml(value) {
  if (Array.isArray(value)) return `[${value.map(toml).join(', ')}]`;
  return typeof value === 'object'
    ? `{ ${Object.entries(value)
        .map(([name, field]) => `${name} = ${toml(field)}`)
        .join(', ')} }`
    : JSON.stringify(value);
}

const section = (name, entries) =>
  [`[${name}]`, ...Object.entries(entries).map(([key, value]) => `"${key}" = ${toml(value)}`)].join('\n');

/** The text of a config that binds all of `triggers`, and perhaps the `optional` ones, to deeply nested actions. */
export function tangledConfigText(triggers, optional) {
  const bound = (names, value) => Object.fromEntries(names.map((name) => [name, value]));
  const settings = table({
    XKB_LAYOUT: fc.constant('us'),
    CURSOR_SPEED: fc.constant(5),
    SCROLL_SPEED: fc.constant(5),
    DEBOUNCE: fc.constantFrom(0, 0, 0, 20),
  });
  return fc
    .tuple(table(bound(triggers, lasting), bound(optional, fc.oneof(lasting, action))), lasting, settings)
    .map(([remap, inLayer, stated]) =>
      [
        section('remap', remap),
        section('layers.one', { [triggers[0]]: inLayer }),
        section('layers.two', { opaque: true }),
        section('settings', stated),
      ].join('\n'),
    );
}

/** The text of a valid config for one of the fixtures keyboard, mouse and dualshock4. */
export function configText(device) {
  const bindings = fc.dictionary(trigger(device), action, { maxKeys: 6, noNullPrototype: true });
  const settings = table(
    { XKB_LAYOUT: fc.constant('us'), CURSOR_SPEED: fc.constant(5), SCROLL_SPEED: fc.constant(5) },
    {
      GRAB_DEVICE: fc.constantFrom(true, true, false),
      INHERIT: fc.boolean(),
      OUTPUT_PAD: fc.constantFrom(0, 1, 1, 2),
      CHAIN_ONLY: fc.boolean(),
      DEBOUNCE: fc.constantFrom(0, 0, 20),
      LSTICK: fc.constantFrom('bind', 'bind', 'cursor', 'scroll', 'disabled'),
      LSTICK_SENSITIVITY: fc.constantFrom(0, 6),
      STADIA: fc.constantFrom(false, false, false, true),
      CUSTOM_MODIFIERS: fc.constantFrom(...HOLDABLE[device]),
      LSTICK_ACTIVATION_MODIFIERS: fc.constantFrom(...PAD_BUTTONS),
      LAYOUT_SWITCHER: fc.constantFrom(...HOLDABLE[device]),
    },
  );
  const axes = table(
    {},
    Object.fromEntries(Object.entries(AXES[device]).map(([name, to]) => [name, fc.constantFrom(...to)])),
  );
  return fc
    .tuple(bindings, bindings, bindings, fc.boolean(), axes, settings)
    .map(([remap, one, two, opaque, joins, stated]) =>
      [
        section('remap', remap),
        section('layers.one', one),
        section('layers.two', { ...two, opaque }),
        section('axes', joins),
        section('settings', stated),
      ].join('\n'),
    );
}
