// What the input thread rehearses. It comes from the real loader and crosses as a message, so that its objects have the real shapes.
import { assign, type Assignment } from '../config/assignment.js';
import { ConfigLoader } from '../config/loader.js';
import type { InputEvent } from '../engine/core/sink.js';
import * as C from '../keys/codes.js';
import { axisRange, describeDevice, deviceKinds, type DeviceInfo } from '../keys/device.js';
import { FIXTURES } from '../scenario/fixtures.js';
import { parseEvent } from '../scenario/notation.js';
import type { RehearsalPart } from './input/messages.js';

const KEYS = `
[remap]
q = "b"
w = "ctrl+c"
capslock = "ctrl"
alt-n = "left"
leftctrl-n = "alt+left"
ctrl-m = "down"
f = { tap = "f", hold = "shift" }
d = { tap = "d", hold = "ctrl", idle = 0.5, quick_tap = 0.5, hands = "opposite", eager = true }
g = { tap = "g", hold = "shift", timeout = 0.001 }
space = { tap = "space", hold = { layer = "upper" }, decide = "press" }
tab = { layer = "upper" }
f1 = { toggle = "upper" }
f2 = { oneshot = "shift" }
f3 = { oneshot = { layer = "upper" }, timeout = 500 }
f4 = { macro = ["h", "ctrl+i"], delay = 0.001 }
f6 = { oneshot = "ctrl", timeout = 500 }
f5 = { latch = "shift" }
"j+k" = "esc"
BTN_SIDE = "b"
[layers.upper]
h = "up"
[commands]
f9 = "true"
`;

const PAD_AS_MOUSE = `
[remap]
PAD_SOUTH = "BTN_LEFT"
PAD_R2 = "BTN_RIGHT"
PAD_UP = "up"
[settings]
LSTICK_SENSITIVITY = 6
RSTICK_SENSITIVITY = 6
GYRO = "cursor"
`;

const PAD_AS_PAD = `
[remap]
RSTICK_UP = "w"
PAD_SOUTH = "LSTICK_UP"
[axes]
PAD_L2 = { to = "PAD_R2", invert = true }
ABS_RZ = { to = "PAD_L2", invert = true }
[settings]
OUTPUT_PAD = 1
RSTICK = "bind"
`;

const { keyboard, mouse, xbox } = FIXTURES;

const sensor = (misc: number[]): DeviceInfo =>
  describeDevice({
    ...xbox,
    name: 'sensor',
    keys: [],
    misc,
    properties: [C.INPUT_PROP_ACCELEROMETER],
    absolute: C.codesBetween(C.ABS_X, C.ABS_RZ).map((code) => axisRange(code, -32768, 32767)),
  });

const BUTTONS = 'BTN_SOUTH BTN_EAST ABS_RZ=255 ABS_RZ=0 ABS_Z=255 ABS_Z=0 ABS_HAT0Y=-1 ABS_HAT0Y=0';

/** Everyday frames are played often, and the rest now and then. A bare name is a tap, and a comma joins the events of a frame. */
type Part = [info: DeviceInfo, config: string, often: string, seldom: string];

const TYPING_PARTS: Part[] = [
  [
    keyboard,
    KEYS,
    `q MSC_SCAN=4,+a MSC_SCAN=4,-a +leftshift q -leftshift w +leftctrl m -leftctrl f +j +k -j -k +tab h -tab
     f1 h f1 f2 a f6 a f4`,
    `+a a=2 +q -a -q +w a -w +capslock n -capslock +leftalt n -leftalt enter d d +d u -d +f u -f +f +a -f -a +g a -g
     +space h -space space j +j a -j f3 h f5 a f5 f9`,
  ],
  [
    mouse,
    KEYS,
    'REL_X=1,REL_Y=-1 REL_X=-1 REL_Y=1',
    'MSC_SCAN=1,+BTN_LEFT MSC_SCAN=1,-BTN_LEFT BTN_SIDE REL_WHEEL=1,REL_WHEEL_HI_RES=120',
  ],
];

const PAD_PARTS: Part[] = [
  [
    xbox,
    PAD_AS_MOUSE,
    'ABS_X=20000,ABS_Y=-9000 ABS_X=21000 ABS_X=22000 ABS_X=0,ABS_Y=0',
    `ABS_X=9000,ABS_RY=30000 ${BUTTONS} ABS_X=0,ABS_RY=0`,
  ],
  [
    xbox,
    PAD_AS_PAD,
    'ABS_Z=200 ABS_RY=-30000 ABS_Z=100 ABS_RY=0 ABS_RZ=200 ABS_RZ=100 ABS_X=9000 ABS_X=-9000 ABS_X=0',
    BUTTONS,
  ],
  [
    sensor([C.MSC_TIMESTAMP]),
    '',
    'MSC_TIMESTAMP=0 ABS_RX=9000,ABS_RY=900,ABS_Y=8000,MSC_TIMESTAMP=30000 ABS_RX=8000,MSC_TIMESTAMP=60000',
    'ABS_RX=0,ABS_RY=0,MSC_TIMESTAMP=90000',
  ],
  [sensor([]), '', 'ABS_RX=9000 ABS_RX=8000', 'ABS_RX=0'],
];

function framesOf(text: string): InputEvent[][] {
  return text
    .split(/\s+/)
    .flatMap((word) => (/[-+=]/.test(word) ? [word] : [`+${word}`, `-${word}`]))
    .map((frame) => frame.split(',').map(parseEvent));
}

/** Pads are always shown to V8, or the first one would cost keys their compiled code. They are compiled only if one is in use. */
export function planRehearsal(inUse: readonly DeviceInfo[]): RehearsalPart[] {
  const hasPad = inUse.some((info) => deviceKinds(info).includes('gamepad'));
  const padParts = PAD_PARTS.map(planPart).map((part) =>
    hasPad ? part : { ...part, often: [], seldom: [...part.often, ...part.seldom] },
  );
  return [...TYPING_PARTS.map(planPart), ...padParts];
}

function planPart([device, text, often, seldom]: Part): RehearsalPart {
  const catalog = new ConfigLoader().load([{ name: `${device.name}.toml`, path: '', content: Buffer.from(text) }]);
  const { info, config, clone } = assign(catalog, device) as Assignment;
  return { info, clone, profiles: config.profiles, often: framesOf(often), seldom: framesOf(seldom) };
}
