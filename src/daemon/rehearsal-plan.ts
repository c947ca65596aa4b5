// What the input thread rehearses. It comes from the real loader and crosses as a message, so that its objects have the real shapes.
import { assign, type Assignment } from '../config/assignment.js';
import { ConfigLoader } from '../config/loader.js';
import type { InputEvent } from '../engine/core/sink.js';
import { FIXTURES } from '../scenario/fixtures.js';
import { parseEvent } from '../scenario/notation.js';
import type { RehearsalPart } from './input/messages.js';

const CONFIG = `
[match]
name = "*"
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
PAD_SOUTH = "BTN_LEFT"
PAD_R2 = "BTN_RIGHT"
PAD_UP = "up"
[layers.upper]
h = "up"
[commands]
f9 = "true"
[settings]
LSTICK_SENSITIVITY = 6
RSTICK_SENSITIVITY = 6
`;

/**
 * For each device: the everyday frames, which are played often, and the rest, which are played now and then.
 * A bare name is a tap, and a comma joins the events of one frame.
 */
const FRAMES = {
  keyboard: [
    `q MSC_SCAN=4,+a MSC_SCAN=4,-a +leftshift q -leftshift w +leftctrl m -leftctrl f +j +k -j -k +tab h -tab
     f1 h f1 f2 a f6 a f4`,
    `+a a=2 +q -a -q +w a -w +capslock n -capslock +leftalt n -leftalt enter d d +d u -d +f u -f +f +a -f -a +g a -g
     +space h -space space j +j a -j f3 h f5 a f5 f9`,
  ],
  mouse: [
    'REL_X=1,REL_Y=-1 REL_X=-1 REL_Y=1',
    'MSC_SCAN=1,+BTN_LEFT MSC_SCAN=1,-BTN_LEFT BTN_SIDE REL_WHEEL=1,REL_WHEEL_HI_RES=120',
  ],
  xbox: [
    'ABS_X=20000,ABS_Y=-9000 ABS_X=21000',
    `ABS_RY=30000 BTN_SOUTH BTN_EAST ABS_RZ=255 ABS_RZ=0 ABS_Z=255 ABS_Z=0 ABS_HAT0Y=-1 ABS_HAT0Y=0
     ABS_X=0,ABS_Y=0,ABS_RY=0`,
  ],
};

function framesOf(text: string): InputEvent[][] {
  return text
    .split(/\s+/)
    .flatMap((word) => (/[-+=]/.test(word) ? [word] : [`+${word}`, `-${word}`]))
    .map((frame) => frame.split(',').map(parseEvent));
}

export function planRehearsal(): RehearsalPart[] {
  const catalog = new ConfigLoader().load([{ name: 'any.toml', path: '', content: Buffer.from(CONFIG) }]);
  return Object.entries(FRAMES).map(([fixture, texts]) => {
    const info = FIXTURES[fixture];
    const { config, clone } = assign(catalog, info) as Assignment;
    const [often, seldom] = texts.map(framesOf);
    return { info, clone, profiles: config.profiles, often, seldom };
  });
}
