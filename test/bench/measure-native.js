import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { remakiConfig, writeConfig } from './configs.js';

const ROUNDS = 15;
/** Variables such as NODE_EXTRA_CA_CERTS slow every start, and would flatter the ratio. */
const ENVIRONMENT = { PATH: process.env.PATH, HOME: process.env.HOME };

/** Milliseconds for `remaki check` and for an empty Node. The runs are interleaved and the fastest counts, since noise only adds. */
export function measureCheck(main, scratch) {
  const commands = { emptyNode: ['--eval', ''] };
  for (const files of [20, 110, 200]) {
    const folder = join(scratch, `check-${files}`);
    writeConfig(folder, remakiConfig({ bindings: 30, apps: files - 1 }));
    commands[`files${files}`] = [main, 'check', '--config', folder];
  }
  const fastest = {};
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, words] of Object.entries(commands)) {
      const start = performance.now();
      const run = spawnSync(process.execPath, words, { encoding: 'utf8', env: ENVIRONMENT });
      fastest[name] = Math.min(fastest[name] ?? Infinity, performance.now() - start);
      if (run.status !== 0) return { error: `exit status ${run.status}\n${run.stdout}${run.stderr}` };
    }
  }
  return fastest;
}
