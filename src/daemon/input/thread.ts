// The entry point of the input thread.
import { workerData } from 'node:worker_threads';
import { exitNow } from '../../linux/libc.js';
import { trimHeap } from '../../linux/memory.js';
import { currentThread, nameThread, raiseThreadPriority, setRealtime } from '../../linux/priority.js';
import type { FromInput, InputThreadData, RehearsalPart } from './messages.js';
import { InputLoop } from './loop.js';
import { rehearse } from './rehearsal.js';

/** How long the control thread has to end the process in its own, tidier way. */
const GRACE_MS = 1200;

const { link, rehearsal } = workerData as { link: InputThreadData; rehearsal: RehearsalPart[] };
nameThread('remaki-input');
const loop = new InputLoop(link.port, link.wakeFd, link.heartbeat);
const [thread, priority] = [currentThread(), raiseThreadPriority()];
link.port.postMessage({ type: 'ready', priority, thread } satisfies FromInput);
// In real time, the rehearsal would starve the compiler that it is there to feed.
if (priority === 'realtime') setRealtime(thread, false);
if (rehearsal.length > 0) rehearse(rehearsal, loop);
trimHeap();
if (priority === 'realtime') setRealtime(thread, true);
loop.run();

// The panic chord must work even when the control thread is stuck.
Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, GRACE_MS);
exitNow(0);
