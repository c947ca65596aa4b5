import type { FocusedWindow } from '../../../integrations/shared/desktop.js';
import type { Catalog } from '../../config/catalog.js';
import { partsOf, type ConfigFile } from '../../config/file.js';
import type { MonitoredDevice, MonitorRecord, Status } from '../../control/protocol.js';
import type { InputEvent } from '../../engine/core/sink.js';
import * as C from '../../keys/codes.js';
import { declares, describeDevice, deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { printable } from '../../common/printable.js';
import { deviceLines, readDeviceLine } from '../../scenario/device-text.js';
import { formatEvent, formatItems, summarise } from '../../scenario/notation.js';
import { FORMAT_VERSION, LONGEST_WAIT_MS } from '../../scenario/parse.js';
import { Simulation } from '../../scenario/simulation.js';
import { splitWords } from '../../scenario/words.js';
import { VERSION } from '../../common/version.js';

export interface Recorded {
  devices: ReadonlyMap<number, MonitoredDevice>;
  status: Status;
  catalog: Catalog;
}

interface Declared {
  label: string;
  info: DeviceInfo;
  frame: InputEvent[];
}

const quote = (text: string): string => printable(JSON.stringify(text));
const isEdge = ({ type, value }: InputEvent): boolean => type === C.EV_KEY && value !== 2;

/**
 * Writes live input as a scenario. Each step is played in a simulation as it is written, and the expectations are that
 * simulation's, so the file always replays. Where other keys came out live, a comment says which.
 * It holds only the devices that sent something, and only their configs.
 */
export class Recorder {
  private readonly simulation = new Simulation();
  private readonly declared = new Map<number, Declared>();
  private files = new Map<string, ConfigFile>();
  private catalog: Catalog | undefined;
  private focusLine = 'focus none';
  private lines = [
    `# Recorded by remaki ${VERSION}. It holds all that was typed meanwhile: read it before you share it.`,
    `format ${FORMAT_VERSION}`,
  ];
  private liveEdges: InputEvent[] = [];
  /** In whole microseconds, so that the waits add up exactly. */
  private clock: number | undefined;
  private latestTime = -Infinity;

  constructor(
    private readonly live: Recorded,
    private readonly write: (text: string) => void,
  ) {}

  get isEmpty(): boolean {
    return this.declared.size === 0;
  }

  records(records: MonitorRecord[]): void {
    for (const record of records) {
      this.latestTime = Math.max(this.latestTime, record.time);
      if (record.kind === 'output' && isEdge(record) && !this.isEmpty) this.liveEdges.push(record);
      if (record.kind === 'input') this.input(record.device, record);
    }
    this.save();
  }

  /** A stick may be moving the cursor while the focus changes. A layout waits for the next input, as a timer may be about to pick it. */
  statusChanged(): void {
    if (!this.isEmpty && this.focusLine !== this.describeFocus().line) this.catchUp(this.latestTime);
  }

  gone(id: number): void {
    const device = this.declared.get(id);
    if (device === undefined) return;
    this.waitUntil(this.latestTime);
    this.lines.push(`unplug ${device.label}`);
    this.simulation.unplug(device.label);
  }

  finish(): void {
    if (this.isEmpty) this.lines.push('say Nothing was pressed.');
    else this.waitUntil(this.latestTime);
    this.expect();
    this.save();
  }

  private input(id: number, event: InputEvent & { time: number }): void {
    const live = this.live.devices.get(id);
    if (live === undefined) return;
    if ((this.declared.get(id)?.frame.length ?? 0) === 0) {
      this.catchUp(event.time, live);
      this.syncState();
    }
    const { label, info, frame } = this.declared.get(id) as Declared;
    if (event.type !== C.EV_SYN || event.code !== C.SYN_REPORT)
      return void (declares(info, event.type, event.code) && frame.push(event));
    if (frame.length === 0) return;
    this.lines.push(`${label}: send ${frame.map(formatEvent).join(' ')}`);
    this.simulation.send(label, frame.splice(0));
  }

  /** Brings the scenario's world to where the live one is. */
  private catchUp(time: number, sender?: MonitoredDevice): void {
    this.waitUntil(time);
    this.expect();
    const isNew = sender !== undefined && !this.declared.has(sender.id);
    if (isNew) this.declare(sender);
    if (isNew || this.catalog !== this.live.catalog) this.syncConfigs();
    const { line, window } = this.describeFocus();
    if (line !== this.focusLine) {
      this.lines.push((this.focusLine = line));
      this.simulation.focus(window);
    }
  }

  /** Follows `remaki layout` and `remaki pause`, and the state that the recording began in. */
  private syncState(): void {
    const { paused, devices } = this.live.status;
    if (paused !== this.simulation.engine.isPaused) {
      this.lines.push(paused ? 'pause' : 'resume');
      this.simulation.pause(paused);
    }
    for (const { id, layout } of devices) {
      const { label } = this.declared.get(id) ?? {};
      if (label === undefined || (this.simulation.status(label)?.layout ?? layout) === layout) continue;
      this.lines.push(`${label}: layout ${layout}`);
      this.simulation.layout(label, layout);
    }
  }

  private declare({ id, info: live }: MonitoredDevice): void {
    const [kind] = deviceKinds(live);
    const twins = [...this.declared.values()].filter(({ label }) => label.startsWith(kind)).length;
    const label = twins === 0 ? kind : `${kind}${twins + 1}`;
    const lines = deviceLines(live).map(printable);
    // The simulation gets the device as replay will read it.
    const info = describeDevice({ name: label });
    for (const line of lines) readDeviceLine(info, splitWords(line));
    this.lines.push(`device custom as ${label}`, ...lines.map((line) => `  ${line}`));
    if (this.live.catalog.configFor(info) === undefined) this.lines.push('# No config applies to it.');
    this.simulation.plug(label, info);
    this.declared.set(id, { label, info, frame: [] });
  }

  private syncConfigs(): void {
    const { catalog } = this.live;
    const previous = this.files;
    this.catalog = catalog;
    this.files = new Map(
      [...this.declared.values()]
        .flatMap(({ info }) => catalog.configFor(info)?.files.flatMap(partsOf) ?? [])
        .map((file) => [file.name, file]),
    );
    const gone = [...previous.keys()].filter((name) => !this.files.has(name));
    const changed = [...this.files.values()].filter(({ name, text }) => previous.get(name)?.text !== text);
    if (gone.length + changed.length === 0) return;
    this.lines.push(...gone.map((name) => `remove ${quote(name)}`));
    for (const { name, text } of changed)
      this.lines.push(
        `config ${quote(name)}`,
        text
          .trimEnd()
          .replace(/^[ \t]*(?=\S)/m, '')
          .replace(/^(?=.)/gm, '  '),
      );
    const problems = this.simulation.configure(
      [...this.files.values()].map(({ name, text }) => ({ name, path: name, content: Buffer.from(text) })),
    );
    const errors = problems.filter(({ severity }) => severity === 'error');
    this.lines.push(...new Set(errors.map(({ message }) => `expect problem ${quote(message)}`)));
  }

  /** A title is private, so it is kept only if a file looks at titles. */
  private describeFocus(): { line: string; window: FocusedWindow | null } {
    const { window: live } = this.live.status;
    if (live === null) return { line: 'focus none', window: null };
    const window = {
      ...live,
      title: [...this.files.values()].some((file) => file.windowMatcher !== undefined) ? live.title : '',
    };
    return {
      line: `focus ${[window.app, window.title, window.instance]
        .map(quote)
        .join(' ')
        .replace(/( "")+$/, '')}`,
      window,
    };
  }

  private waitUntil(time: number): void {
    const target = Math.round(time * 1000);
    for (this.clock ??= target; this.clock < target;) {
      const step = Math.min(target - this.clock, LONGEST_WAIT_MS * 1000);
      this.clock += step;
      this.lines.push(`wait ${step / 1000}`);
      this.simulation.wait(step / 1000);
    }
  }

  private expect(): void {
    const outputs = this.simulation.takeOutputs();
    const items = summarise(outputs, false, false);
    if (items.length > 0) this.lines.push(`expect ${formatItems(items)}`);
    const simulated = outputs.filter((output) => 'port' in output && isEdge(output)) as InputEvent[];
    const [expected, actual] = [simulated, this.liveEdges.splice(0)].map((edges) => edges.map(formatEvent).join(' '));
    if (expected !== actual) this.lines.push(`# Live, these keys came out instead: ${actual || 'none'}`);
  }

  private save(): void {
    if (this.lines.length > 0) this.write(`${this.lines.splice(0).join('\n')}\n`);
  }
}
