// The package as users get it: from `npm pack` and from a git URL, installed outside the checkout with no compiler.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, join, relative } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { promisify } from 'node:util';
import { guestUnavailable, runInGuest, STEADY_CLOCK } from '../../guest/guest.js';
import { browserUnavailable, launchBrowser, openPage, startEditor } from '../../support/editor.js';
import { PROJECT } from '../../support/project.js';
import { findProgram, missingPrograms, skipBecause } from '../../support/requirements.js';
import { shellWords } from '../../support/shell.js';
import { openFolder } from '../support.js';

const KEY_B = 48;
const SOURCES = ['tarball', 'git'];
/** All that is on PATH: no compiler, make or python. */
const TOOLS = ['npm', 'git', 'sh', 'bash', 'env', 'chmod', 'dirname', 'basename', 'uname', 'sed', 'rm', 'mkdir', 'cp'];

const scratch = openFolder(after);
const tools = join(scratch, 'tools');
const repository = join(scratch, 'repository');
const GIT_URL = `git+file://${repository}`;
/** The tarball is installed globally, and the git URL into a project. */
const homeOf = (source) => join(scratch, source, source === 'tarball' ? 'lib' : '');
const programOf = (source) => join(scratch, source, source === 'tarball' ? 'bin' : 'node_modules/.bin', 'remaki');
const packageOf = (source) => join(homeOf(source), 'node_modules/remaki');

// What an enclosing "npm test" says about this project must not steer the installs.
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(npm_(package|lifecycle|config_(local_|global_)?prefix)|NODE_TEST|GIT_)/.test(name),
);
const env = { ...Object.fromEntries(inherited), PATH: tools };
const run = async (program, words, cwd = scratch) =>
  (await promisify(execFile)(program, words, { cwd, env, timeout: 600_000 })).stdout;

const INSTALL = ['install', '--prefer-offline', '--no-audit', '--no-fund'];
const installGlobally = (prefix, specifier) =>
  run('npm', [...INSTALL, '--global', '--prefix', join(scratch, prefix), specifier]);

async function installTarball() {
  const [{ filename }] = JSON.parse(
    await run('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', scratch], PROJECT),
  );
  await installGlobally('tarball', join(scratch, filename));
}

/** From a repository of the working tree, so that uncommitted changes are tested too. */
async function installFromGit() {
  cpSync(PROJECT, repository, {
    recursive: true,
    filter: (path) => !['.git', 'node_modules', 'dist'].includes(relative(PROJECT, path)),
  });
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const words of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']])
    await run('git', words, repository);
  mkdirSync(homeOf('git'));
  writeFileSync(join(homeOf('git'), 'package.json'), '{}');
  await run('npm', [...INSTALL, GIT_URL], homeOf('git'));
}

const filesUnder = (root, folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .map((path) => join(folder, path))
    .filter((path) => statSync(join(root, path)).isFile());

describe('the installed package', { skip: skipBecause(missingPrograms({ git: 'git' })) }, () => {
  before(async () => {
    mkdirSync(tools);
    symlinkSync(process.execPath, join(tools, 'node'));
    for (const name of TOOLS) symlinkSync(findProgram(name), join(tools, name));
    await Promise.all([installTarball(), installFromGit()]);
  });

  for (const source of SOURCES) {
    test(`from ${source}: holds the KWin script, the GNOME extension, the units and the examples`, () => {
      const wanted = [
        'install.sh',
        'CONTRIBUTING.md',
        ...['integrations', 'systemd', 'configs', 'docs'].flatMap((folder) => filesUnder(PROJECT, folder)),
      ];
      for (const kind of [
        /kwin.*\.js$/,
        /extension\.js$/,
        /metadata\.json$/,
        /^systemd\/user\//,
        /^configs\/.*\.toml$/,
      ]) {
        assert.ok(
          wanted.some((path) => kind.test(path)),
          `the checkout has no ${kind}`,
        );
      }
      for (const path of wanted)
        assert.ok(readFileSync(join(packageOf(source), path)).equals(readFileSync(join(PROJECT, path))), path);
      assert.ok(statSync(join(packageOf(source), 'install.sh')).mode & 0o100);
      assert.ok(!existsSync(join(packageOf(source), 'test')));
    });

    test(`from ${source}: has dbus-next, without usocket and its compiler driver`, () => {
      const names = readdirSync(homeOf(source), { recursive: true }).map((path) => basename(path));
      assert.deepEqual(
        ['dbus-next', 'usocket', 'node-gyp'].filter((name) => names.includes(name)),
        ['dbus-next'],
      );
    });

    test(`from ${source}: holds the man page, the completions, the schema and the menu entry`, () => {
      const shared = filesUnder(packageOf(source), 'dist/share').map((path) => basename(path));
      assert.deepEqual(shared.sort(), [
        '_remaki',
        'config.schema.json',
        'remaki',
        'remaki.1',
        'remaki.desktop',
        'remaki.fish',
        'remaki.svg',
      ]);
    });

    test(`from ${source}: imports as a library, with its types`, async () => {
      const printNames = ['--input-type=module', '--eval', "console.log(Object.keys(await import('remaki')).join())"];
      const [installed, original] = await Promise.all(
        [homeOf(source), PROJECT].map((folder) => run('node', printNames, folder)),
      );
      assert.match(installed, /createEngine/);
      assert.equal(installed, original);
      const { types } = JSON.parse(readFileSync(join(packageOf(source), 'package.json'), 'utf8'));
      assert.match(readFileSync(join(packageOf(source), types), 'utf8'), /function createEngine/);
    });

    test(`from ${source}: the demo is that of the checkout`, async () => {
      const [installed, original] = await Promise.all(
        [programOf(source), join(PROJECT, 'dist/src/cli/main.js')].map((path) => run(path, ['demo'])),
      );
      assert.match(installed, /cursor/i);
      assert.equal(installed.replaceAll(join(packageOf(source), '/'), join(PROJECT, '/')), original);
    });

    test(`from ${source}: the editor opens`, { skip: skipBecause(browserUnavailable()) }, async (t) => {
      const editor = await startEditor(['--demo', '--no-open'], {}, programOf(source));
      t.after(editor.stop);
      const browser = await launchBrowser();
      t.after(() => browser.close());
      const page = await openPage(browser, editor.address);
      await page.getByText('USB Optical Mouse').first().waitFor();
      assert.deepEqual(page.mishaps, []);
    });
  }

  test('a global install from git, which npm would leave as a dead link, fails with the cure', async () => {
    await assert.rejects(installGlobally('refused', GIT_URL), /npm install -g "\$\(npm pack -s GIT_URL\)"/);
    assert.equal(lstatSync(join(scratch, 'refused/lib/node_modules/remaki'), { throwIfNoEntry: false }), undefined);
  });

  test('from both: remaps on the real kernel', { skip: skipBecause(guestUnavailable()) }, async () => {
    const command = `PATH=${shellWords(tools)} ${shellWords('node', join(import.meta.dirname, 'remap.js'), ...SOURCES.map(programOf))}`;
    const { status, output } = await runInGuest(command, { ...STEADY_CLOCK, timeoutSeconds: 600 });
    assert.equal(status, 0, output);
    for (const source of SOURCES) assert.ok(output.includes(`${programOf(source)} sent ${KEY_B}\n`), output);
  });
});
