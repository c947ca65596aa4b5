// Writes docs/pictures/editor.png from the demo. Run it after a build: node test/pictures/editor.js
import { join } from 'node:path';
import { launchBrowser, openPage, startEditor } from '../support/editor.js';
import { PROJECT } from '../support/project.js';

const editor = await startEditor(['--demo', '--no-open']);
let browser;
try {
  browser = await launchBrowser();
  const page = await openPage(browser, editor.address, {
    viewport: { width: 1440, height: 920 },
    reducedMotion: 'reduce',
  });
  await page.getByRole('tab', { name: 'Text' }).click();
  await page.locator('.part', { hasText: 'Caps Lock' }).click();
  await page.mouse.move(0, 0);
  await page.evaluate('document.activeElement.blur()');
  await page.keyboard.down('Space');
  await page.locator('.live').getByText('Layer nav', { exact: true }).waitFor();
  await page.screenshot({ path: join(PROJECT, 'docs/pictures/editor.png') });
} finally {
  await browser?.close();
  await editor.stop();
}
