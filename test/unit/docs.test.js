import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { ACTION_FORMS } from '../../dist/src/config/language/action-forms.js';
import { formatDiagnostic } from '../../dist/src/config/syntax/diagnostics.js';
import { ConfigLoader } from '../../dist/src/config/loader.js';
import { SETTINGS } from '../../dist/src/config/language/settings.js';
import { controlNames, shortNames } from '../../dist/src/keys/names.js';
import { parseScenarios } from '../../dist/src/scenario/parse.js';
import { play } from '../../dist/src/scenario/play.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';
import { generatedFiles } from '../manual/generated.js';
import { PROJECT } from '../support/project.js';
import { skipBecause } from '../support/requirements.js';
import { xkbUnavailable } from '../support/xkb-desktop.js';

const read = (page) => readFileSync(join(PROJECT, page), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(join(PROJECT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const blocks = (language) =>
  PAGES.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'))].map(([, text]) => ({ page, text })),
  );
const entryOf = ({ page, text }) => ({
  name: /^# (?:\S*\/)?(.*\.toml)$/m.exec(text)?.[1] ?? 'Device.toml',
  path: page,
  content: Buffer.from(text),
});
const GUIDE = 'docs/guide.md';
/** The guide's files build on each other. */
const guideFolder = () =>
  blocks('toml')
    .filter(({ page }) => page === GUIDE)
    .map(entryOf);

test('every config in the docs passes check with no warning', { skip: skipBecause(xkbUnavailable) }, () => {
  assert.ok(blocks('toml').length > 20);
  for (const block of blocks('toml')) {
    const { diagnostics } = new ConfigLoader().load(block.page === GUIDE ? guideFolder() : [entryOf(block)]);
    assert.equal(diagnostics.map(formatDiagnostic).join('\n'), '');
  }
});

test('every scenario in the docs plays as it says', async () => {
  assert.ok(blocks('scenario').length > 0);
  for (const { page, text } of blocks('scenario')) {
    const {
      scenarios: [scenario],
      diagnostics,
    } = parseScenarios(text, page);
    const folder = page === GUIDE ? guideFolder() : undefined;
    assert.deepEqual([...diagnostics, ...(await play(scenario, new Simulation(), { path: page, folder }))], []);
  }
});

test('the files of the guide, together, do what it says', async () => {
  const path = join(PROJECT, 'test/manual/guide.scenario');
  const folder = guideFolder();
  const { scenarios, diagnostics } = parseScenarios(readFileSync(path, 'utf8'), path);
  assert.deepEqual([...diagnostics, ...(await play(scenarios[0], new Simulation(), { path, folder }))], []);
});

test('the list of keys and the drawn pictures are current', () => {
  for (const [path, text] of generatedFiles()) assert.ok(read(path) === text, `${path} is old. Run "npm run docs".`);
});

test('the list of keys has every name, and the drawing of a pad every place but the paddles', () => {
  const [keys, pad] = [read('docs/keys.md'), read('docs/pictures/pad.svg')];
  assert.deepEqual(
    shortNames(controlNames()).filter((name) => !keys.includes(`\`${name}\``)),
    [],
  );
  assert.deepEqual(
    controlNames().filter((name) => /^PAD_(?!PADDLE)/.test(name) && !pad.includes(`>${name}<`)),
    [],
  );
});

test('the reference names every setting and every field of every action', () => {
  const [config, actions] = [read('docs/config.md'), read('docs/actions.md')];
  assert.deepEqual(
    Object.keys(SETTINGS).filter((name) => !config.includes(`\`${name.replace(/^.STICK_/, 'xSTICK_')}\``)),
    [],
  );
  const fields = Object.values(ACTION_FORMS).flatMap((form) => Object.keys(form.fields));
  assert.deepEqual(
    fields.filter((field) => !new RegExp(`\`${field}\`|\\b${field} =`).test(config + actions)),
    [],
  );
});

test('links lead to pages and headings that exist, and the README lists every page', () => {
  const anchors = (page) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  for (const page of PAGES) {
    for (const [link, file, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file === '' ? page : join(dirname(page), file);
      assert.ok(
        existsSync(join(PROJECT, target)) && (anchor === '' || anchors(target).includes(anchor)),
        `${page}: ${link}`,
      );
    }
  }
  assert.deepEqual(
    PAGES.slice(1).filter((page) => !read('README.md').includes(`(${page})`)),
    [],
  );
});
