// `remaki edit` as a process of the test's own, and its page in Debian's Chromium.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { request } from 'node:http';
import { MAIN } from './project.js';
import { findProgram, missingPrograms } from './requirements.js';

export const browserUnavailable = () => missingPrograms({ chromium: 'chromium' });

export async function launchBrowser() {
  const { chromium } = await import('playwright-core');
  // No name resolves, so Chromium's own errands go nowhere.
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND , EXCLUDE 127.0.0.1'];
  return chromium.launch({ executablePath: findProgram('chromium'), args });
}

/** Resolves once it has printed its address. It finds no daemon unless `env` names one. */
export async function startEditor(words, env = {}, program = MAIN) {
  const child = spawn(process.execPath, [program, 'edit', ...words], {
    env: {
      PATH: process.env.PATH,
      HOME: '/nonexistent',
      REMAKI_SOCKET: '/nonexistent/control.sock',
      XKB_DEFAULT_LAYOUT: 'us',
      ...env,
    },
  });
  const editor = { child, output: '', exited: once(child, 'exit').then(([status]) => status) };
  editor.stop = () => (child.kill(), editor.exited);
  const printed = new Promise((resolve) => {
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => {
        editor.output += text;
        if (editor.output.includes('ends the editor')) resolve(true);
      });
  });
  if ((await Promise.race([printed, editor.exited])) !== true) throw new Error(`The editor ended:\n${editor.output}`);
  [editor.address, editor.origin, editor.code] = /(http:\S+)\/#(\S+)/.exec(editor.output);
  editor.folder = /^Editing (.*?)(, with simulated devices)?$/m.exec(editor.output)[1];
  return editor;
}

/** `page.mishaps` gathers errors in the console, and requests to any other host. */
export async function openPage(browser, address, { timeout = 30_000, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  const page = await context.newPage();
  page.setDefaultTimeout(timeout);
  page.mishaps = [];
  page.on('pageerror', (error) => page.mishaps.push(error.stack));
  page.on('console', (message) => {
    // A refusal is an answer like any other.
    if (message.type() === 'error' && !/status of 4\d\d/.test(message.text())) page.mishaps.push(message.text());
  });
  page.on('request', (made) => new URL(made.url()).origin === new URL(address).origin || page.mishaps.push(made.url()));
  await page.goto(address);
  await page.getByRole('heading', { level: 1 }).waitFor();
  return page;
}

/** One request, with headers that fetch would not send. Resolves to the response as soon as its headers are in. */
export async function send(origin, path, { method = 'GET', headers = {}, body } = {}) {
  const { hostname, port } = new URL(origin);
  const [response] = await once(request({ hostname, port, path, method, headers, agent: false }).end(body), 'response');
  return response.setEncoding('utf8');
}
