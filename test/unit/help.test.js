// The help, the man page and the completions, in the real man, bash, zsh and fish.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { COMMANDS } from '../../dist/src/cli/command-table.js';
import { commandText } from '../../dist/src/cli/help.js';
import { MAIN, PROJECT } from '../support/project.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';
import { folderWith, remaki } from '../support/run-remaki.js';
import { shellWords } from '../support/shell.js';

const HOSTILE = 'Evil $(touch pwned) `touch pwned` pad';
const home = folderWith({ after }, { 'dotfiles/a': '', 'dot.scenario': '', devices: `USB Keyboard\n${HOSTILE}\n` });
const share = join(home, 'share');
execFileSync(process.execPath, [join(PROJECT, 'dist/src/cli/manual/build.js'), share]);
// The tester's machine may have no devices, so a stand-in lists some. It also notes the words that each completed line gives it.
writeFileSync(
  join(home, 'remaki'),
  '#!/bin/sh\nif [ "$2" = --names ]; then cat devices; else (IFS="|"; printf "%s\\n" "$*" >> called); fi\n',
  { mode: 0o755 },
);
const inHome = {
  cwd: home,
  encoding: 'utf8',
  timeout: 120_000,
  env: { HOME: home, PATH: `${home}:${process.env.PATH}`, TERM: 'vt100', LANG: 'C.UTF-8' },
};
const needs = (packages) => ({ skip: skipBecause(missingPrograms(packages)) });

/** What is typed before Tab, and the words that the command then gets. */
const COMPLETIONS = [
  ['doc', 'doctor'],
  ['--vers', '--version'],
  ['--desktop hy', '--desktop|hyprland'],
  ['status --way', 'status|--waybar'],
  ['layout ne', 'layout|next'],
  ['setup g', 'setup|gnome'],
  ['init --kind ga', 'init|--kind|gamepad'],
  ['init --kind=ga', 'init|--kind=gamepad'],
  ['replay dot.', 'replay|dot.scenario'],
  ['check -c dot', 'check|-c|dotfiles'],
  ['monitor US', 'monitor|USB Keyboard'],
  ['layout 1 --device Ev', `layout|1|--device|${HOSTILE}`],
  ['pause --wat', 'pause|--wat'],
];

function inTerminal(command, options) {
  return spawnSync('script', ['--quiet', '--return', '--command', command, '/dev/null'], { ...inHome, ...options });
}

for (const [shell, setup] of [
  ['bash --norc -i', `. ${share}/bash-completion/completions/remaki`],
  ['zsh -f -i', `fpath=(${share}/zsh/site-functions $fpath); autoload compinit; compinit -u -D`],
]) {
  const [name] = shell.split(' ');
  test(`Tab completes in ${name}`, needs({ [name]: name, script: 'bsdutils' }), () => {
    writeFileSync(join(home, 'called'), '');
    const { stdout } = inTerminal(shell, {
      input: [setup, ...COMPLETIONS.map(([typed]) => `remaki ${typed}\t`), 'remaki init "USB K\t', 'exit', ''].join(
        '\n',
      ),
    });
    const called = readFileSync(join(home, 'called'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => line.replace(/\/$/, ''));
    assert.deepEqual(called, [...COMPLETIONS.map(([, words]) => words), 'init|USB Keyboard'], stdout);
    assert.throws(() => readFileSync(join(home, 'pwned')), { code: 'ENOENT' });
  });
}

test('fish completes', needs({ fish: 'fish' }), () => {
  const asks = COMPLETIONS.map(
    ([typed]) => `echo (complete -C ${shellWords(`remaki ${typed}`)} | string replace -r '/?(\\t.*)?$' '')`,
  );
  const { stdout, stderr } = spawnSync(
    'fish',
    ['--no-config', '-c', [`source ${share}/fish/vendor_completions.d/remaki.fish`, ...asks].join('\n')],
    inHome,
  );
  assert.equal(stderr, '');
  assert.deepEqual(
    stdout.split('\n').slice(0, -1),
    COMPLETIONS.map(([typed, words]) => (typed.startsWith('pause') ? '' : words.split('|').at(-1))),
  );
});

test(
  'man finds the page, groff has no complaint, and each option and example can be pasted from it',
  needs({ man: 'man-db', groff: 'groff-base' }),
  () => {
    assert.equal(
      spawnSync('groff', ['-man', '-ww', '-z', '-Tutf8', join(share, 'man/man1/remaki.1')], inHome).stderr,
      '',
    );
    const { stdout } = spawnSync('man', ['-M', join(share, 'man'), 'remaki'], {
      ...inHome,
      env: { ...inHome.env, MANWIDTH: '200' },
    });
    for (const { options, examples } of Object.values(COMMANDS)) {
      for (const text of [...Object.keys(options).map((option) => `--${option}`), ...examples])
        assert.ok(stdout.includes(text), text);
    }
  },
);

test('each command has help with examples, and a section of the manual with each option', () => {
  const overview = remaki(['--help']).stdout;
  const manual = ['commands', 'chatter', 'editor']
    .map((page) => readFileSync(join(PROJECT, `docs/${page}.md`), 'utf8'))
    .join('\n');
  for (const [name, { options }] of Object.entries(COMMANDS)) {
    assert.match(overview, new RegExp(`^  ${name} `, 'm'));
    assert.match(commandText(name), /\nExamples:\n {2}.*remaki/);
    for (const text of [`remaki ${name}`, ...Object.keys(options).map((option) => `--${option}`)])
      assert.ok(manual.includes(text), `${name}: ${text}`);
  }
  assert.equal(remaki(['init', '--help']).stdout, `${commandText('init')}\n`);
  assert.equal(
    remaki(['--version']).stdout,
    `remaki ${JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8')).version}\n`,
  );
});

test('a terminal gets colour, unless NO_COLOR is set', needs({ script: 'bsdutils' }), () => {
  const isColoured = (env) =>
    inTerminal(shellWords(process.execPath, MAIN, 'status'), {
      env: { ...inHome.env, REMAKI_SOCKET: join(home, 'none'), ...env },
    }).stdout.includes('\x1b[');
  assert.deepEqual([isColoured({}), isColoured({ NO_COLOR: '1' })], [true, false]);
});
