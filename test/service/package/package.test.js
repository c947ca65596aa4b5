// The package as users get it: from `npm pack` and from a git URL, installed outside the checkout with no compiler.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { after, before, describe, test } from 'node:test';
import { promisify } from 'node:util';
import { guestUnavailable, runInGuest } from '../../guest/guest.js';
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
const programOf = (source) => join(scratch, source, 'bin/remaki');
const packageOf = (source) => join(scratch, source, 'lib/node_modules/remaki');

// What an enclosing "npm test" says about this project must not steer the installs.
const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_(local_|global_)?prefix)|NODE_TEST|GIT_)/.test(name));
const env = { ...Object.fromEntries(inherited), PATH: tools };
const run = async (program, words, cwd = scratch) => (await promisify(execFile)(program, words, { cwd, env, timeout: 600_000 })).stdout;

const installFrom = (source, specifier) =>
  run('npm', ['install', '--global', '--prefix', join(scratch, source), '--prefer-offline', '--no-audit', '--no-fund', specifier]);

async function installTarball() {
  const [{ filename }] = JSON.parse(await run('npm', ['pack', '--json', '--ignore-scripts', '--pack-destination', scratch], PROJECT));
  await installFrom('tarball', join(scratch, filename));
}

/** From a repository of the working tree, so that uncommitted changes are tested too. */
async function installFromGit() {
  const repository = join(scratch, 'repository');
  cpSync(PROJECT, repository, { recursive: true, filter: (path) => !['.git', 'node_modules', 'dist'].includes(relative(PROJECT, path)) });
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const words of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Snapshot']]) await run('git', words, repository);
  await installFrom('git', `git+file://${repository}`);
}

const filesUnder = (root, folder) => readdirSync(join(root, folder), { recursive: true })
  .map((path) => join(folder, path)).filter((path) => statSync(join(root, path)).isFile());

describe('the installed package', { skip: skipBecause(missingPrograms({ git: 'git' })) }, () => {
  before(async () => {
    mkdirSync(tools);
    symlinkSync(process.execPath, join(tools, 'node'));
    for (const name of TOOLS) symlinkSync(findProgram(name), join(tools, name));
    await Promise.all([installTarball(), installFromGit()]);
  });

  for (const source of SOURCES) {
    test(`from ${source}: holds the KWin script, the GNOME extension, the units and the examples`, () => {
      const wanted = ['install.sh', ...['integrations', 'systemd', 'configs', 'docs'].flatMap((folder) => filesUnder(PROJECT, folder))];
      for (const kind of [/kwin.*\.js$/, /extension\.js$/, /metadata\.json$/, /^systemd\/user\//, /^configs\/.*\.toml$/]) {
        assert.ok(wanted.some((path) => kind.test(path)), `the checkout has no ${kind}`);
      }
      for (const path of wanted) assert.ok(readFileSync(join(packageOf(source), path)).equals(readFileSync(join(PROJECT, path))), path);
      assert.ok(statSync(join(packageOf(source), 'install.sh')).mode & 0o100);
      assert.ok(!existsSync(join(packageOf(source), 'test')));
    });

    test(`from ${source}: the demo is that of the checkout`, async () => {
      const [installed, original] = await Promise.all([programOf(source), join(PROJECT, 'dist/src/cli/main.js')].map((path) => run(path, ['demo'])));
      assert.match(installed, /cursor/i);
      assert.equal(installed, original);
    });
  }

  test('from both: remaps on the real kernel', { skip: skipBecause(guestUnavailable()) }, async () => {
    const command = `PATH=${shellWords(tools)} ${shellWords('node', join(import.meta.dirname, 'remap.js'), ...SOURCES.map(programOf))}`;
    const { status, output } = await runInGuest(command);
    assert.equal(status, 0, output);
    for (const source of SOURCES) assert.ok(output.includes(`${programOf(source)} sent ${KEY_B}\n`), output);
  });
});
