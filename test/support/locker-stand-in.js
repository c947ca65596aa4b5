// A process that only has a locker's name. The real lockers are in test/desktop.
import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Puts it in `folder`, and returns the way to start it. It ends when its starter does. */
export function installLocker(folder) {
  const path = join(folder, 'swaylock');
  writeFileSync(path, '#!/bin/bash\nread\n', { mode: 0o755 });
  return () => spawn(path, { stdio: ['pipe', 'ignore', 'ignore'] });
}
