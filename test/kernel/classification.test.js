// What the real udev and libinput make of the virtual devices.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { run, startUdev, UDEV_PROGRAMS } from '../support/udev.js';

const NAMES = [
  'keyboard',
  'laptop-keyboard',
  'mouse',
  'dualshock4',
  'xbox-bluetooth',
  'joycon',
  'pedals',
  'pen',
  'tablet-pad',
  'touchpad',
  'switches',
];
const DESCRIBING_FIELDS =
  /^(Device|Size|Capabilities|Tap-to-click|Scroll methods|Click methods|Disable-w-typing|Left-handed):/;

/** For each node, the `pick` of its paragraph. */
function byNode(text, nodeLine, pick) {
  return new Map(
    text
      .split('\n\n')
      .filter((part) => nodeLine.test(part))
      .map((part) => [nodeLine.exec(part)[1], pick(part.split('\n'))]),
  );
}

test(
  'udev and libinput',
  { skip: skipBecause(missingPrograms({ ...UDEV_PROGRAMS, libinput: 'libinput-tools' })) },
  async (t) => {
    await startUdev(t);
    const devices = NAMES.map((name) => plugFixture(t, name));
    const files = Object.fromEntries(
      NAMES.map((name) => [
        fileFor(name),
        '[remap]\nKEY_A = "KEY_B"\nBTN_SOUTH = "KEY_ENTER"\nBTN_SIDE = "KEY_A"\nKEY_Q = "BTN_EAST"',
      ]),
    );
    const daemon = await Daemon.start(t, files);
    for (const device of devices) await daemon.attached(device);
    await run('udevadm', 'settle');
    const virtual = (name) => daemon.outputs.named(name)[0].node;

    const properties = await run(
      'udevadm',
      'info',
      ...[...devices, ...daemon.outputs.ports.values()].map(({ node }) => node),
    );
    const udev = byNode(properties, /^E: DEVNAME=(.*)$/m, (lines) =>
      lines.flatMap((line) => /^E: (ID_INPUT_(?!.*INTEGRATION).*)/.exec(line)?.[1] ?? []).sort(),
    );
    const libinput = byNode(await run('libinput', 'list-devices'), /^Kernel: +(.*)$/m, (lines) =>
      lines.filter((line) => DESCRIBING_FIELDS.test(line)),
    );
    const capabilities = (node) =>
      libinput
        .get(node)
        ?.find((line) => line.startsWith('Capabilities'))
        .split(':')[1]
        .trim();

    await t.test('each clone is classified as its source is', () => {
      for (const { node, info } of devices) {
        assert.notDeepEqual(udev.get(node), [], info.name);
        assert.deepEqual(udev.get(virtual(info.name)), udev.get(node), info.name);
        assert.deepEqual(libinput.get(virtual(info.name)), libinput.get(node), info.name);
      }
      assert.deepEqual(
        ['keyboard', 'mouse', 'pen', 'touchpad', 'dualshock4'].map((name) =>
          capabilities(virtual(FIXTURES[name].name)),
        ),
        ['keyboard', 'pointer', 'tablet', 'pointer gesture', undefined],
      );
    });

    await t.test('the shared devices are one kind each', () => {
      const shared = ['keyboard', 'pointer', 'gamepad'].map((role) => virtual(`remaki virtual ${role}`));
      assert.deepEqual(
        shared.map((node) => udev.get(node)),
        [['ID_INPUT_KEY=1', 'ID_INPUT_KEYBOARD=1'], ['ID_INPUT_MOUSE=1'], ['ID_INPUT_JOYSTICK=1']],
      );
      assert.deepEqual(shared.map(capabilities), ['keyboard', 'pointer', undefined]);
    });

    await t.test(
      'for disable-while-typing, the clone of a built-in keyboard pairs with the touchpad, and that of a USB one does not',
      async () => {
        const keyboards = ['AT Translated Set 2 keyboard', 'USB Keyboard', 'remaki virtual keyboard'];
        const touchpads = [devices[NAMES.indexOf('touchpad')].node, virtual(FIXTURES.touchpad.name)];
        const nodes = [...touchpads, ...keyboards.map(virtual)].flatMap((node) => ['--device', node]);
        // It runs until it is stopped, which sed does once the last device has been added.
        const log = await run(
          'bash',
          '-c',
          `sed '/DEVICE_ADDED/q' <(stdbuf -oL libinput debug-events --verbose "$@" 2>&1); kill $!`,
          'bash',
          ...nodes,
        );
        assert.deepEqual(
          [...log.matchAll(/dwt activated with .*<->(.*)/g)].map(([, keyboard]) => keyboard),
          [keyboards[0], keyboards[0]],
          log,
        );
      },
    );
  },
);
