// From a virtual pad on the real kernel, through the page, to a key out of uinput. Chromium runs on the host.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { guestUnavailable, runInGuest, STEADY_CLOCK } from '../guest/guest.js';
import { browserUnavailable, launchBrowser, openPage } from '../support/editor.js';
import { skipBecause } from '../support/requirements.js';
import { folderWith } from '../support/run-remaki.js';
import { shellWords } from '../support/shell.js';

const RELAY_PORT = 900;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

const skip = skipBecause(guestUnavailable() ?? browserUnavailable());

test('a button of a pad is pressed, bound in the page, and comes out as the new key', { skip }, async (t) => {
  const [port, job] = [await freePort(), folderWith(t)];
  let [printed, announce] = ['', undefined];
  const announced = new Promise((resolve) => (announce = resolve));
  const script = `
    ip() { /run/guest/busybox ip "$@"; }
    ip addr add 10.0.2.15/24 dev eth0 && ip link set eth0 up &&
    ${shellWords(process.execPath, join(import.meta.dirname, 'editor-in-guest.js'), port, RELAY_PORT)}`;
  const guest = runInGuest(script, {
    ...STEADY_CLOCK,
    job,
    modules: ['virtio_net'],
    // The guest can reach nothing. The host's port leads to a relay in it.
    qemuArgs: [
      ...STEADY_CLOCK.qemuArgs,
      '-nic',
      `user,model=virtio-net-pci,restrict=on,hostfwd=tcp:127.0.0.1:${port}-:${RELAY_PORT}`,
    ],
    timeoutSeconds: 600,
    onOutput(text) {
      const address = /OPEN (\S+) NOW/.exec((printed += text))?.[1];
      if (address !== undefined) announce(address);
    },
  });
  const browser = await launchBrowser();
  t.after(() => browser.close());
  const address = await Promise.race([announced, guest]);
  assert.equal(typeof address, 'string', printed);

  const page = await openPage(browser, address, { timeout: 240_000 });
  await page.getByText('remaki is not running').waitFor();
  await page.getByText('nobody may not read the input devices').waitFor();
  await page.locator('.drawing').getByText('West button (X)').waitFor();
  writeFileSync(join(job, 'start'), '');
  await page.getByText('Remapping', { exact: true }).waitFor();
  await page.getByRole('complementary').getByRole('heading', { name: 'West button' }).waitFor();
  await page.getByRole('button', { name: 'Choose a key' }).click();
  await page.getByRole('combobox', { name: 'Search' }).fill('f13');
  await page.keyboard.press('Enter');
  await page.locator('.live').getByText('West button → F13').waitFor();
  assert.deepEqual(page.mishaps, []);
  await page.close();
  const { status, output } = await guest;
  assert.equal(status, 0, output);
});
