import assert from 'node:assert/strict';
import { test } from 'node:test';
import { closeFd } from '../../dist/src/linux/libc.js';
import { createResumeWatch, Poller, rearmResumeWatch } from '../../dist/src/linux/poll.js';
import { suspendGuest } from '../support/devices.js';

test('the resume watch fires after each suspend to RAM', () => {
  const watch = createResumeWatch();
  const poller = new Poller();
  poller.add(watch);
  for (let round = 0; round < 2; round++) {
    assert.equal(poller.wait(20), 0);
    suspendGuest();
    assert.equal(poller.wait(60_000), 1);
    rearmResumeWatch(watch);
  }
  poller.close();
  closeFd(watch);
});
