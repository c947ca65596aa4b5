// Simulated devices on the real engine. Nothing leaves it, and no command runs.
import { copyFileSync, mkdtempSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../common/package-path.js';
import type { ConfigEntry } from '../../config/loader.js';
import type { InputEvent } from '../../engine/core/sink.js';
import * as C from '../../keys/codes.js';
import type { AxisRange, DeviceInfo } from '../../keys/device.js';
import { axisControl, centre, padLayout } from '../../keys/pads/pad-layout.js';
import { FIXTURES } from '../../scenario/fixtures.js';
import { Simulation } from '../../scenario/simulation.js';
import type { Requests, Situation } from '../model/protocol.js';
import { DeviceControls } from '../view/controls.js';
import type { Feed, FeedListener } from './feed.js';

const TICK_MS = 20;
const RING_STEP = 3;

/** A new temporary folder with the demo's files. */
export function demoFolder(): string {
  const [source, folder] = [packagePath('configs/editor-demo'), mkdtempSync(join(tmpdir(), 'remaki-demo-'))];
  for (const name of readdirSync(source)) copyFileSync(join(source, name), join(folder, name));
  return folder;
}

export class DemoFeed implements Feed {
  readonly nodes = [FIXTURES.keyboard, FIXTURES.mouse, FIXTURES.xbox, FIXTURES['tablet-pad']];
  readonly situation: Situation = { mode: 'demo', isLive: true, notices: [] };
  private readonly simulation = new Simulation();
  /** The device whose binding fires, also when a timer decides it later. */
  private lastUsed = this.nodes[0];
  private lastActive = '';
  private ticker: NodeJS.Timeout | undefined;
  private onApp: ((app: string) => void) | undefined;

  constructor(private readonly listener: FeedListener) {
    for (const node of this.nodes) this.simulation.plug(node.name, node);
    this.simulation.engine.observer = {
      bindingFired: (_device, _control, { file, line }) => listener.fired(this.lastUsed, file, line),
    };
  }

  configure(entries: ConfigEntry[]): void {
    this.simulation.configure(entries);
  }

  setWatching(isWatching: boolean): void {
    clearInterval(this.ticker);
    this.lastActive = '';
    if (isWatching) this.ticker = setInterval(() => this.tick(), TICK_MS);
  }

  nextApp(signal: AbortSignal): Promise<string> {
    return new Promise((resolve) => {
      this.onApp = resolve;
      signal.addEventListener('abort', () => resolve(''));
    });
  }

  simulate(request: Requests['simulate']): void {
    const node = this.nodes.find(({ name }) => name === request.device);
    if (node === undefined) return;
    if ('app' in request) {
      this.simulation.focus({ app: request.app, instance: '', title: request.app });
      this.simulation.layout(node.name, request.layout);
      return this.onApp?.(request.app);
    }
    this.lastUsed = node;
    const events =
      'stick' in request
        ? tiltEvents(node, request.stick === 'LSTICK' ? 0 : 1, request.x, request.y)
        : pressEvents(node, new DeviceControls([node]).byName.get(request.control), request.isDown);
    for (const event of events) {
      this.listener.input(node, event);
      this.simulation.send(node.name, [event]);
    }
  }

  close(): void {
    this.setWatching(false);
  }

  private tick(): void {
    this.simulation.wait(TICK_MS);
    for (const output of this.simulation.takeOutputs()) if (!('effect' in output)) this.listener.output(output);
    const active = this.nodes.flatMap((node) => {
      const status = this.simulation.status(node.name);
      return status === undefined ? [] : [{ node, file: status.file, layers: status.layers }];
    });
    const summary = JSON.stringify(active.map(({ file, layers }) => [file, layers]));
    if (summary !== this.lastActive) this.listener.active(active);
    this.lastActive = summary;
  }
}

function tiltEvents(node: DeviceInfo, side: number, x: number, y: number): InputEvent[] {
  const stick = padLayout(node, false).sticks.find((candidate) => candidate.side === side);
  const event = (axis: AxisRange, tilt: number): InputEvent => ({
    type: C.EV_ABS,
    code: axis.code,
    value: Math.round(centre(axis) + Math.max(-1, Math.min(tilt, 1)) * (axis.max - centre(axis))),
  });
  return stick === undefined ? [] : [event(stick.x, x), event(stick.y, y)];
}

function pressEvents(node: DeviceInfo, control: number | undefined, isDown: boolean): InputEvent[] {
  if (control === undefined) return [];
  const button = axisControl(padLayout(node, false), control);
  if (button !== undefined)
    return [{ type: C.EV_ABS, code: button.axis, value: isDown ? button.pressed : button.rest }];
  if (control < C.KEY_COUNT) return [{ type: C.EV_KEY, code: control, value: Number(isDown) }];
  if (!isDown) return [];
  if (C.isWheel(control)) {
    const isUpright = control <= C.SCROLL_WHEEL_DOWN;
    const value = control === C.SCROLL_WHEEL_UP || control === C.SCROLL_HWHEEL_RIGHT ? 1 : -1;
    return [
      { type: C.EV_REL, code: isUpright ? C.REL_WHEEL : C.REL_HWHEEL, value },
      { type: C.EV_REL, code: isUpright ? C.REL_WHEEL_HI_RES : C.REL_HWHEEL_HI_RES, value: value * C.NOTCH },
    ];
  }
  const turn = control === C.ABS_WHEEL_CW ? RING_STEP : -RING_STEP;
  return [10, 10 + turn, 0].map((value) => ({ type: C.EV_ABS, code: C.ABS_WHEEL, value }));
}
