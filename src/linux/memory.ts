// Keeps a process that lives for months small.
import { declare } from './libc.js';

const prctl = declare<(option: number, ...values: number[]) => number>(
  'int prctl(int, unsigned long, unsigned long, unsigned long, unsigned long)',
);
const PR_SET_THP_DISABLE = 41;
const PR_GET_THP_DISABLE = 42;
const M_TRIM_THRESHOLD = -1;
const M_TOP_PAD = -2;
const SPARE_HEAP_BYTES = 32 * 1024;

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

function callGlibc(prototype: string, ...values: number[]): void {
  try {
    declare<(...values: number[]) => number>(prototype)(...values);
  } catch {
    // musl has no such call, and no need of it.
  }
}

/** Left alone, glibc raises its limits as it goes, and each of V8's compiler threads keeps a megabyte for good. */
export function limitSpareHeap(): void {
  for (const limit of [M_TRIM_THRESHOLD, M_TOP_PAD]) callGlibc('int mallopt(int, int)', limit, SPARE_HEAP_BYTES);
}

/** Hands freed memory back to the kernel. */
export function trimHeap(): void {
  callGlibc('int malloc_trim(size_t)', 0);
}
