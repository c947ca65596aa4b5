// With an empty config, seeded random frames come out of the clone as they come out of an ungrabbed twin of the device.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import fc from 'fast-check';
import * as C from '../../dist/src/keys/codes.js';
import { readInfo } from '../../dist/src/linux/evdev.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { Daemon, fileFor, plugFixture } from '../support/daemon.js';
import { listen, readEvents } from '../support/devices.js';

const daemon = new Daemon(Object.fromEntries(Object.keys(FIXTURES).map((fixture) => [fileFor(fixture), ''])));
before(() => daemon.started());
after(() => daemon.stop());

function frames({ keys, relative, absolute, switches, misc }) {
  const event = (type, code, min, max) => fc.integer({ min, max }).map((value) => [type, code, value]);
  const usableKeys = keys.filter((code) => code !== C.KEY_ESC);
  const choices = [
    ...(keys.length > 0
      ? Array(4).fill(fc.constantFrom(...usableKeys).chain((code) => event(C.EV_KEY, code, 0, 1)))
      : []),
    ...relative.map((code) => event(C.EV_REL, code, -240, 240)),
    ...absolute.map(({ code, min, max }) =>
      event(C.EV_ABS, code, code === C.ABS_MT_TRACKING_ID ? -1 : min, code === C.ABS_MT_TRACKING_ID ? 2 : max),
    ),
    ...switches.map((code) => event(C.EV_SW, code, 0, 1)),
    ...misc.map((code) => event(C.EV_MSC, code, 1, 99)),
  ];
  return fc.sample(
    fc.uniqueArray(fc.oneof(...choices), { minLength: 1, maxLength: 6, selector: ([type, code]) => `${type}/${code}` }),
    { seed: 1, numRuns: 150 },
  );
}

/** The console answers a lock key by lighting every keyboard, in frames of their own. */
function withoutLights(events) {
  return events
    .filter(([type]) => type !== C.EV_LED)
    .filter(([type], index, rest) => type !== C.EV_SYN || (index > 0 && rest[index - 1][0] !== C.EV_SYN));
}

for (const fixture of Object.keys(FIXTURES)) {
  test(fixture, async (t) => {
    const changes = {
      repeats: false,
      ...(fixture === 'keyboard' && { keys: [...FIXTURES.keyboard.keys, 0x2b0, C.KEY_MAX] }),
    };
    const [device, twin] = [plugFixture(t, fixture, changes), plugFixture(t, fixture, { ...changes, name: 'Twin' })];
    const desktop = listen(t, twin.node);
    await daemon.attached(device);
    daemon.outputs.take();
    const [clone] = daemon.outputs.named(device.info.name);
    const [declared, original] = [readInfo(clone.fd), readInfo(listen(t, device.node))];
    assert.deepEqual(
      { ...declared, phys: '', keys: declared.keys.filter((code) => original.keys.includes(code)) },
      original,
    );

    for (const frame of frames(device.info)) {
      for (const { send } of [device, twin]) send(...frame);
      const expected = withoutLights(readEvents(desktop));
      const output = [];
      await daemon.until(
        'the frame',
        () => {
          for (const { port, type, code, value } of daemon.outputs.take()) {
            if (port === clone) output.push([type, code, value]);
            else assert.equal(type, C.EV_SYN, `an event went to ${port.info.name}`);
          }
          return withoutLights(output).length >= expected.length;
        },
        1000,
      );
      assert.deepEqual(withoutLights(output), expected);
    }
  });
}
