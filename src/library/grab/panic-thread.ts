// Watches for the panic chord apart from the program, which may be stuck in a loop or a debugger while it holds the only keyboard.
// It asks the kernel for the state of the keys, since no events reach it from a keyboard that anyone has grabbed.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { releaseKeys } from '../../devices/descriptors.js';
import { NodeList, NodeWatch, type InputNode } from '../../devices/nodes.js';
import { isGone, openWith } from '../../devices/opening.js';
import * as C from '../../keys/codes.js';
import { describeDevice } from '../../keys/device.js';
import { readOnlyKeys, readState, setGrab } from '../../linux/evdev.js';
import { closeFd } from '../../linux/libc.js';
import { BREAKING, BROKEN, LIVE, type Guarded } from './panic-protocol.js';

/** Handed over, which spares this thread from loading the engine. */
const PANIC_CHORD = workerData as number[];
const POLL_MS = 50;
const NO_AXES = describeDevice({ name: '' });

const port = parentPort as MessagePort;
const nodeList = new NodeList();
const keyboards = new Map<InputNode, number>();
let guarded: Guarded[] = [];
let stop: (() => void) | undefined;

function scan(): void {
  const wanted =
    guarded.length === 0
      ? []
      : nodeList.current().filter(({ info }) => PANIC_CHORD.every((code) => info.keys.includes(code)));
  for (const [node, fd] of keyboards) if (!wanted.includes(node) && keyboards.delete(node)) closeFd(fd);
  for (const node of wanted.filter((candidate) => !keyboards.has(candidate))) {
    try {
      openWith(node, (fd) => {
        readOnlyKeys(fd, []);
        return keyboards.set(node, fd);
      });
    } catch {
      // Not ours to read. A change of its permissions brings another scan.
    }
  }
}

function keysDown(fd: number): number[] {
  try {
    return readState(fd, NO_AXES).keys;
  } catch (error) {
    if (isGone(error)) return [];
    throw error;
  }
}

function breakGrab({ fd, outputFds, cell }: Guarded): boolean {
  if (Atomics.compareExchange(cell, 0, LIVE, BREAKING) !== LIVE) return false;
  try {
    for (const outputFd of outputFds) releaseKeys(outputFd, C.codesBetween(1, C.KEY_MAX));
    return setGrab(fd, false);
  } finally {
    Atomics.store(cell, 0, BROKEN);
    Atomics.notify(cell, 0);
  }
}

function check(): void {
  const down = [...keyboards.values()].flatMap(keysDown);
  if (!PANIC_CHORD.every((code) => down.includes(code))) return;
  if (guarded.filter(breakGrab).length > 0) port.postMessage('panic');
  update([]);
}

function update(grabs: Guarded[]): void {
  guarded = grabs;
  stop?.();
  stop = undefined;
  if (grabs.length > 0) {
    const watch = new NodeWatch(scan);
    const timer = setInterval(check, POLL_MS);
    stop = () => {
      watch.stop();
      clearInterval(timer);
    };
  }
  scan();
}

port.on('message', update);
port.postMessage('ready');
