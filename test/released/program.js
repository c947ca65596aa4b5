// A program that uses all of the library as released. It is type-checked on the host, and run on the guest's kernel.
/** @import { Abortable, Device, DeviceChoice, DeviceEvent, DeviceFilter, DeviceKind, DeviceNotice, EndReason } from 'remaki' */
/** @import { Engine, EngineEffect, EngineOptions, EventValue, Grab, GrabHandler, Handle, HotkeyLayer } from 'remaki' */
/** @import { HotkeyOptions, Hotkeys, InputState, Listener, Registration, TimedEvent } from 'remaki' */
/** @import { VirtualInput, VirtualInputOptions } from 'remaki' */
import { createEngine, createHotkeys, createVirtualInput, grab, listDevices, listen, readState } from 'remaki';

export function useEngine() {
  /** @type {EngineOptions} */
  const options = { device: 'mouse' };
  const files = {
    'Mouse.toml': '[remap]\nBTN_LEFT = { tap = "KEY_A", hold = "KEY_B" }\n[settings]\nNO_SUCH = 1',
    'Mouse::mpv.toml': '[commands]\nBTN_RIGHT = ["true"]',
  };
  /** @type {Engine} */
  const engine = createEngine(files, options);
  const pressed = engine.send(0, { name: 'BTN_LEFT', value: 1 }, { name: 'REL_X', value: 2 });
  const { deadline, warnings } = engine;
  /** @type {(TimedEvent | EngineEffect)[]} */
  const later = [
    ...engine.advance(300),
    ...engine.focus(310, { app: 'mpv', title: 'A film' }),
    ...engine.send(320, { name: 'BTN_RIGHT', value: 1 }),
    ...engine.focus(330, null),
  ];
  const fromText = createEngine('[remap]\nKEY_A = "KEY_B"').send(0, { name: 'KEY_A', value: 1 });
  return { pressed, deadline, warnings: warnings.length, later, fromText };
}

/** @param {Listener} listener Read up to the release of `last`. @param {string} last */
async function heardUntil(listener, last) {
  const heard = [];
  for await (const each of listener) {
    /** @type {DeviceEvent | DeviceNotice} */
    const event = each;
    heard.push('name' in event ? `${event.type} ${event.name} ${event.value} ${typeof event.time}` : event.type);
    if ('name' in event && event.name === last && event.value === 0) break;
  }
  return heard;
}

export async function useDevices() {
  /** @type {Abortable} */
  const abortable = { signal: new AbortController().signal };
  /** @type {VirtualInputOptions} */
  const options = { ...abortable, name: 'Sample', layout: 'us' };
  /** @type {VirtualInput} */
  const input = await createVirtualInput(options);
  /** @type {Device} */
  const { path, name, id, phys, uniq, kinds, controls, virtual } = input.keyboard;
  /** @type {DeviceKind} */
  const kind = 'keyboard';
  /** @type {DeviceFilter} */
  const filter = { path, kind: [kind], name: 'sample*', id, phys: [`${phys}*`, '*'] };
  const device = {
    name,
    id,
    uniq,
    kinds,
    virtual,
    hasKey: controls.includes('KEY_A'),
    listed: listDevices(filter).length,
  };

  /** @type {DeviceChoice} */
  const both = { path: [path, input.pointer.path] };
  const [keys, pointer] = [await listen(input.keyboard, abortable), await listen(input.pointer)];
  await input.press('KEY_LEFTCTRL', 'KEY_Q');
  /** @type {InputState} */
  const state = await readState(both);
  await input.release('KEY_Q', 'KEY_LEFTCTRL');
  await input.type('Z');
  await input.tap('KEY_ESC');
  await input.move(3, -4);
  await input.scroll(0, 1);
  await input.tap('BTN_LEFT');
  const heard = [await heardUntil(keys, 'KEY_ESC'), await heardUntil(pointer, 'BTN_LEFT')];

  /** @type {HotkeyOptions} */
  const hotkeyOptions = { ...abortable, devices: input.keyboard, swallow: false };
  /** @type {Hotkeys} */
  const hotkeys = await createHotkeys(hotkeyOptions);
  /** @type {string[]} */
  const fired = [];
  hotkeys.add('CTRL-KEY_H', (event) => fired.push(`base ${event.name}`));
  /** @type {HotkeyLayer} */
  const layer = hotkeys.layer({ opaque: true });
  /** @type {Registration} */
  const registration = layer.add('CTRL-KEY_H', () => {
    fired.push('layer');
    registration.close();
    layer.close();
  });
  hotkeys.add('KEY_ESC', () => void hotkeys.close());
  for (let count = 0; count < 2; count++) await input.tap('KEY_RIGHTCTRL', 'KEY_H');
  await input.tap('KEY_ESC');
  /** @type {EndReason} */
  const hotkeysEnded = await hotkeys.ended;

  /** @type {EventValue} */
  const replacement = { name: 'KEY_B', value: 1 };
  /** @type {GrabHandler} */
  const handler = (event) => {
    if (event.name === 'KEY_A') return { ...replacement, value: event.value };
    return event.name === 'KEY_C' ? null : event;
  };
  /** @type {Grab} */
  const held = await grab(input.keyboard, handler, abortable);
  const afterGrab = await listen(input.keyboard);
  for (const key of ['KEY_A', 'KEY_C', 'KEY_ESC']) await input.tap(key);
  const grabbed = { devices: held.devices.map((each) => each.name), heard: await heardUntil(afterGrab, 'KEY_ESC') };
  /** @type {Handle[]} */
  const handles = [held, input];
  for (const handle of handles) await handle.close();

  const { switches, leds, axes } = state;
  const down = { keys: state.keys, switches, leds, axes, isDown: state.isDown('KEY_Q') };
  return { device, down, heard, fired, hotkeysEnded, grabbed, grabEnded: await held.ended };
}
