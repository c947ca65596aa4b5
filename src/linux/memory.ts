// Keeps a process that lives for months small.
import { declare } from './libc.js';

const prctl = declare<(option: number, ...values: number[]) => number>(
  'int prctl(int, unsigned long, unsigned long, unsigned long, unsigned long)',
);
const PR_SET_THP_DISABLE = 41;
const PR_GET_THP_DISABLE = 42;

let hasRefusedHugePages = false;

function allowHugePages(isAllowed: boolean): void {
  prctl(PR_SET_THP_DISABLE, Number(!isAllowed), 0, 0, 0);
}

/** The kernel would round each thread's stack and heap up to 2 MB, which is a third of the daemon's memory. */
export function refuseHugePages(): void {
  hasRefusedHugePages ||= prctl(PR_GET_THP_DISABLE, 0, 0, 0, 0) === 0;
  if (hasRefusedHugePages) allowHugePages(false);
}

/** A child inherits the refusal, and a game that a key has started should not. */
export function withUsualPages<Child>(start: () => Child): Child {
  if (!hasRefusedHugePages) return start();
  allowHugePages(true);
  try {
    return start();
  } finally {
    allowHugePages(false);
  }
}

/** Hands freed memory back to the kernel. */
export function trimHeap(): void {
  try {
    declare<(keep: number) => number>('int malloc_trim(size_t)')(0);
  } catch {
    // musl has no such call, and no need of it.
  }
}
