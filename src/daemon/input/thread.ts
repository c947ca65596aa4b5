// The entry point of the input thread.
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { exitNow } from '../../linux/libc.js';
import { currentThread, nameThread, raiseThreadPriority, setRealtime } from '../../linux/priority.js';
import type { FromInput, InputThreadData, RehearsalPart } from './messages.js';
import { InputLoop } from './loop.js';
import { rehearse } from './rehearsal.js';

/** How long the control thread has to end the process in its own, tidier way. */
const GRACE_MS = 1200;

/** Serves the real devices until the plan has come. */
function awaitRehearsal(loop: InputLoop): RehearsalPart[] {
  for (;;) {
    const mail = receiveMessageOnPort(parentPort as MessagePort);
    if (mail !== undefined) return mail.message as RehearsalPart[];
    if (!loop.serveWithin(-1)) return [];
  }
}

const link = workerData as InputThreadData;
nameThread('remaki-input');
const loop = new InputLoop(link.port, link.wakeFd, link.heartbeat);
const [thread, priority] = [currentThread(), raiseThreadPriority()];
link.port.postMessage({ type: 'ready', priority, thread } satisfies FromInput);
const rehearsal = awaitRehearsal(loop);
if (rehearsal.length > 0)
  rehearse(rehearsal, loop, (isUrgent) => priority === 'realtime' && setRealtime(thread, isUrgent));
link.port.postMessage({ type: 'rehearsed' } satisfies FromInput);
loop.run();

// The panic chord must work even when the control thread is stuck.
Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, GRACE_MS);
exitNow(0);
