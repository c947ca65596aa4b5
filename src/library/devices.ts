// The devices as programs see them. A device and the clones that stand in for it count as one.
import { randomBytes } from 'node:crypto';
import { realpathSync } from 'node:fs';
import { basename } from 'node:path';
import { globMatcher } from '../config/syntax/glob.js';
import { DEVICE_KEYS } from '../config/language/match.js';
import { NodeList, type InputNode } from '../devices/node-list.js';
import { KEYBOARD_PORT, OWN_PHYS_PREFIX, SHARED_DEVICES } from '../engine/emit/virtual-devices.js';
import * as C from '../keys/codes.js';
import { deviceId, deviceKinds } from '../keys/device.js';
import { eventName } from '../keys/names.js';
import { isUinputNode } from '../linux/sysfs.js';
import { checkFields, checkType, oneOf } from './arguments.js';
import type { Device, DeviceChoice, DeviceFilter, DeviceKind } from './types.js';

export interface Chain {
  device: Device;
  /** The device's own node, then the daemon's clone of it, then the clones of grabs. The desktop hears the last. */
  nodes: InputNode[];
}

export interface Chosen {
  current(): Chain[];
  /** One device was named, so no other will ever come. */
  isSingle: boolean;
  /** By object or by path, and so on purpose. */
  isExact: boolean;
}

const KINDS: DeviceKind[] = ['keyboard', 'mouse', 'gamepad', 'tablet', 'touchpad', 'touchscreen', 'sensor', 'other'];
const VIRTUAL_PREFIX = `${OWN_PHYS_PREFIX}virtual-`;
const CLONE_PHYS = new RegExp(`^${OWN_PHYS_PREFIX}(?:grab-(event\\d+)/)?(.*)$`, 's');

const nodeList = new NodeList();
const devices = new WeakMap<InputNode, Device>();
const listed = new WeakSet<object>();
let processMark: string | undefined;

/** The `phys` of this process's virtual devices. Not the pid, which repeats across containers. */
export function ownPhys(): string {
  return VIRTUAL_PREFIX + (processMark ??= randomBytes(6).toString('hex'));
}

export function clonePhys({ path, info }: InputNode): string {
  return `${OWN_PHYS_PREFIX}grab-${basename(path)}/${info.phys}`;
}

export function isLibraryOutput({ phys }: Device): boolean {
  return phys.startsWith(VIRTUAL_PREFIX);
}

/** The daemon's shared keyboard, which exists for as long as one run of it does. */
export function daemonNode(): InputNode | undefined {
  return nodeList.all().find(({ info }) => info.phys === SHARED_DEVICES[KEYBOARD_PORT].phys);
}

export function allChains(): Chain[] {
  const nodes = nodeList.all().sort((a, b) => a.inode - b.inode);
  const chains = nodes.filter((node) => !isClone(node)).map((node) => ({ device: deviceOf(node), nodes: [node] }));
  // The daemon's clones do not name their nodes, so look-alikes are paired in the order of their making.
  for (const clone of nodes.filter(isClone)) {
    const [, sourceName, sourcePhys] = CLONE_PHYS.exec(clone.info.phys) as (string | undefined)[];
    const isSource = ({ path, info }: InputNode): boolean =>
      info.phys === sourcePhys &&
      (sourceName !== undefined
        ? basename(path) === sourceName
        : deviceId(info) === deviceId(clone.info) && info.name.startsWith(clone.info.name));
    const chain =
      chains.find((candidate) => isSource(candidate.nodes.at(-1) as InputNode)) ??
      chains.find((candidate) => sourceName !== undefined && candidate.nodes.some(isSource));
    chain?.nodes.push(clone);
  }
  return chains.sort((a, b) => a.device.path.length - b.device.path.length || (a.device.path < b.device.path ? -1 : 1));
}

export function chooseDevices(choice: DeviceChoice): Chosen {
  if (listed.has(choice))
    return { current: () => allChains().filter(({ device }) => device === choice), isSingle: true, isExact: true };
  checkFields('device filter', choice, [...Object.keys(DEVICE_KEYS), 'path']);
  const tests = Object.entries(choice as DeviceFilter).map(([field, wanted]) =>
    compileTest(field, [wanted].flat() as string[]),
  );
  const isExact = 'path' in choice;
  const isChosen = ({ device, nodes }: Chain): boolean =>
    (isExact || device.phys !== ownPhys()) && tests.every((test) => test(nodes[0]));
  return { current: () => allChains().filter(isChosen), isSingle: false, isExact };
}

function compileTest(field: string, wanted: string[]): (node: InputNode) => boolean {
  for (const text of wanted) checkType(`the filter's ${field}`, text, 'string');
  if (field === 'path') return ({ path }) => wanted.some((link) => targetOf(link) === path);
  if (field === 'kind') for (const kind of wanted) oneOf('kind of device', kind, KINDS);
  const matches = field === 'kind' ? (kind: string) => wanted.includes(kind) : globMatcher(wanted);
  return ({ info }) => DEVICE_KEYS[field].texts(info).some(matches);
}

function targetOf(link: string): string | undefined {
  try {
    return realpathSync(link);
  } catch {
    // It may be plugged in later.
    return undefined;
  }
}

function isClone({ info: { phys } }: InputNode): boolean {
  return (
    phys.startsWith(OWN_PHYS_PREFIX) &&
    !phys.startsWith(VIRTUAL_PREFIX) &&
    !SHARED_DEVICES.some((shared) => shared.phys === phys)
  );
}

function deviceOf(node: InputNode): Device {
  const known = devices.get(node);
  if (known !== undefined) return known;
  const { path, info } = node;
  const codes = [
    [C.EV_KEY, info.keys],
    [C.EV_REL, info.relative],
    [C.EV_ABS, info.absolute.map(({ code }) => code)],
    [C.EV_SW, info.switches],
  ] as const;
  const device = Object.freeze({
    path,
    name: info.name,
    id: deviceId(info),
    phys: info.phys,
    uniq: info.uniq,
    kinds: deviceKinds(info),
    controls: codes.flatMap(([type, list]) => list.map((code) => eventName(type, code))),
    virtual: isUinputNode(path),
  });
  devices.set(node, device);
  listed.add(device);
  return device;
}
