import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { FocusedWindow } from '../../../integrations/shared/desktop.js';
import type { Catalog } from '../../config/catalog.js';
import { inputName } from '../../config/language/controls.js';
import { isScriptThere, scriptPath, scriptUses } from '../../config/script-uses.js';
import { MODULE_NAME, SCRIPTS_FOLDER } from '../../config/language/scripts.js';
import { LinkWatch } from '../../config/watch/link-watch.js';
import type { Log } from '../../common/log.js';
import type { ToInput } from '../input/messages.js';
import type { ScriptEffect } from '../../engine/core/sink.js';
import { eventName } from '../../keys/names.js';
import { printable } from '../../common/printable.js';
import type { SessionUser } from '../../session/user.js';
import type { TextSettings } from '../../text/resolve.js';
import { toOutputs } from './commands.js';
import type { ScriptOutput } from '../../engine/decide/scripts.js';
import { lostOutputs, type Reach } from './lost-outputs.js';
import type { Command, Origin } from './protocol.js';
import { ScriptProcess } from './script-process.js';

/** Each is a Node process. */
const MOST_SCRIPTS = 32;
const QUIET_MS = 100;

export interface HostSurroundings {
  user: SessionUser;
  log: Log;
  send: (message: ToInput) => void;
  deviceName(id: number): string;
  /** Undefined once the device has gone. */
  reachOf(id: number): Reach | undefined;
  window(): FocusedWindow | null;
  /** A script's file came or went. */
  onFilesChanged(): void;
}

interface Script {
  name: string;
  /** Of its file and the modules beside it. */
  version: string;
  process: ScriptProcess | undefined;
  /** By device: how its latest caller types. */
  text: Map<number, TextSettings>;
  /** Its outputs that were reported as lost. */
  lost: Set<string>;
}

/** Keeps the scripts that the config names running, in their latest saved version. */
export class ScriptHost {
  private readonly scripts = new Map<string, Script>();
  private readonly links = new LinkWatch(() => this.refreshSoon());
  private folder = '';
  private names: string[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly surroundings: HostSurroundings) {}

  setCatalog(catalog: Catalog, folder: string): void {
    this.folder = folder;
    this.names = [...new Set(scriptUses(catalog).map(({ script }) => script.name))];
    for (const name of this.names.splice(MOST_SCRIPTS))
      this.surroundings.log.line(`${SCRIPTS_FOLDER}/${name} is not run: the limit is ${MOST_SCRIPTS} scripts`);
    this.refresh();
  }

  /** Makes the next refresh start every script afresh. */
  invalidate(): void {
    for (const script of this.scripts.values()) script.version = '';
  }

  call(effect: ScriptEffect): void {
    const script = this.scripts.get(effect.script.name);
    if (script === undefined) return;
    const { app = '', title = '' } = this.surroundings.window() ?? {};
    const context = {
      device: this.surroundings.deviceName(effect.device),
      app,
      title,
      layout: effect.layout,
      params: JSON.parse(effect.script.params) as unknown,
    };
    const origin = { device: effect.device, isListening: effect.type === 'scriptEvents' };
    script.text.set(effect.device, effect.script.text);
    if (effect.type === 'scriptEvents') {
      return script.process?.tell({
        type: 'events',
        origin,
        context,
        events: effect.events.map(({ type, code, value }) => ({ name: eventName(type, code), value })),
      });
    }
    // A script that has failed gets another try when the user asks for it.
    if (effect.phase === 'press' && script.process === undefined) this.start(script);
    script.process?.tell({
      type: effect.phase === 'press' ? 'press' : 'release',
      origin,
      context,
      trigger: inputName(effect.control),
      cancelled: effect.phase === 'cancel',
    });
  }

  stop(): void {
    for (const script of this.scripts.values()) script.process?.end();
  }

  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.refresh();
      this.surroundings.onFilesChanged();
    }, QUIET_MS);
  }

  private refresh(): void {
    const own = this.names.map((name) => scriptPath(this.folder, name));
    const helpers =
      own.length === 0 ? [] : modulesIn(join(this.folder, SCRIPTS_FOLDER), 1).filter((path) => !own.includes(path));
    this.links.follow([...own, ...helpers]);
    const helpersVersion = helpers.map(versionOf).join();
    const wanted = new Map(
      this.names
        .filter((name) => isScriptThere(this.folder, name))
        .map((name) => [name, versionOf(scriptPath(this.folder, name)) + helpersVersion]),
    );
    for (const [name, script] of this.scripts) {
      if (script.version === wanted.get(name)) continue;
      this.end(script);
      this.scripts.delete(name);
    }
    for (const [name, version] of wanted) {
      if (this.scripts.has(name)) continue;
      const script: Script = { name, version, process: undefined, text: new Map(), lost: new Set() };
      this.scripts.set(name, script);
      this.start(script);
    }
  }

  private start(script: Script): void {
    const { log, user, send } = this.surroundings;
    const path = scriptPath(this.folder, script.name);
    script.process = new ScriptProcess(path, user, {
      onLoaded() {
        log.line(`loaded ${path}`);
        send({ type: 'scriptState', script: script.name, isRunning: true });
      },
      onCommands: (origin, commands) => this.obey(script, origin, commands),
      onPrint: (line) => log.line(`${script.name}: ${line}`),
      onFailure: (description) => {
        this.end(script);
        log.block(
          `remaki: the script ${printable(path)} failed, and its keys are released: ${description.split('\n').map(printable).join('\n')}`,
        );
      },
    });
  }

  private obey(script: Script, { device, isListening }: Origin, commands: Command[]): void {
    const text = script.text.get(device);
    if (text === undefined) throw new Error('it answered a device that never called it');
    const outputs = commands.flatMap((command) => toOutputs(command, text));
    this.surroundings.send({
      type: 'scriptOutputs',
      script: script.name,
      device,
      isListening: isListening === true,
      outputs,
    });
    this.reportLost(script, device, outputs);
  }

  private reportLost(script: Script, device: number, outputs: ScriptOutput[]): void {
    const { surroundings } = this;
    const reach = surroundings.reachOf(device);
    for (const name of reach === undefined ? [] : lostOutputs(outputs, reach)) {
      if (script.lost.has(name)) continue;
      script.lost.add(name);
      surroundings.log.line(
        `${SCRIPTS_FOLDER}/${script.name} sent ${name}, which is lost: neither "${surroundings.deviceName(device)}" nor a shared device has it`,
      );
    }
  }

  private end(script: Script): void {
    script.process?.end();
    script.process = undefined;
    this.surroundings.send({ type: 'scriptState', script: script.name, isRunning: false });
  }
}

/** What the scripts may import, apart from packages. */
function modulesIn(folder: string, depth: number): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
      .flatMap((entry) => {
        const path = join(folder, entry.name);
        return entry.isDirectory() && depth > 0
          ? modulesIn(path, depth - 1)
          : MODULE_NAME.test(entry.name)
            ? [path]
            : [];
      });
  } catch {
    return [];
  }
}

function versionOf(path: string): string {
  try {
    const { ino, size, mtimeMs } = statSync(path);
    return `${ino}:${size}:${mtimeMs}`;
  } catch {
    return 'missing';
  }
}
