import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { debianRoot, debianRootUnavailable, inRoot } from '../guest/debian-root.js';
import { guestUnavailable, runInGuest } from '../guest/guest.js';
import { PROJECT, runtimePaths } from '../support/project.js';
import { missingPrograms } from '../support/requirements.js';
import { shellWords } from '../support/shell.js';
import { ROWS } from './cases.js';
import { writeConfig } from './configs.js';
import { scriptOf } from './kinds.js';

// Everything runs from memory: while the guest waits for a host file, the instruction clock jumps to the next timer.
const WORK = '/run/bench';

export function benchUnavailable() {
  return (
    guestUnavailable() ??
    debianRootUnavailable() ??
    missingPrograms({ cc: 'gcc libc6-dev', interception: 'interception-tools' })
  );
}

function compile(output, sources) {
  execFileSync('cc', ['-O2', '-Wall', '-static', '-o', output, ...sources], {
    cwd: import.meta.dirname,
    stdio: 'inherit',
  });
}

/** A start looks for many files that are not there, and the host is asked each time. So it gets a root of its own in memory. */
function inOwnRoot(name, fill) {
  const root = `/var/bench-${name}`;
  return {
    setUp: `[ -d ${root} ] || { mkdir ${root}; mount -t tmpfs root ${root}; (cd ${root}; ${fill}
      for folder in dev proc sys run; do mkdir $folder; mount --rbind /$folder $folder; done); }`,
    enter: ['chroot', root],
  };
}

/**
 * For each subject: `prepare` runs once in the guest, and `start(config)` is the command that the probe gets.
 * `alone(config)` is for a row in which the time since the launch counts. Idle memory is measured among a whole system's files.
 */
const SUBJECTS = {
  kernel: () => ({ prepare: '', start: () => '' }),
  interception: () => ({
    prepare: 'preload "$(command -v interception)" "$(command -v uinput)"',
    start: () => `interception -g "$SOURCE_NODE" | ${WORK}/filter | uinput -d "$SOURCE_NODE"`,
  }),
  keyd: () => {
    const root = debianRoot(['keyd']);
    const folder = shellWords(join(root, 'etc/keyd'));
    return {
      prepare: `cat ${shellWords(root)}/usr/{bin/{keyd.rvaiya,sh},lib/*/{libc.so.6,ld-linux*}} > /dev/null; mkdir -p ${folder}`,
      start: (config) => `cp ${config}/default.conf ${folder} && exec ${shellWords(...inRoot(root, ['keyd.rvaiya']))}`,
      alone: (config) => ({
        ...inOwnRoot(
          'keyd',
          `mkdir -p bin etc/keyd lib lib64 var; ln -s /run var/run; cp ${config}/default.conf etc/keyd
          from=${shellWords(root)}; cp $from/etc/group etc; cp $from/usr/bin/{keyd.rvaiya,sh} bin
          cp $from/usr/lib/*/libc.so.6 lib; cp $from/usr/lib/*/ld-linux* lib64`,
        ),
        command: 'exec /bin/keyd.rvaiya',
      }),
    };
  },
  remaki: ({ nodeFlags }) => ({
    prepare: `preload ${shellWords(process.execPath)} /bin/sh
      mkdir ${WORK}/remaki; tar -xf "$JOB/remaki.tar" -C ${WORK}/remaki`,
    start: (config) =>
      `exec ${shellWords(process.execPath, ...nodeFlags, `${WORK}/remaki/dist/src/cli/main.js`, 'run', '--config', config)}`,
    alone: () => inOwnRoot('remaki', `cp -L --parents /etc/passwd $(needs ${shellWords(process.execPath)} /bin/sh) .`),
  }),
};

function summarize({ samples, ...rest }) {
  if (samples.length === 0) return rest;
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.ceil(share * sorted.length) - 1];
  return {
    median: at(0.5),
    p99: at(0.99),
    max: at(1),
    over250: samples.filter((sample) => sample > 250).length,
    lastOver250: samples.findLastIndex((sample) => sample > 250),
    first: samples[0],
    ...rest,
  };
}

/** A row counts only if the load that it claims was really there. */
function readResult(job, name) {
  const read = (suffix) => (existsSync(join(job, name + suffix)) ? readFileSync(join(job, name + suffix), 'utf8') : '');
  const lines = (read('.json').trim() || '{"error":"the probe did not finish"}')
    .split('\n')
    .map((line) => JSON.parse(line));
  const { commandsSent, commandsRun, inSecondApp, hostAnswers, ...result } = lines.at(-1);
  const { subject, load, desktop } = ROWS[name];
  // keyd now and then loses one, which only lightens its load.
  const mayLose = subject === 'keyd' ? commandsSent / 100 : 0;
  if (Math.abs(commandsRun - commandsSent) > mayLose) result.error = `${commandsRun} of ${commandsSent} commands ran`;
  if (load === 'busy' && desktop && inSecondApp === 0) result.error = 'the bindings did not follow the focus';
  if (hostAnswers > 0) result.error = `the start waited for the host's files ${hostAnswers} times`;
  if (result.error) return { error: `${result.error}\n${read('.log').slice(-2000)}` };
  if (load === 'script') return Object.fromEntries(lines.map(({ kind, ...figures }) => [kind, summarize(figures)]));
  return result.samples ? summarize(result) : result;
}

/** Measures the named rows in one boot with the instruction clock. Times are in µs. `job` keeps each row's samples and log. */
export async function measureInGuest(names, job, options) {
  compile(join(job, 'probe'), [
    'probe/main.c',
    'probe/devices.c',
    'probe/desktop.c',
    'probe/script.c',
    'probe/usage.c',
  ]);
  compile(join(job, 'filter'), ['interception-filter.c']);
  execFileSync('tar', ['-cf', join(job, 'remaki.tar'), '-C', PROJECT, ...runtimePaths()]);
  for (const name of names) writeConfig(join(job, 'configs', name), ROWS[name].config ?? {});

  const subjects = new Map(
    [...new Set(names.map((name) => ROWS[name].subject))].map((name) => [name, SUBJECTS[name](options)]),
  );
  const steps = names.map((name) => {
    const { subject, load, device = 'keyboard', desktop, kinds = {} } = ROWS[name];
    const config = `${WORK}/configs/${name}`;
    const { start, alone } = subjects.get(subject);
    const {
      setUp = ':',
      enter = [],
      command = start(config),
    } = load === 'start' || (subject === 'remaki' && load !== 'idle') ? alone(config) : {};
    const probe = shellWords(
      ...enter,
      `${WORK}/probe`,
      load,
      device,
      desktop ? 'niri' : 'none',
      command,
      scriptOf(kinds),
    );
    return `echo "Measuring ${name}"; ${setUp}; ${probe} > ${name}.json 2> ${name}.log; cp ${name}.json ${name}.log "$JOB"`;
  });
  const script = `
    needs() { printf '%s\\n' "$@" $(ldd "$@" | grep -o '/[^ ]* (' | tr -d '(') | sort -u; }
    preload() { cat $(needs "$@") > /dev/null; }
    mkdir -p ${WORK} "$XDG_RUNTIME_DIR"; cd ${WORK}; cp -r "$JOB"/{probe,filter,configs} .
    # Node needs random numbers, which a kernel that has just booted must first gather.
    head -c 1 /dev/random > /dev/null
    ${[...subjects.values()].map((subject) => subject.prepare).join('\n')}
    ${steps.join('\n')}`;
  await runInGuest(script, {
    icount: true,
    job,
    timeoutSeconds: 120 + 180 * names.length,
    env: { XDG_RUNTIME_DIR: '/run/user/0' },
    onOutput: (text) => process.stderr.write(text),
  });
  return Object.fromEntries(names.map((name) => [name, readResult(job, name)]));
}
