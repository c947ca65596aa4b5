// The one name by which the editor knows each control, and the controls of a device.
import { inputName, isOutput, type Trigger as ParsedTrigger } from '../../config/language/controls.js';
import { STICK_NAMES } from '../../config/language/settings.js';
import * as C from '../../keys/codes.js';
import { deviceKinds, findAxis, type DeviceInfo } from '../../keys/device.js';
import { controlCode, controlNames, shortName, shortNames } from '../../keys/names.js';
import { padLayout } from '../../keys/pads/pad-layout.js';
import { groupBy } from '../../config/device-config.js';
import { MODIFIERS } from '../model/bindings.js';
import type { Control, Shape, Trigger } from '../model/protocol.js';
import { labelsOf, type KeyboardLayout } from './key-labels.js';

const MEDIA_KEYS = `mute volumedown volumeup micmute playpause previoussong nextsong stopcd brightnessdown brightnessup
  back forward refresh homepage search calc mail sleep`.split(/\s+/);
/** Not controls, but they stand where controls do. */
const OTHER_NAMES = [...MODIFIERS, ...STICK_NAMES];

/** South, east, west and north, by the USB vendor: Microsoft, Sony and Nintendo. */
const FACES = new Map([
  [0x045e, 'ABXY'],
  [0x054c, '✕○□△'],
  [0x057e, 'BAYX'],
]);

export function nameOf(control: number): string {
  return shortName(inputName(control));
}

export function namedTrigger(
  { controls, modifiers, chained }: ParsedTrigger,
  name: (control: number) => string,
): Trigger {
  return { controls: controls.map(name), modifiers: modifiers.map(name), chained };
}

export function allControls({ characters }: KeyboardLayout): Control[] {
  const byCode = groupBy([...new Set([...controlNames(), ...shortNames(controlNames())])], controlCode);
  const controls = [...byCode].map(([found, aliases]): Control => {
    const code = found as number;
    const name = nameOf(code);
    const character = characters.get(code);
    const labels = character === undefined ? labelsOf(name) : { label: character, cap: character };
    return { name, ...labels, group: groupOf(code, name), isOutput: isOutput(code), aliases, code };
  });
  const others = OTHER_NAMES.map((name): Control => ({
    name,
    ...labelsOf(name),
    group: 'other',
    isOutput: false,
    aliases: [],
  }));
  return [...controls, ...others.filter(({ name }) => !controls.some((control) => control.name === name))];
}

function groupOf(code: number, name: string): Control['group'] {
  if (MEDIA_KEYS.includes(name)) return 'media';
  if ((C.isMouseButton(code) && code <= C.BTN_LEFT + 4) || C.isWheel(code)) return 'mouse';
  if (/^(PAD|[LR]STICK)_/.test(name)) return 'pad';
  return code <= C.KEY_COMPOSE || /^f\d+$/.test(name) ? 'keyboard' : 'other';
}

/** What the nodes of one device declare together. A pad's controls go by their places. */
export class DeviceControls {
  readonly shape: Shape;
  readonly sticks: string[];
  readonly faces: Record<string, string>;
  /** The control that the device reports, for each name. */
  readonly byName = new Map<string, number>();
  private readonly places = new Map<number, number>();

  constructor(readonly nodes: DeviceInfo[]) {
    const pads = nodes.map((node) => padLayout(node, false));
    for (const [place, control] of pads.flatMap(({ places }) => [...places])) this.places.set(control, place);
    const sides = [...new Set(pads.flatMap(({ sticks }) => sticks.map(({ side }) => side)))];
    this.sticks = sides.map((side) => STICK_NAMES[side]);
    const declared = [
      ...nodes.flatMap(declaredBy),
      ...pads.flatMap(({ buttons }) => buttons.map(({ control }) => control)),
      ...sides.flatMap((side) => C.codesBetween(0, 3).map((way) => (side === 0 ? C.LSTICK_UP : C.RSTICK_UP) + way)),
    ];
    for (const control of declared) this.byName.set(this.nameOf(control), control);
    const signs = FACES.get(nodes[0].vendor) ?? '';
    this.faces = Object.fromEntries([...signs].map((sign, index) => [nameOf(C.PAD_SOUTH + index), sign]));
    const kinds = nodes.map((node) => deviceKinds(node)[0]);
    // A gaming mouse has a keyboard node for its macros, and a keyboard may have a mouse node. The first node tells.
    const first = kinds.find((kind) => kind === 'keyboard' || kind === 'mouse');
    this.shape = pads.some(({ isConsolePad }) => isConsolePad) ? 'pad' : (first ?? 'grid');
  }

  nameOf(control: number): string {
    return nameOf(this.places.get(control) ?? control);
  }
}

function declaredBy(node: DeviceInfo): number[] {
  const hasRing =
    findAxis(node, C.ABS_WHEEL) !== undefined &&
    deviceKinds(node).includes('tablet') &&
    !node.keys.includes(C.BTN_TOOL_PEN);
  return [
    // A tablet's pad declares a pen's button only to be taken for a tablet.
    ...node.keys.filter((code) => !C.isContactCode(code) && !(hasRing && code === C.BTN_STYLUS)),
    ...(node.relative.includes(C.REL_WHEEL) ? [C.SCROLL_WHEEL_UP, C.SCROLL_WHEEL_DOWN] : []),
    ...(node.relative.includes(C.REL_HWHEEL) ? [C.SCROLL_HWHEEL_LEFT, C.SCROLL_HWHEEL_RIGHT] : []),
    ...(hasRing ? [C.ABS_WHEEL_CW, C.ABS_WHEEL_CCW] : []),
  ];
}
