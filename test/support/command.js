import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { MAIN } from './project.js';

/** The built command, running while the test goes on. It is stopped at the end of the test `t`. */
export function startRemaki(t, words, env, spawnOptions = {}) {
  const child = spawn(process.execPath, [MAIN, ...words], {
    env: { PATH: process.env.PATH, HOME: '/nonexistent', ...env },
    ...spawnOptions,
  });
  const command = { stdout: '', stderr: '', child, isOver: false };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (command[name] += text));
  command.ended = once(child, 'close').then(([status, signal]) =>
    Object.assign(command, { status: status ?? signal, isOver: true }),
  );
  command.stop = () => (child.kill('SIGINT'), command.ended);
  /** Waits until its output, on either stream, matches. */
  command.says = async (pattern) => {
    for (const deadline = performance.now() + 60_000; !pattern.test(command.stdout + command.stderr); await sleep(10)) {
      if (command.isOver || performance.now() > deadline)
        throw new Error(`remaki ${words[0]} never said ${pattern}:\n${command.stdout}${command.stderr}`);
    }
  };
  t.after(command.stop);
  return command;
}

export const runRemaki = (...parameters) => startRemaki(...parameters).ended;
