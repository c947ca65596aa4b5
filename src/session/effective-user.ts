import { checked, declare } from '../linux/libc.js';
import type { SessionUser } from './user.js';

/** The numbers of setresuid and setresgid. */
const CALLS: Record<string, [number, number] | undefined> = {
  x64: [117, 119],
  arm64: [147, 149],
  riscv64: [147, 149],
  loong64: [147, 149],
  ia32: [208, 210],
  arm: [208, 210],
  ppc64: [164, 169],
};
const UNCHANGED = -1;

const syscall = declare<(number: number, real: number, effective: number, saved: number) => number>(
  'long syscall(long, long, long, long)',
);

// The bare system calls change this thread alone. The C library's would interrupt the input thread and take its rights too.
const [setUser, setGroup] = CALLS[process.arch]?.map(
  (call) => (id: number) => checked(syscall(call, UNCHANGED, id, UNCHANGED), 'act as the user'),
) ?? [(id: number) => process.seteuid?.(id), (id: number) => process.setegid?.(id)];

/** Under sudo, does synchronous work with the user's identity: the session bus and X server admit them, and not root. */
export function asUser<Result>(user: SessionUser, work: () => Result): Result {
  if (!user.viaSudo || process.geteuid?.() !== 0) return work();
  const ownGroup = process.getegid?.() ?? 0;
  try {
    setGroup(user.gid);
    setUser(user.uid);
    return work();
  } finally {
    setUser(0);
    setGroup(ownGroup);
  }
}
