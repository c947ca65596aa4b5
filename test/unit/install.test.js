// install.sh under DESTDIR. It never runs as root here, so not even a fault in it can write to /etc or /usr.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { after, test } from 'node:test';
import { copyNode, copyPackage, nodeHasOwnLibraries, openFolder } from '../service/support.js';
import { PROJECT } from '../support/project.js';
import { missingPrograms, skipBecause } from '../support/requirements.js';

const UNPRIVILEGED = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
const LIB = 'usr/local/lib/remaki';
const UNIT = 'etc/systemd/system/remaki.service';

const scratch = openFolder(after);
const PACKAGE = join(scratch, 'a package');
copyPackage(PACKAGE);
const NODE = copyNode(join(scratch, 'node'));

function write(path, content, mode = 0o644) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
}

function stage(t, defaults = {}) {
  const root = join(
    openFolder((hook) => t.after(hook)),
    'staging area',
  );
  const attempt = (words = [], env = {}) =>
    spawnSync('bash', ['-c', 'umask 077; exec "$@"', '-', join(PACKAGE, 'install.sh'), ...words], {
      ...UNPRIVILEGED,
      cwd: '/',
      encoding: 'utf8',
      env: { PATH: '/usr/bin:/bin', NODE, ...defaults, ...env, DESTDIR: root },
    });
  return {
    root,
    attempt,
    install(...args) {
      const { status, stderr } = attempt(...args);
      assert.equal(status, 0, stderr);
      return stderr;
    },
    read: (path) => readFileSync(join(root, path), 'utf8'),
    shell: (script) =>
      execFileSync('sh', ['-ec', `mkdir -p "$0"; cd "$0"; ${script}`, root], {
        ...UNPRIVILEGED,
        cwd: '/',
        encoding: 'utf8',
      }),
  };
}

/** Adds a file to the package for the length of a test. */
function addToPackage(t, path, content = '') {
  write(join(PACKAGE, path), content);
  t.after(() => rmSync(join(PACKAGE, path), { force: true }));
}

test('passes shellcheck', { skip: skipBecause(missingPrograms({ shellcheck: 'shellcheck' })) }, () => {
  const { status, stdout } = spawnSync('shellcheck', [join(PROJECT, 'install.sh')], { encoding: 'utf8' });
  assert.equal(status, 0, stdout);
});

test("the lock file leaves out dbus-next's optional usocket, which needs a compiler", () => {
  assert.ok(
    !readFileSync(join(PROJECT, 'package-lock.json'), 'utf8').includes('usocket'),
    `"npm update" brings usocket back. In package-lock.json, delete its entry and dbus-next's optionalDependencies, then run "npm install".`,
  );
});

test('stages a package that runs, is readable by all, and names no staging path', (t) => {
  addToPackage(t, 'dist/share/man/man1/extra.1', 'manual');
  const { install, read, root, shell } = stage(t, { PREFIX: '/usr' });
  assert.equal(install(), '');
  assert.deepEqual(readdirSync(root), ['usr']);
  for (const kind of ['system', 'user'])
    assert.match(read(`usr/lib/systemd/${kind}/remaki.service`), /^ExecStart=\/usr\/bin\/remaki run$/m);
  assert.match(read('usr/lib/udev/rules.d/61-remaki.rules'), /KERNEL=="uinput"/);
  assert.match(read('usr/lib/modules-load.d/remaki.conf'), /^uinput$/m);
  assert.equal(read('usr/share/man/man1/extra.1'), 'manual');
  assert.equal(
    shell(
      'find . -mindepth 1 ! -perm -o=r -o -perm /go=w; grep -rlF "$0" usr/bin usr/lib/systemd usr/lib/remaki/installed.txt || true',
    ),
    '',
  );

  const { version } = JSON.parse(read('usr/lib/remaki/package.json'));
  assert.ok(shell('sed "s| /usr/lib| usr/lib|g" usr/bin/remaki | sh -s -- --version').includes(version));
  assert.equal(
    shell('find . -name typescript -o -name usocket -o -name dbus-next'),
    './usr/lib/remaki/node_modules/dbus-next\n',
  );
});

test('a second install changes nothing, and an uninstall leaves what was there before', (t) => {
  const { install, read, shell } = stage(t);
  const contents = () => shell('find . -type d | sort; find . -type f -exec cksum {} + | sort');
  shell('mkdir -p usr/local/bin etc/udev; echo other > usr/local/bin/other');
  const before = contents();
  install(['someone']);
  assert.equal(read(`${UNIT}.d/user.conf`), '[Service]\nUser=someone\n');
  const installed = contents();
  assert.equal(install(['someone']), '');
  assert.equal(contents(), installed);
  for (let count = 0; count < 2; count++) install(['--uninstall']);
  assert.equal(contents(), before);
});

test('an upgrade replaces and removes its own files, and keeps edited ones', (t) => {
  const { install, read, root } = stage(t);
  for (const name of ['dropped', 'changed']) addToPackage(t, `dist/share/${name}`, 'old');
  install(['someone']);
  appendFileSync(join(root, UNIT), '# mine\n');
  rmSync(join(PACKAGE, 'dist/share/dropped'));
  write(join(PACKAGE, 'dist/share/changed'), 'new');

  assert.match(install(['other']), /kept \/etc\/systemd\/system\/remaki.service,/);
  assert.equal(read('usr/local/share/changed'), 'new');
  assert.match(read(`${UNIT}.d/user.conf`), /^User=other$/m);
  for (const path of ['usr/local/share/dropped', `${LIB}/dist/share/dropped`])
    assert.ok(!existsSync(join(root, path)), path);
  install(['--uninstall']);
  assert.match(read(UNIT), /# mine\n$/);
});

test("npm's link stays, and the service gets a launcher of its own", (t) => {
  const { install, read, root, shell } = stage(t);
  shell('mkdir -p usr/local/bin');
  symlinkSync('../lib/node_modules/remaki/main.js', join(root, 'usr/local/bin/remaki'));
  install();
  assert.match(read(UNIT), /^ExecStart=\/usr\/local\/bin\/remaki-service run$/m);
  assert.match(read('usr/local/bin/remaki-service'), /main\.js "\$@"/);
  install(['--uninstall']);
  assert.equal(readlinkSync(join(root, 'usr/local/bin/remaki')), '../lib/node_modules/remaki/main.js');
});

test('an upgrade that fails leaves the old copy whole', (t) => {
  const { attempt, install, root } = stage(t);
  install();
  const { ino } = statSync(join(root, LIB));
  const libc = join(PACKAGE, 'dist/src/linux/libc.js');
  const whole = readFileSync(libc);
  t.after(() => writeFileSync(libc, whole));
  writeFileSync(libc, 'import "missing";');
  const { status, stderr } = attempt();
  assert.equal(status, 1);
  assert.match(stderr, /remaki does not load/);
  assert.deepEqual([readdirSync(join(root, 'usr/local/lib')), statSync(join(root, LIB)).ino], [['remaki'], ino]);
});

test("a version manager's shim is followed to its Node", (t) => {
  const { install, read, root } = stage(t);
  write(join(scratch, 'shims/node'), `#!/bin/sh\nexec '${NODE}' "$@"\n`, 0o755);
  install([], { NODE: '', PATH: `${scratch}/shims:/usr/bin:/bin` });
  if (nodeHasOwnLibraries) assert.ok(read('usr/local/bin/remaki').includes(NODE));
  else assert.equal(statSync(join(root, LIB, 'node')).size, statSync(NODE).size);
});

test('a Node that cannot run from a copy is used where it is', (t) => {
  const { attempt, root, shell } = stage(t);
  const node = join(scratch, "it's an env/bin/node");
  write(node, `#!/bin/sh\ncase $2 in *execPath*) echo "$0" ;; *) exec "\${0%/*}/real" "$@" ;; esac\n`, 0o755);
  symlinkSync(NODE, join(node, '../real'));
  assert.match(attempt([], { NODE: node }).stdout, /uses it where it is/);
  assert.ok(!existsSync(join(root, LIB, 'node')));
  assert.match(shell('sed "s| /usr/local| usr/local|g" usr/local/bin/remaki | sh -s -- --version'), /\d+\.\d+\.\d+/);
});

test('bad input is refused before anything is written', (t) => {
  const { attempt, root } = stage(t);
  write(
    join(scratch, 'old-node'),
    `#!/bin/sh\nexec '${NODE}' -p "Object.defineProperty(process.versions, 'node', { value: '20.18.3' }); $2"\n`,
    0o755,
  );
  for (const [words, env, status, message] of [
    [['--frobnicate'], {}, 2, /unknown option --frobnicate/],
    [['a', 'b'], {}, 2, /expected one argument/],
    [['root'], {}, 1, /cannot run as "root"/],
    [['a\nExecStartPre=/bin/true'], {}, 1, /cannot run as/],
    [[], { PREFIX: 'relative' }, 1, /PREFIX must be/],
    [[], { PREFIX: '/with space' }, 1, /PREFIX must be/],
    [[], { NODE: '/no/such/node' }, 1, /is not Node 20.19 or later/],
    [[], { NODE: join(scratch, 'old-node') }, 1, /is not Node 20.19 or later/],
  ]) {
    const result = attempt(words, env);
    assert.match(result.stderr, message);
    assert.equal(result.status, status);
  }
  assert.ok(!existsSync(root));
});

test('a folder that cannot be written is named before anything is written', (t) => {
  for (const [folder, words, preparation] of [
    // As on NixOS.
    ['etc/systemd/system', [], 'mkdir -p etc/systemd; mkdir -m 555 store; ln -s ../../store etc/systemd/system'],
    ['etc/systemd', [], 'mkdir etc; mkdir -m 555 etc/systemd'],
    ['etc/modules-load.d', [], 'mkdir etc; ln -s nowhere etc/modules-load.d'],
    ['etc/udev', [], 'mkdir etc; touch etc/udev'],
    [`${UNIT}.d`, ['someone'], `mkdir -p -m 555 ${UNIT}.d`],
    ['usr/local/share/man', [], 'mkdir -p -m 555 usr/local/share/man'],
  ]) {
    const { attempt, root, shell } = stage(t);
    const before = shell(`${preparation}; find .`);
    const { status, stderr } = attempt(words);
    assert.ok(stderr.startsWith(`install.sh: cannot write to ${root}/${folder}. Nothing was changed.\n`), stderr);
    assert.match(stderr, /NixOS, see "Read-only systems" in .*docs\/install.md\n$/);
    assert.deepEqual([status, shell('find .')], [1, before]);
  }
});

test('an upgrade or an uninstall that could not finish does not begin', (t) => {
  const { attempt, install, shell } = stage(t);
  install();
  const before = shell('chmod 555 etc/udev/rules.d; find . -printf "%i %p\\n"');
  for (const words of [[], ['--uninstall']]) assert.match(attempt(words).stderr, /cannot write to .*rules\.d\./);
  assert.equal(shell('find . -printf "%i %p\\n"; chmod 755 etc/udev/rules.d'), before);
});

test('32-bit ARM needs ARMv7 and glibc 2.34, by the word of stand-ins for node, uname and getconf', (t) => {
  const tools = join(scratch, 'arm');
  const tool = (name, script) => write(join(tools, name), `#!/bin/sh\n${script}\n`, 0o755);
  tool('node', `[ "$2" = process.arch ] && echo arm || exec '${NODE}' "$@"`);
  for (const [processor, libc, refusal] of [
    ['armv6l', 'echo glibc 2.36', /needs an ARMv7 processor or later, and this is armv6l/],
    ['armv7l', 'echo glibc 2.31', /needs glibc 2.34 or later, and this system has glibc 2.31/],
    ['aarch64', 'echo glibc 2.9', /has glibc 2.9/],
    ['armv7l', 'exit 1', /has no glibc/],
    ['armv7l', 'echo glibc 2.34', undefined],
  ]) {
    tool('uname', `echo ${processor}`);
    tool('getconf', libc);
    const { attempt, root } = stage(t, { NODE: join(tools, 'node'), PATH: `${tools}:/usr/bin:/bin` });
    const { status, stderr } = attempt();
    assert.match(stderr, refusal ?? /^$/);
    assert.deepEqual([status, existsSync(root)], refusal ? [1, false] : [0, true]);
  }
});

test('the service tests refuse to run outside the guest, whatever the variables say', () => {
  const { status, stderr } = spawnSync(process.execPath, [join(PROJECT, 'test/service/machine.js')], {
    env: { REMAKI_GUEST: '1' },
    encoding: 'utf8',
  });
  assert.equal(status, 1);
  assert.match(stderr, /Error: This test would install remaki on your machine/);
});
