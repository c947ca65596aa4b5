// Preloaded into the daemon with --import. F1 throws in the input thread, F2 hangs it; SIGUSR2 throws in the control thread, SIGURG hangs it.
import { isMainThread } from 'node:worker_threads';
import { Decoder } from '../../dist/src/engine/decode/decoder.js';
import { keyCode } from '../../dist/src/keys/names.js';

function hang() {
  for (;;);
}

function fail() {
  throw new Error('planted fault');
}

if (isMainThread) {
  process.on('SIGUSR2', fail).on('SIGURG', hang);
} else {
  const faults = new Map([
    [keyCode('KEY_F1'), fail],
    [keyCode('KEY_F2'), hang],
  ]);
  const { feed } = Decoder.prototype;
  Decoder.prototype.feed = function (type, code, value) {
    if (type === 1 && this.node.info.name === 'USB Keyboard') faults.get(code)?.();
    feed.call(this, type, code, value);
  };
}
