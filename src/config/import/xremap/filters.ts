// xremap asks each block whether it applies. remaki picks one file, so each set of answers needs its own.
import { globMatcher } from '../../syntax/glob.js';
import { groupBy } from '../../device-config.js';
import { literalGlob, nameAtPath } from '../shared/devices.js';
import type { Notes } from '../shared/notes.js';
import { Untranslatable } from '../shared/source.js';
import { listOf, textOf, type Value } from './document.js';
import { globsOf } from './globs.js';

export type Subject = 'application' | 'window' | 'device';

/** Begins the glob of a device that is named by its vendor and product. */
export const ID_MARK = 'ids:';

export interface Pattern {
  globs: string[];
  /** A text that it matches, to ask other patterns about. */
  sample: string;
  /** Of two that match a sample, the higher says more about it. */
  rank: number;
  test(text: string): boolean;
}

export interface Filter {
  isNegated: boolean;
  patterns: Pattern[];
}

/** Apps, titles or devices for which every filter gives the same answer. */
export interface Group {
  label: string;
  globs: string[];
  /** Those of other groups that its globs would match too. */
  except: string[];
  sample: string;
}

export function filterOf(value: Value, subject: Subject, notes: Notes): Filter | undefined {
  const only = value.fields?.get('only');
  const listed = only ?? value.fields?.get('not');
  if (listed === undefined && listOf(value).length > 0)
    throw new Untranslatable(`${subject} takes only or not`, value.source);
  if (listed === undefined) return undefined;
  const items = listOf(listed);
  const read = (item: Value): Pattern => patternOf(textOf(item), subject);
  // Without one of its items, `only` still holds for the rest. `not` would reach what the user kept it from.
  if (only === undefined || items.length === 1) return { isNegated: only === undefined, patterns: items.map(read) };
  return { isNegated: false, patterns: items.flatMap((item) => notes.attempt(item.source, () => read(item)) ?? []) };
}

/** Undefined stands for something that no pattern matches. */
export function passes(filter: Filter | undefined, text: string | undefined): boolean {
  return (
    filter === undefined ||
    filter.isNegated !== (text !== undefined && filter.patterns.some((pattern) => pattern.test(text)))
  );
}

function patternOf(text: string, subject: Subject): Pattern {
  const [, expression] = subject === 'device' ? [] : (/^\/(.*)\/$/s.exec(text) ?? []);
  const globs = expression === undefined ? plainGlobs(text, subject) : globsOf(expression);
  const sample = expression === undefined && subject !== 'device' ? text : sampleOf(globs[0]);
  try {
    const matches = globMatcher(globs);
    return {
      globs,
      sample,
      rank: expression === undefined ? sample.length : 0,
      test: (other) => other === sample || matches(other),
    };
  } catch {
    throw new Untranslatable(`no glob stands for ${text}`);
  }
}

const sampleOf = (glob: string): string =>
  glob.replace(/\\(.)|\[\^?(.)[^\]]*\]|[*?]/g, (_, escaped?: string, listed?: string) => escaped ?? listed ?? '~');

function plainGlobs(text: string, subject: Subject): string[] {
  const glob = literalGlob(text);
  if (subject === 'device') return [deviceGlob(text)];
  if (subject === 'window') return [glob];
  // A name without a dot also matches the end of org.gnome.Nautilus. Under X11, slack.Slack is an instance and a class.
  const parts = glob.split('.');
  return parts.length === 1 ? [glob, `*.${glob}`] : parts.length === 2 ? [glob, parts[1]] : [glob];
}

function deviceGlob(text: string): string {
  const ids = /^ids:(?:0x)?([\da-f]{1,4}):(?:0x)?([\da-f]{1,4})$/i.exec(text)?.slice(1);
  if (ids !== undefined)
    return ID_MARK + ids.map((id) => (parseInt(id, 16) === 0 ? '*' : id.padStart(4, '0'))).join(':');
  if (!/^(\/dev\/|event\d+$)/.test(text)) return `*${literalGlob(text)}*`;
  const name = nameAtPath(text.startsWith('/') ? text : `/dev/input/${text}`);
  if (name === undefined)
    throw new Untranslatable(`${text} names no connected device; name it as "remaki devices" does`);
  return name;
}

export function groupsOf(filters: readonly (Filter | undefined)[]): Group[] {
  const all = filters.flatMap((filter) => filter?.patterns ?? []).flatMap(oneForEachGlob);
  const patterns = [...new Map(all.map((pattern) => [pattern.globs.join().toLowerCase(), pattern])).values()];
  const answers = ({ sample }: Pattern): string =>
    [sample.startsWith(ID_MARK), ...filters.map((filter) => passes(filter, sample))].join();
  const groups = [...groupBy(patterns, answers).values()];
  return groups.map((members) => ({
    label: members[0].sample.replace(/^[a-z]+\.(.+\.)?/, '').replaceAll('~', ' '),
    sample: members[0].sample,
    globs: [...new Set(members.flatMap(({ globs }) => globs))],
    except: patterns
      .filter(
        (other) =>
          !members.includes(other) &&
          members.some((own) => own.test(other.sample) && (!other.test(own.sample) || other.rank > own.rank)),
      )
      .flatMap(({ globs }) => globs),
  }));
}

/** The choices of one expression may each overlap with other patterns. */
function oneForEachGlob(pattern: Pattern): Pattern[] {
  if (pattern.rank > 0) return [pattern];
  return pattern.globs.map((glob) => ({ globs: [glob], sample: sampleOf(glob), rank: 0, test: globMatcher([glob]) }));
}
