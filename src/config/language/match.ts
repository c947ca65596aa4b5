// The [match] section: choosing a device or a window by more than a file name can say.
import type { FocusedWindow } from '../../../integrations/shared/desktop.js';
import { deviceId, deviceKinds, type DeviceInfo } from '../../keys/device.js';
import { isConsolePad, isVirtualPad } from '../../keys/pads/guess.js';
import { Problem, type Reporter } from '../syntax/diagnostics.js';
import { globMatcher } from '../syntax/glob.js';
import { invisibleIn, RETYPE_IT } from '../syntax/lookalikes.js';
import { didYouMean, orList } from '../../common/suggest.js';
import { lineOf, type Table } from '../syntax/toml.js';
import { choiceValue, listOf, textValue, type ValueKind } from '../syntax/values.js';

export interface MatchKey<Subject> {
  help: string;
  kind: ValueKind<string[]>;
  /** What the globs are tried against. */
  texts(subject: Subject): string[];
  /** It holds if no glob matches. */
  excludes?: boolean;
}

export interface Matcher<Subject> {
  /** Of two that match, the one that asks for more wins. */
  specificity: number;
  /** Equal for sections that ask the same, however they are written. Undefined if it has a mistake. */
  identity: string | undefined;
  /** The globs of its `name` key. */
  names: string[];
  test(subject: Subject): boolean;
}

const globs = listOf<string>({
  schema: textValue.schema,
  read(value, name, warner) {
    const glob = textValue.read(value, name);
    const invisible = invisibleIn(glob);
    if (invisible !== undefined)
      warner?.warn(`${name} has ${invisible}, which a plain space does not match`, `${RETYPE_IT} A ? matches both.`);
    return glob;
  },
});
const ids = listOf<string>({
  schema: textValue.schema,
  read(value, name) {
    const id = textValue.read(value, name).trim();
    if (/^([\da-f?]{4}|[\da-f?]*\*):([\da-f?]{4}|[\da-f?]*\*)$/i.test(id)) return id;
    throw new Problem(`"${id}" is not a device id`, 'Write vendor:product as remaki devices shows it: "054c:09cc".');
  },
});

/** A gamepad can also be a wheel, a flight stick or another program's output. A console pad is none of those. */
function kindsOf(device: DeviceInfo): string[] {
  const kinds = deviceKinds(device);
  return kinds.includes('gamepad') && isConsolePad(device) && !isVirtualPad(device) ? [...kinds, 'console-pad'] : kinds;
}

// In rising order of how much each says.
export const DEVICE_KEYS: Record<string, MatchKey<DeviceInfo>> = {
  kind: {
    help: 'The kind of device.',
    kind: listOf(choiceValue('keyboard', 'mouse', 'gamepad', 'tablet', 'touchpad', 'console-pad')),
    texts: kindsOf,
  },
  name: { help: 'Globs for the device name.', kind: globs, texts: (device) => [device.name] },
  id: { help: 'Vendor and product: "054c:09cc".', kind: ids, texts: (device) => [deviceId(device)] },
  phys: { help: 'Globs for the port that the device is on.', kind: globs, texts: (device) => [device.phys] },
  uniq: { help: 'Globs for the serial number or Bluetooth address.', kind: globs, texts: (device) => [device.uniq] },
};

const WINDOW_KEYS: Record<string, MatchKey<FocusedWindow>> = {
  app: {
    help: 'Globs for the app id, X11 class or X11 instance.',
    kind: globs,
    texts: ({ app, instance }) => (instance ? [app, instance] : [app]),
  },
  title: { help: 'Globs for the window title.', kind: globs, texts: ({ title }) => [title] },
};

function withExclusions<Subject>(
  keys: Record<string, MatchKey<Subject>>,
  ...names: string[]
): Record<string, MatchKey<Subject>> {
  const exclusion = (name: string): [string, MatchKey<Subject>] => [
    `not_${name}`,
    { ...keys[name], help: `Like ${name}, but leaves out what it matches.`, excludes: true },
  ];
  return { ...keys, ...Object.fromEntries(names.map(exclusion)) };
}

export const DEVICE_MATCH = withExclusions(DEVICE_KEYS, 'name', 'id');
export const WINDOW_MATCH = withExclusions(WINDOW_KEYS, 'app', 'title');

/** A section with a mistake matches nothing: leaving the bad key out would grab more than was meant. */
export function parseMatch<Subject>(
  table: Table,
  keys: Record<string, MatchKey<Subject>>,
  reporter: Reporter,
): Matcher<Subject> {
  const known = Object.keys(keys);
  let specificity = 0;
  const asked = new Map<string, string[]>();
  const tests = Object.keys(table).map((written) =>
    reporter.attempt(lineOf(table, written) ?? null, () => {
      const name = written.toLowerCase();
      if (!known.includes(name))
        throw new Problem(`[match] in this file has no key "${written}", so the file matches nothing`, () =>
          cureFor(name, known),
        );
      const patterns = keys[name].kind.read(table[written], name, reporter.at(lineOf(table, written) ?? null));
      const matches = compileGlobs(patterns);
      asked.set(name, [...new Set(patterns.map((pattern) => pattern.toLowerCase()))].sort());
      const { excludes = false } = keys[name];
      // "All but these" says less than any key that names what it wants.
      specificity += excludes ? 100 : 1000 + 2 ** known.indexOf(name);
      return (subject: Subject) => keys[name].texts(subject).some(matches) !== excludes;
    }),
  );
  return {
    specificity,
    identity: tests.includes(undefined) ? undefined : JSON.stringify([...asked].sort(([a], [b]) => a.localeCompare(b))),
    names: asked.get('name') ?? [],
    test: (subject) => tests.every((test) => test?.(subject) === true),
  };
}

function compileGlobs(patterns: string[]): (text: string) => boolean {
  try {
    return globMatcher(patterns);
  } catch (error) {
    throw new Problem(
      `this is not a usable glob: ${(error as Error).message}`,
      'Use * for any text and ? for one character.',
    );
  }
}

function cureFor(name: string, known: string[]): string {
  if (Object.hasOwn(WINDOW_MATCH, name)) return `Move ${name} to an app file, named Device::something.toml.`;
  if (Object.hasOwn(DEVICE_MATCH, name)) return `Move ${name} to the main file, Device.toml.`;
  return didYouMean(name, known) ?? `It takes ${orList(known)}.`;
}
