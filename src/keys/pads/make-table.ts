// Regenerates the bundled table from a checkout of https://github.com/mdqinc/SDL_GameControllerDB:
//   node dist/src/keys/pads/make-table.js PATH/TO/gamecontrollerdb.txt "REVISION"
import { readFileSync, writeFileSync } from 'node:fs';
import { packagePath } from '../../common/package-path.js';
import { TABLE_FILE } from './known-pads.js';
import { FIELDS, parseRow, type PadRow } from './pad-row.js';

const [source, revision] = process.argv.slice(2);
if (revision === undefined) throw new Error('Give the path of gamecontrollerdb.txt, and its revision.');

/** These rows turn a single Joy-Con on its side. remaki holds it upright, as the kernel's driver does. */
const isSideways = ({ name, fields }: PadRow): boolean =>
  name.includes('Joy-Con') && fields.leftx?.startsWith('a1') === true;

const layouts = new Map<string, string[]>();
for (const line of readFileSync(source, 'utf8').split('\n')) {
  const row = parseRow(line);
  if (row === undefined || isSideways(row)) continue;
  const layout = FIELDS.map((field) => row.fields[field] ?? '-')
    .join(' ')
    .replace(/( -)+$/, '');
  layouts.set(layout, [...(layouts.get(layout) ?? []), `${row.guid} ${row.name}`]);
}

const lines = [
  `# The Linux rows of SDL_GameControllerDB, https://github.com/mdqinc/SDL_GameControllerDB, at ${revision}.`,
  '# They are the work of its contributors, under the zlib licence in the file LICENSE beside this one.',
  '# This is an altered version, written by src/keys/pads/make-table.ts: rows are grouped by layout, and the',
  '# fields that remaki does not use and the rows for a sideways Joy-Con are left out. After each = come:',
  `# ${FIELDS.join(' ')}`,
  ...[...layouts].flatMap(([layout, pads]) => [`= ${layout}`, ...pads]),
];
writeFileSync(packagePath(TABLE_FILE), `${lines.join('\n')}\n`);
