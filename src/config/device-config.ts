import type { FocusedWindow } from '../../integrations/shared/desktop.js';
import type { Profile } from '../engine/core/profile.js';
import type { DeviceInfo } from '../keys/device.js';
import { aboutFile, type Diagnostic } from './syntax/diagnostics.js';
import { looseName, nameInFile } from './syntax/file-name.js';
import { isMainFile, type ConfigFile } from './file.js';
import { emptyProfile, linkFiles, type LinkedFile } from './link.js';
import type { Matcher } from './language/match.js';

/** All the files of one device, and which of them apply to a window. */
export class DeviceConfig {
  readonly profiles: Profile[];
  readonly matcher: Matcher<DeviceInfo> | undefined;
  private readonly appless: Profile[];
  private readonly byApp = new Map<string, LinkedFile[]>();
  private readonly byMatch: { label: string; matcher: Matcher<FocusedWindow>; linked: LinkedFile }[] = [];

  constructor(
    readonly files: readonly ConfigFile[],
    diagnostics: Diagnostic[],
  ) {
    const linked = linkFiles(files, diagnostics);
    this.matcher = files.find(isMainFile)?.deviceMatcher;
    const appless = linked.filter(({ file }) => file.app === null).map(({ profile }) => profile);
    this.appless = appless.length > 0 ? appless : [emptyProfile()];
    this.profiles = [...new Set([...this.appless, ...linked.map(({ profile }) => profile)])];

    const apps = groupBy(
      linked.filter(({ file }) => file.app !== null),
      ({ file }) => looseName(file.app as string),
    );
    for (const [label, members] of apps) {
      // One [match] serves all of an app's layouts.
      const shared = members.find(({ file }) => file.windowMatcher !== undefined)?.file.windowMatcher;
      if (shared === undefined) this.byApp.set(label, members);
      else
        for (const member of members)
          this.byMatch.push({ label, matcher: member.file.windowMatcher ?? shared, linked: member });
    }
    this.byMatch.sort(
      (a, b) => b.matcher.specificity - a.matcher.specificity || (a.label < b.label ? -1 : Number(a.label > b.label)),
    );
    const firsts = [...groupBy(this.byMatch, ({ label, matcher }) => `${label}/${matcher.identity}`).values()];
    diagnostics.push(
      ...outmatched(firsts.map(([{ linked, matcher }]) => ({ file: linked.file, identity: matcher.identity }))),
    );
  }

  get usesGyro(): boolean {
    return this.profiles.some(({ settings }) => settings.gyro.mode !== 'off');
  }

  /** One profile for each layout that the window has, in order. */
  profilesFor(window: FocusedWindow | null): Profile[] {
    if (window === null) return this.appless;
    for (const name of [window.app, window.instance]) {
      const members = this.byApp.get(looseName(name));
      if (members !== undefined) return onePerLayout(members, nameInFile(name));
    }
    const best = this.byMatch.find(({ matcher }) => matcher.test(window));
    if (best === undefined) return this.appless;
    return onePerLayout(
      this.byMatch
        .filter(({ label, matcher }) => label === best.label && matcher.test(window))
        .map(({ linked }) => linked),
      '',
    );
  }
}

/** Warnings for files whose [match] is that of one before them. */
export function outmatched(rivals: { file: ConfigFile; identity: string | undefined }[]): Diagnostic[] {
  const sound = rivals.filter(({ identity }) => identity !== undefined);
  return [...groupBy(sound, ({ identity }) => identity).values()].flatMap(([winner, ...losers]) =>
    losers.map(({ file }) =>
      aboutFile(
        'warning',
        file.path,
        `this file never applies, because its [match] equals that of "${winner.file.name}", whose name sorts first`,
        'Remove or merge one of the two, or make their [match] sections differ.',
      ),
    ),
  );
}

function onePerLayout(members: LinkedFile[], exactApp: string): Profile[] {
  return [...groupBy(members, ({ file }) => file.layout).values()]
    .map((rivals) => (rivals.find(({ file }) => file.app === exactApp) ?? rivals[0]).profile)
    .sort((a, b) => a.layout - b.layout);
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}
