// npm run soak [-- ROUNDS]
import { join } from 'node:path';
import { runTestsInGuest } from '../guest/suite.js';

const env = { ROUNDS: process.argv[2] ?? '500' };
process.exit(
  await runTestsInGuest([join(import.meta.dirname, 'soak.test.js')], [], {
    icount: true,
    fromMemory: true,
    env,
    onOutput: (text) => process.stdout.write(text),
    timeoutSeconds: 5400,
    longestFileSeconds: 3600,
  }),
);
