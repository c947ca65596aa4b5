// Each case names the rows that it needs and judges their results. Rows that several cases share are measured once.
import {
  KEYD_ALL_KINDS,
  REMAKI_ALL_KINDS,
  KEYD_HOME_ROW,
  KEYD_KEYS,
  KEYD_MOUSE,
  REMAKI_HOME_ROW,
  REMAKI_MOUSE,
  REMAKI_PAD,
  remakiConfig,
} from './configs.js';
import { KINDS, PAD_KINDS } from './kinds.js';

export const ROWS = {
  kernel: { subject: 'kernel', load: 'keys' },
  interception: { subject: 'interception', load: 'keys' },
  keyd: { subject: 'keyd', load: 'keys', config: KEYD_KEYS },
  'keyd-busy': { subject: 'keyd', load: 'busy', config: KEYD_KEYS },
  'keyd-home-row': { subject: 'keyd', load: 'keys', config: KEYD_HOME_ROW },
  'keyd-kinds': { subject: 'keyd', load: 'script', kinds: KINDS, config: KEYD_ALL_KINDS },
  'keyd-start': { subject: 'keyd', load: 'start', config: KEYD_KEYS },
  'keyd-mouse': { subject: 'keyd', load: 'mouse', device: 'mouse', config: KEYD_MOUSE },
  'keyd-idle': { subject: 'keyd', load: 'idle', config: KEYD_KEYS },
  remaki: { subject: 'remaki', load: 'keys', config: remakiConfig() },
  'remaki-late': { subject: 'remaki', load: 'late', config: remakiConfig() },
  'remaki-busy': { subject: 'remaki', load: 'busy', config: remakiConfig({ apps: 2 }), desktop: true },
  'remaki-1000-bindings': { subject: 'remaki', load: 'keys', config: remakiConfig({ bindings: 1000 }) },
  'remaki-1-app': { subject: 'remaki', load: 'keys', config: remakiConfig({ apps: 1 }), desktop: true },
  'remaki-200-apps': { subject: 'remaki', load: 'keys', config: remakiConfig({ apps: 200 }), desktop: true },
  'remaki-home-row': { subject: 'remaki', load: 'keys', config: REMAKI_HOME_ROW },
  'remaki-focus': { subject: 'remaki', load: 'focus', config: remakiConfig({ apps: 2 }), desktop: true },
  'remaki-kinds': { subject: 'remaki', load: 'script', kinds: KINDS, config: REMAKI_ALL_KINDS },
  'remaki-pad': { subject: 'remaki', load: 'script', device: 'pad', kinds: PAD_KINDS, config: REMAKI_PAD },
  'remaki-start': { subject: 'remaki', load: 'start', config: remakiConfig() },
  'remaki-mouse': { subject: 'remaki', load: 'mouse', device: 'mouse', config: REMAKI_MOUSE },
  'remaki-idle': { subject: 'remaki', load: 'idle', config: remakiConfig({ apps: 2 }), desktop: true },
};

/** A figure that could not be measured is undefined or NaN, and misses. */
const atMost = (what, value, limit) => ({ what, value, limit, met: value <= limit });

const SLOWEST = 250;

const besideKeyd = (ours, keyd) => [
  atMost("median, times keyd's", ours.median / keyd.median, 0.95),
  atMost("99th percentile, times keyd's", ours.p99 / keyd.p99, 1.25),
  atMost('slowest sample from the first keystroke on, µs', ours.max, SLOWEST),
];

const sameMedian = (few, many) => [
  atMost('difference of the medians, %', Math.abs(many.median / few.median - 1) * 100, 10),
];

export const CASES = {
  keys: {
    title: 'Key to key',
    rows: ['remaki', 'keyd', 'interception', 'kernel'],
    judge: (ours, keyd, pipeline) => [
      ...besideKeyd(ours, keyd),
      atMost("median, times Interception Tools'", ours.median / pipeline.median, 1),
    ],
  },
  late: {
    title: 'Key to key, when the first key comes after the warm-up',
    rows: ['remaki-late', 'keyd'],
    judge: besideKeyd,
  },
  kinds: {
    title: 'Each kind of binding',
    rows: ['remaki-kinds', 'keyd-kinds'],
    judge: (ours, keyd) =>
      Object.keys(KINDS).flatMap((kind) => [
        atMost(`${kind}: median, times keyd's`, ours[kind]?.median / keyd[kind]?.median, kind === 'plain' ? 0.95 : 1.1),
        atMost(`${kind}: slowest sample, µs`, ours[kind]?.max, SLOWEST),
      ]),
  },
  pad: {
    title: "A stick, an axis output and a gyroscope at 1 kHz, beside keyd's plain key",
    rows: ['remaki-pad', 'keyd-kinds'],
    judge: (ours, { plain }) =>
      Object.entries(PAD_KINDS).flatMap(([kind, { steps }]) =>
        steps.includes('>')
          ? [
              atMost(`${kind}: median, times keyd's`, ours[kind]?.median / plain?.median, 1.1),
              atMost(`${kind}: slowest sample, µs`, ours[kind]?.max, SLOWEST),
            ]
          : [atMost(`${kind}: CPU per frame, times keyd's`, ours[kind]?.cpuPerFrame / plain?.cpuPerFrame, 1.1)],
      ),
  },
  start: {
    title: 'From the launch to the first remapped key, and the keys of the warm-up',
    rows: ['remaki-start', 'keyd-start'],
    judge: (ours) => [atMost('seconds', ours.firstKeySeconds, 1.5)],
  },
  busy: {
    title: 'Ten focus changes (stand-in Niri socket) and ten commands a second; keyd has the commands only',
    rows: ['remaki-busy', 'keyd-busy'],
    judge: (ours, keyd) => [atMost("99th percentile, times keyd's", ours.p99 / keyd.p99, 3)],
  },
  bindings: { title: '10 and 1,000 bindings', rows: ['remaki', 'remaki-1000-bindings'], judge: sameMedian },
  apps: {
    title: '1 and 200 app files (stand-in Niri socket)',
    rows: ['remaki-1-app', 'remaki-200-apps'],
    judge: sameMedian,
  },
  'home-row': {
    title: 'A plain key beside home-row modifiers, a layer and a combo',
    rows: ['remaki-home-row', 'keyd-home-row'],
    judge: besideKeyd,
  },
  focus: {
    title: "From the desktop's event (stand-in Niri socket) to the new bindings",
    rows: ['remaki-focus'],
    judge: (ours) => [atMost('median, ms', ours.median / 1000, 5)],
  },
  mouse: {
    title: 'An 8 kHz mouse',
    rows: ['remaki-mouse', 'keyd-mouse'],
    judge: (ours, keyd) => [
      atMost('frames lost', ours.lostFrames, 0),
      atMost("CPU per frame, times keyd's", ours.cpuPerFrame / keyd.cpuPerFrame, 1.25),
    ],
  },
  idle: {
    title: 'Idle',
    rows: ['remaki-idle', 'keyd-idle'],
    judge: (ours) => [
      atMost('wakes of the input thread', ours.inputThreads === 1 ? ours.inputWakes : undefined, 0),
      atMost('wakes of all threads', ours.wakes, 40),
      atMost('resident MB', ours.residentMb, 70.2),
      atMost('private (anonymous) MB', ours.privateMb, 28.2),
    ],
  },
  check: {
    title: '`remaki check`, natively, in real time',
    rows: ['native-check'],
    judge: (ms) => [
      atMost('20 files, times an empty Node start', ms.files20 / ms.emptyNode, 8),
      atMost(
        'cost of a file from 110 to 200, times that from 20 to 110',
        (ms.files200 - ms.files110) / (ms.files110 - ms.files20),
        1.5,
      ),
    ],
  },
};
