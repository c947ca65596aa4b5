// What the main thread and the panic thread share.

/** A grab's descriptors, and the cell by which the two threads agree on who may still use them. */
export interface Guarded {
  fd: number;
  outputFds: number[];
  cell: Int32Array;
}

export const LIVE = 0;
/** The panic thread is using the descriptors, so they must not be closed yet. */
export const BREAKING = 1;
export const BROKEN = 2;
export const DISMISSED = 3;
