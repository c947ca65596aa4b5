// Reads remaki's virtual devices as a desktop does: it opens each as it appears.
import { closeInBackground } from '../../dist/src/devices/descriptors.js';
import { EV_KEY, EV_SW, EV_SYN } from '../../dist/src/keys/codes.js';
import { openNode } from '../../dist/src/linux/evdev.js';
import { EventBuffer } from '../../dist/src/linux/events.js';
import { onReadable } from '../../dist/src/linux/poll.js';
import { listNodes, readInfoFromSysfs } from '../../dist/src/linux/sysfs.js';
import { formatEvent } from '../../dist/src/scenario/notation.js';
import { readFileSync, watch } from 'node:fs';
import { basename } from 'node:path';

const buffer = new EventBuffer(1024);
const physOf = (node) => readFileSync(`/sys/class/input/${basename(node)}/device/phys`, 'utf8');

export class Outputs {
  /** By node: `{ node, fd, info, down }`. */
  ports = new Map();
  /** Keys that were down on a device when it vanished. The kernel's own releases at that moment do not count as ours. */
  abandoned = [];
  #events = [];
  #watcher;

  constructor(onPort = () => {}) {
    this.onPort = onPort;
    this.#watcher = watch('/dev/input', (event) => event === 'rename' && this.scan());
  }

  scan() {
    this.drain();
    for (const node of listNodes()) {
      try {
        if (!this.ports.has(node) && physOf(node).startsWith('remaki/')) this.#open(node);
      } catch (error) {
        if (!['ENOENT', 'ENODEV', 'ENXIO'].includes(error.code)) throw error;
      }
    }
  }

  named(name) {
    return [...this.ports.values()].filter(({ info }) => info.name === name);
  }

  drain() {
    for (const port of this.ports.values()) this.#read(port);
  }

  /** `{ port, time, type, code, value }` for all that came out since the last call, in order. */
  take() {
    this.drain();
    return this.#events.splice(0).sort((a, b) => a.time - b.time);
  }

  /** The same, written as in scenarios. */
  words() {
    return this.take()
      .filter(({ type, value }) => type !== EV_SYN && !(type === EV_KEY && value === 2))
      .map(formatEvent)
      .join(' ');
  }

  get keysDown() {
    this.drain();
    return [...[...this.ports.values()].flatMap(({ down }) => [...down]), ...this.abandoned];
  }

  close() {
    this.#watcher.close();
    return Promise.all([...this.ports.values()].map((port) => this.#drop(port)));
  }

  #open(node) {
    const port = { node, info: readInfoFromSysfs(node), fd: openNode(node), down: new Set() };
    port.watch = onReadable(port.fd, () => this.#read(port));
    this.ports.set(node, port);
    this.onPort(port);
  }

  #read(port) {
    let count;
    while ((count = buffer.read(port.fd)) > 0) {
      const isKernels = buffer.type(count - 1) === EV_SYN && buffer.value(count - 1) === 1;
      for (let i = 0; i < count; i++) {
        const event = {
          port,
          time: buffer.time(i),
          type: buffer.type(i),
          code: buffer.code(i),
          value: buffer.value(i),
        };
        if (event.type === EV_KEY && event.value === 1) port.down.add(event.code);
        if (event.type === EV_KEY && event.value === 0 && !isKernels) port.down.delete(event.code);
        if (event.type <= EV_SW) this.#events.push(event);
      }
    }
    if (count < 0) void this.#drop(port);
  }

  #drop(port) {
    if (!this.ports.delete(port.node)) return;
    this.abandoned.push(...port.down);
    port.watch.close();
    return closeInBackground(port.fd);
  }
}
