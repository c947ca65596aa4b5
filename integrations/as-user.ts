import { checked, declare } from '../src/linux/libc.js';
import type { SessionUser } from '../src/session/user.js';

const SETRESUID: Record<string, number> = { x64: 117, arm64: 147, riscv64: 147, loong64: 147, ia32: 208, arm: 208, ppc64: 164 };
const UNCHANGED = -1;

const syscall = declare<(number: number, real: number, effective: number, saved: number) => number>('long syscall(long, long, long, long)');

/** The bare system call changes this thread alone. The C library's would interrupt the input thread and take its rights too. */
function setEffectiveUser(uid: number): void {
  if (process.arch in SETRESUID) checked(syscall(SETRESUID[process.arch], UNCHANGED, uid, UNCHANGED), `become user ${uid}`);
  else process.seteuid?.(uid);
}

/** Under sudo, does synchronous work with the user's identity: the session bus and X server admit them, and not root. */
export function asUser<Result>(user: SessionUser, work: () => Result): Result {
  if (!user.viaSudo || process.geteuid?.() !== 0) return work();
  setEffectiveUser(user.uid);
  try {
    return work();
  } finally {
    setEffectiveUser(0);
  }
}
