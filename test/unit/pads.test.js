// The devices here are written from the HID usage tables and the drivers' sources. They are not recordings.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { PadSurvey } from '../../dist/src/cli/init/pad-survey.js';
import { deviceStarter } from '../../dist/src/cli/init/starter-text.js';
import { bindName } from '../../dist/src/cli/monitor/bind-name.js';
import { packagePath } from '../../dist/src/common/package-path.js';
import { assign } from '../../dist/src/config/assignment.js';
import { DEFAULT_FOLDER, readFolder } from '../../dist/src/config/folder.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { codesBetween } from '../../dist/src/keys/codes.js';
import { axisRange, describeDevice, deviceKinds } from '../../dist/src/keys/device.js';
import { controlCode, controlName, eventCode, eventName } from '../../dist/src/keys/names.js';
import { findPadMap, TABLE_FILE } from '../../dist/src/keys/pads/known-pads.js';
import { padLayout } from '../../dist/src/keys/pads/pad-layout.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { parseEvent } from '../../dist/src/scenario/notation.js';
import { remaki } from '../support/run-remaki.js';

const [JOYSTICK, GAME_PAD] = [0x120, 0x130];

/** As hid-generic declares it: `count` buttons in a row, and these axes. */
function generic(name, first, count, axes, parts = {}) {
  const absolute = axes
    .split(' ')
    .flatMap((axis) => (axis === 'HAT' ? ['HAT0X', 'HAT0Y'] : axis || []))
    .map((axis) => axisRange(eventCode(`ABS_${axis}`).code, ...(axis.startsWith('HAT') ? [-1, 1] : [0, 255])));
  const keys = codesBetween(first, first + count - 1);
  return describeDevice({ name, bus: 3, vendor: 0x1209, product: 0x20, keys, absolute, ...parts });
}

const fromSysfs = (info) => ({ ...info, absolute: info.absolute.map(({ code }) => axisRange(code, 0, 0)) });
const builtIn = new ConfigLoader().load(readFolder(DEFAULT_FOLDER));

/** The right stick, the left trigger, the bottom button and Start. */
function landmarks(info) {
  const { sticks, buttons, places } = padLayout(builtIn.identify(info), false);
  const source = (name) => {
    const control = places.get(controlCode(name));
    const button = buttons.find((each) => each.control === control);
    return button ? eventName(3, button.axis) : control;
  };
  const right = sticks.find(({ side }) => side === 1);
  return [right && eventName(3, right.y.code), ...['PAD_L2', 'PAD_SOUTH', 'PAD_START'].map(source)];
}

test('the default takes console pads only, and a file for gamepads takes wheels and sticks too', () => {
  const pads = [
    ...['xbox', 'dualshock4', 'xbox-bluetooth', 'stadia', 'joycon'].map((name) => FIXTURES[name]),
    generic('Generic USB Joystick', JOYSTICK, 12, 'X Y Z RZ HAT'),
    generic('USB Gamepad', JOYSTICK, 10, 'X Y'),
    generic('Old Rumblepad', GAME_PAD, 9, 'X Y RZ THROTTLE HAT'),
    generic('Nameless', GAME_PAD, 15, 'X Y Z RZ GAS BRAKE HAT'),
  ];
  const otherGamepads = [
    FIXTURES.pedals,
    generic('Force GT', JOYSTICK, 14, 'X Y Z RZ HAT', { effects: [0x52, 0x53] }),
    generic('Turbo Racing Wheel', GAME_PAD, 14, 'X Y Z RX RY RZ HAT'),
    generic('Cheap Wheel', JOYSTICK, 12, 'X Y Z RZ HAT', { vendor: 0x046d, product: 0xc218, version: 0x110 }),
    generic('Keyboard Link', JOYSTICK, 16, 'X Y Z RX RY RZ HAT'),
    generic('Receiver', JOYSTICK, 16, 'X Y Z RX RY RZ'),
    generic('Sky Ace', JOYSTICK, 12, 'X Y RZ THROTTLE HAT'),
    generic('Sky Cadet', JOYSTICK, 6, 'X Y Z RZ HAT'),
    generic('Mainboard LED Controller', JOYSTICK, 16, 'X Y Z RX RY RZ'),
    { ...FIXTURES.xbox, vendor: 0x28de, product: 0x11ff, version: 1 },
    { ...FIXTURES.xbox, isVirtual: true },
  ];
  const mediaKeys = describeDevice({ name: 'Media keys', keys: [113, 114, 115, 163, 164, 0x13f] });
  for (const info of [...pads, ...otherGamepads, mediaKeys]) {
    for (const seen of [info, fromSysfs(info)]) {
      assert.equal(builtIn.configFor(seen) !== undefined, pads.includes(info), info.name);
      assert.equal(deviceKinds(seen).includes('gamepad'), info !== mediaKeys, info.name);
    }
  }
});

test("a tablet's pad with more than ten buttons is no gamepad", () => {
  const pad = generic('Tablet Pad', GAME_PAD, 6, 'X Y WHEEL');
  assert.deepEqual(deviceKinds({ ...pad, keys: [...codesBetween(0x100, 0x109), ...pad.keys] }), ['tablet']);
});

test('the default makes no second pad, even for one that has no home button', () => {
  assert.deepEqual(builtIn.diagnostics, []);
  for (const info of [FIXTURES.xbox, generic('USB Gamepad', JOYSTICK, 10, 'X Y')]) {
    const { clone, needsSharedGamepad } = assign(builtIn, info);
    assert.deepEqual([clone.keys, needsSharedGamepad], [info.keys, false]);
  }
});

test('the default lets go in games and emulators, and in nothing else', () => {
  const config = builtIn.configFor(FIXTURES.xbox);
  const grabs = (app, title = '') => config.profilesFor({ app, instance: '', title })[0].settings.grab;
  const games = 'steam_app_1 gamescope Game.EXE retroarch org.DolphinEmu.dolphin-emu PCSX2 info.cemu.Cemu Ryujinx';
  assert.deepEqual(
    games.split(' ').filter((app) => grabs(app)),
    [],
  );
  assert.deepEqual(
    ['firefox', 'org.kde.dolphin', 'steam', 'mpv', 'calamares'].filter((app) => !grabs(app)),
    [],
  );
  assert.equal(grabs('steam', 'Steam Big Picture Mode'), false);
});

test('the default turns off and on, and does not drift', () => {
  const path = join(import.meta.dirname, 'default.scenario');
  const { status, stderr } = remaki(['replay', path, '--config', DEFAULT_FOLDER]);
  assert.deepEqual([status, /error|warning/.test(stderr)], [0, false], stderr);
});

test('an unknown pad is guessed from what it declares', () => {
  for (const [info, expected] of [
    [generic('Pad', JOYSTICK, 12, 'X Y Z RZ HAT'), ['ABS_RZ', JOYSTICK + 6, JOYSTICK, JOYSTICK + 9]],
    [generic('Pad', GAME_PAD, 13, 'X Y Z RZ HAT'), ['ABS_RZ', GAME_PAD + 6, GAME_PAD + 1, GAME_PAD + 9]],
    [generic('Pad', GAME_PAD, 14, 'X Y Z RX RY RZ HAT'), ['ABS_RZ', 'ABS_RX', GAME_PAD + 1, GAME_PAD + 9]],
    [generic('Pad', GAME_PAD, 10, 'X Y Z RX RY RZ HAT'), ['ABS_RY', 'ABS_Z', GAME_PAD, GAME_PAD + 7]],
    [generic('Pad', GAME_PAD, 15, 'X Y Z RZ GAS BRAKE HAT'), ['ABS_RZ', 'ABS_BRAKE', GAME_PAD, GAME_PAD + 11]],
    [{ ...FIXTURES.xbox, vendor: 0x1209 }, ['ABS_RY', 'ABS_Z', GAME_PAD, GAME_PAD + 11]],
  ]) {
    assert.equal(builtIn.identify(info).padMap, undefined);
    assert.deepEqual(landmarks(info), expected);
  }
});

test('a row for another version is taken only if it is for the same driver', () => {
  const sony = { vendor: 0x054c, product: 0x09cc, version: 0x0999 };
  const withGenericDriver = generic('Pad', GAME_PAD, 14, 'X Y Z RX RY RZ HAT', sony);
  const withOwnDriver = { ...FIXTURES.dualshock4, ...sony };
  for (const info of [withGenericDriver, withOwnDriver])
    assert.equal(builtIn.identify(info).padMap.origin, 'SDL_GameControllerDB');
  assert.deepEqual(landmarks(withGenericDriver), ['ABS_RZ', 'ABS_RX', GAME_PAD + 1, GAME_PAD + 9]);
  assert.deepEqual(landmarks(withOwnDriver), ['ABS_RY', 'ABS_Z', GAME_PAD, GAME_PAD + 11]);
});

test("the variable beats the user's file, which beats the table", () => {
  const row = (name) => `0300abcd5e0400008e02000014010000,${name},a:b1,`;
  const found = (rows, env) => Object.values(findPadMap({ ...FIXTURES.xbox, version: 0x114 }, rows, env)).slice(0, 2);
  assert.equal(found('', {})[1], 'SDL_GameControllerDB');
  assert.deepEqual(found(`${row('Old')}\n${row('New')}`, {}), ['New', 'gamecontrollerdb.txt']);
  assert.deepEqual(found(row('File'), { SDL_GAMECONTROLLERCONFIG: row('Set') }), ['Set', 'SDL_GAMECONTROLLERCONFIG']);
});

test('every row of the table is found for a pad that fits it, and gives a sound layout', () => {
  const guids = readFileSync(packagePath(TABLE_FILE), 'utf8').match(/^[\da-f]{12}0000[\da-f]{4}0000[\da-f]{4}0000/gm);
  assert.ok(guids.length > 700);
  const absolute = [
    ...codesBetween(0, 15).map((code) => axisRange(code, 0, 255)),
    ...codesBetween(16, 19).map((code) => axisRange(code, -1, 1)),
  ];
  const keys = [...codesBetween(JOYSTICK, 0x13f), ...codesBetween(0x160, 0x2e7)];
  for (const guid of guids.filter((each) => each.slice(8, 12) !== '0000')) {
    const [bus, , vendor, , product, , version] = new Uint16Array(Uint8Array.from(Buffer.from(guid, 'hex')).buffer);
    const info = builtIn.identify(describeDevice({ name: 'Pad', bus, vendor, product, version, keys, absolute }));
    assert.ok(info.padMap !== undefined, guid);
    for (const { rest, pressed } of padLayout(info, false).buttons) assert.notEqual(rest, pressed, guid);
  }
});

test('init writes the same file from sysfs, from the open node, and for the kind', () => {
  const starter = (info) => deviceStarter(builtIn.identify({ ...info, name: 'Pad' }), { text: 'Pad' });
  const typical = starter({ ...FIXTURES.xbox, vendor: 0, product: 0 });
  assert.match(typical, /^PAD_UP = .*^LSTICK = .*^RSTICK = /ms);
  for (const info of [FIXTURES.xbox, FIXTURES.dualshock4, generic('', GAME_PAD, 13, 'X Y Z RZ HAT')])
    assert.deepEqual([starter(info), starter(fromSysfs(info))], [typical, typical]);
});

test('monitor gives both names of a control', () => {
  const name = (event) => bindName(FIXTURES.xbox, false, parseEvent(event));
  assert.deepEqual(['+BTN_WEST', 'ABS_Z=200', 'ABS_X=9'].map(name), ['PAD_NORTH', 'PAD_L2 or BTN_TL2', undefined]);
});

test('the answers to init --map make a row that maps the pad so', () => {
  const info = generic('Odd, pad', JOYSTICK, 4, 'X Y Z RZ HAT');
  const survey = new PadSurvey(info);
  const answer = (frames) =>
    frames
      .split('|')
      .flatMap((frame) => [...frame.trim().split(' '), 'SYN_REPORT=0'])
      .flatMap((word) => survey.take(parseEvent(word)) ?? [])
      .join();
  const tap = (rank) => answer(`+CODE_${JOYSTICK + rank} | -CODE_${JOYSTICK + rank}`);
  const skip = (count) => Array.from({ length: count }, () => assert.equal(tap(2), 'skipped'));

  assert.equal(answer('ABS_X=128 ABS_Y=127 ABS_RZ=255 +CODE_290 | -CODE_290'), 'b2');
  assert.deepEqual([tap(0), tap(0), tap(1)], ['b0', 'that one is taken; try again', 'b1']);
  skip(1);
  assert.equal(tap(3), 'that is no stick; try again');
  assert.equal(answer('ABS_X=140 | ABS_X=255 ABS_Y=170 | ABS_X=130 ABS_Y=127'), 'a0');
  assert.equal(answer('ABS_Y=0 | ABS_Y=127'), 'a1~');
  skip(2);
  assert.equal(answer('ABS_HAT0Y=-1 | ABS_HAT0Y=0'), 'h0.1');
  skip(5);
  assert.equal(answer('+CODE_291 ABS_Z=9 | ABS_Z=255 | ABS_Z=0 | -CODE_291'), 'a2');
  assert.equal(answer('ABS_RZ=0 | ABS_RZ=255'), 'a3~');
  skip(9);
  assert.equal(survey.question, undefined);

  const { sticks, buttons, places } = padLayout({ ...info, padMap: findPadMap(info, survey.row, {}) }, false);
  assert.equal(places.get(controlCode('PAD_SOUTH')), JOYSTICK + 2);
  assert.deepEqual(
    sticks.map(({ signX, signY }) => [signX, signY]),
    [[1, -1]],
  );
  assert.deepEqual(
    buttons.map(({ control, axis, rest, pressed }) => `${controlName(control)} ${axis} ${rest} ${pressed}`).slice(0, 3),
    ['BTN_TL2 2 0 255', 'BTN_TR2 5 255 0', 'BTN_DPAD_UP 17 0 -1'],
  );
});
