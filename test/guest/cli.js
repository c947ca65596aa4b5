import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { guestUnavailable, runInGuest } from './guest.js';

const USAGE = `Usage: node test/guest/cli.js [OPTION]... 'COMMAND'
  --icount          one CPU whose clock counts instructions and skips idle time
  --timeout SECONDS bound on the run (300)
  --memory MB       (2048)
  --job DIR         share DIR writably as $JOB
  --module NAME     load a kernel module; may be repeated
  --qemu=ARGUMENT   pass an argument to QEMU; may be repeated
  --init PROGRAM    hand PID 1 to PROGRAM after COMMAND`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    icount: { type: 'boolean' },
    timeout: { type: 'string' },
    memory: { type: 'string' },
    job: { type: 'string' },
    module: { type: 'string', multiple: true },
    qemu: { type: 'string', multiple: true },
    init: { type: 'string' },
  },
});
const obstacle = guestUnavailable();
if (positionals.length !== 1 || obstacle) {
  console.error(obstacle ? `The guest ${obstacle}` : USAGE);
  process.exit(2);
}

const { status } = await runInGuest(positionals[0], {
  icount: values.icount,
  timeoutSeconds: values.timeout && Number(values.timeout),
  memoryMb: values.memory && Number(values.memory),
  job: values.job && resolve(values.job),
  modules: values.module,
  qemuArgs: values.qemu,
  init: values.init && [values.init],
  onOutput: (text) => process.stdout.write(text),
});
process.exitCode = status;
