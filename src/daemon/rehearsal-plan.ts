// What the input thread rehearses. It comes from the real loader and crosses as a message, so that its objects have the real shapes.
import { assign, type Assignment } from '../config/assignment.js';
import { ConfigLoader } from '../config/loader.js';
import { FIXTURES } from '../scenario/fixtures.js';
import { parseEvent } from '../scenario/notation.js';
import type { RehearsalPart } from './input/messages.js';

const CONFIG = `
[remap]
KEY_Q = "KEY_B"
KEY_W = ["KEY_LEFTCTRL", "KEY_C"]
KEY_CAPSLOCK = "KEY_LEFTCTRL"
KEY_LEFTALT-KEY_Q = "KEY_LEFT"
KEY_F = { tap = "KEY_F", hold = "KEY_LEFTSHIFT", idle = 5 }
KEY_SPACE = { tap = "KEY_SPACE", hold = { layer = "held" } }
"KEY_J+KEY_K" = "KEY_ESC"
BTN_SIDE = "KEY_B"
[layers.held]
KEY_Q = "KEY_UP"
[commands]
KEY_F9 = "true"
`;

/** For each device: the everyday frames, which are played often, and the rest, which are played now and then. */
const FRAMES = {
  keyboard: [
    '+KEY_Q | -KEY_Q | MSC_SCAN=4 +KEY_A | MSC_SCAN=4 -KEY_A',
    `+KEY_LEFTSHIFT | +KEY_A | KEY_A=2 | -KEY_A | +KEY_Q | -KEY_Q | -KEY_LEFTSHIFT | +KEY_W | -KEY_W | +KEY_CAPSLOCK | -KEY_CAPSLOCK
     | +KEY_LEFTALT | +KEY_Q | -KEY_Q | -KEY_LEFTALT | +KEY_ENTER | -KEY_ENTER | +KEY_F | -KEY_F | +KEY_SPACE | +KEY_Q | -KEY_Q | -KEY_SPACE
     | +KEY_J | +KEY_K | -KEY_J | -KEY_K | +KEY_J | -KEY_J | +KEY_F9 | -KEY_F9`,
  ],
  mouse: [
    'REL_X=1 REL_Y=-1',
    'MSC_SCAN=1 +BTN_LEFT | MSC_SCAN=1 -BTN_LEFT | +BTN_SIDE | -BTN_SIDE | REL_WHEEL=1 REL_WHEEL_HI_RES=120',
  ],
};

export function planRehearsal(): RehearsalPart[] {
  return Object.entries(FRAMES).map(([fixture, texts]) => {
    const info = FIXTURES[fixture];
    const catalog = new ConfigLoader().load([{ name: `${info.name}.toml`, path: '', content: Buffer.from(CONFIG) }]);
    const { config, clone } = assign(catalog, info) as Assignment;
    const [often, seldom] = texts.map((text) =>
      text.split('|').map((frame) => frame.trim().split(/\s+/).map(parseEvent)),
    );
    return { info, clone, profiles: config.profiles, often, seldom };
  });
}
