import { deviceKinds, type DeviceInfo } from '../keys/device.js';
import { findPadMap } from '../keys/pads/known-pads.js';
import { hasGyro } from '../keys/physical.js';
import { DeviceConfig, groupBy, outmatched } from './device-config.js';
import { aboutFile, inOrder, type Diagnostic } from './syntax/diagnostics.js';
import { looseName, nameInFile } from './syntax/file-name.js';
import { lintScopes } from './scope-lint.js';
import { isMainFile, partsOf, type ConfigFile } from './file.js';
import { realPath } from './includes.js';

/** A whole config folder, compiled. */
export class Catalog {
  readonly configs: DeviceConfig[] = [];
  readonly diagnostics: Diagnostic[];
  /** Files of the folder that other devices' files include. */
  private readonly shared: Set<ConfigFile>;
  private readonly byName = new Map<string, DeviceConfig[]>();
  private readonly byMatch: DeviceConfig[];
  private readonly identified = new WeakMap<DeviceInfo, DeviceInfo>();

  constructor(
    readonly files: readonly ConfigFile[],
    problems: readonly Diagnostic[],
    /** The text of the user's gamecontrollerdb.txt. */
    private readonly padRows = '',
  ) {
    this.diagnostics = [...problems];
    this.shared = sharedAmong(files);
    for (const [name, family] of groupBy(files, (file) => looseName(file.device))) {
      // A shared file is judged where it is included, since it may lean on the layers and settings there.
      const found = family.every((file) => this.shared.has(file)) ? [] : this.diagnostics;
      const configs = splitBySpelling(family).map((members) => new DeviceConfig(this.withoutRivals(members), found));
      this.configs.push(...configs);
      const named = configs.filter(({ matcher }) => matcher === undefined);
      if (named.length > 0) this.byName.set(name, named);
    }
    this.byMatch = this.configs
      .filter(({ matcher }) => matcher !== undefined)
      .sort((a, b) => (b.matcher?.specificity ?? 0) - (a.matcher?.specificity ?? 0));
    this.diagnostics.push(
      ...outmatched(
        this.byMatch.map(({ files, matcher }) => ({
          file: files.find(isMainFile) as ConfigFile,
          identity: matcher?.identity,
        })),
      ),
    );
    this.diagnostics.push(
      ...lintScopes(
        this.configs.flatMap(({ profiles }) => profiles),
        (name) => this.fileCalled(name),
      ),
    );
    this.diagnostics = inOrder(this.diagnostics);
  }

  /** The file that a binding names as its own, be it an included one. */
  fileCalled(name: string): ConfigFile | undefined {
    return this.files.flatMap(partsOf).find((file) => file.name === name);
  }

  /** The device, and its map if it is a pad that has one. */
  identify(device: DeviceInfo): DeviceInfo {
    if (!deviceKinds(device).includes('gamepad')) return device;
    const known = this.identified.get(device) ?? { ...device, padMap: findPadMap(device, this.padRows) };
    this.identified.set(device, known).set(known, known);
    return known;
  }

  configFor(device: DeviceInfo): DeviceConfig | undefined {
    const named = this.byName.get(looseName(device.name));
    if (named === undefined) {
      const matched = this.byMatch.find(({ matcher }) => matcher?.test(this.identify(device)));
      // A pad's id or address fits its motion sensor too, which GYRO reads and must not grab.
      return hasGyro(device) && matched?.usesGyro === true ? undefined : matched;
    }
    return named.find(({ files }) => files.some((file) => file.device === nameInFile(device.name))) ?? named[0];
  }

  /** Other devices' files include all of it, so no device need bear its name. */
  isShared({ files }: DeviceConfig): boolean {
    return files.every((file) => this.shared.has(file));
  }

  /** `Pad.toml` and `Pad::0.toml` name the same slot, as do `Pad::1::app.toml` and `Pad::app::1.toml`. */
  private withoutRivals(files: ConfigFile[]): ConfigFile[] {
    return [...groupBy(files, (file) => `${file.layout}/${file.app ?? ''}`).values()].map(([winner, ...losers]) => {
      const message = `this file is ignored, because "${winner.name}" is for the same app and layout`;
      for (const { path } of losers)
        this.diagnostics.push(aboutFile('warning', path, message, 'Merge the two, or rename one.'));
      return winner;
    });
  }
}

function sharedAmong(files: readonly ConfigFile[]): Set<ConfigFile> {
  const borrowed = new Set(
    files.flatMap((file) =>
      file.included.filter(({ device }) => device !== file.device).map(({ path }) => realPath(path)),
    ),
  );
  if (borrowed.size === 0) return new Set();
  return new Set(
    files.filter(({ path, deviceMatcher }) => deviceMatcher === undefined && borrowed.has(realPath(path))),
  );
}

/** Names that differ only in case or padding are one device, unless each has a main file. */
function splitBySpelling(family: ConfigFile[]): ConfigFile[][] {
  const withMain = new Set(family.filter(isMainFile).map((file) => file.device));
  const [first = ''] = withMain;
  return [...groupBy(family, (file) => (withMain.has(file.device) ? file.device : first)).values()];
}
