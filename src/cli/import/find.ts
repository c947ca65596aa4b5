// With no file named, the configs in the usual places are offered.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { printable, shellWord } from '../../common/printable.js';
import { UserError } from '../../common/user-error.js';
import { FORMATS, type Format } from '../../config/import/formats.js';
import type { SessionUser } from '../../session/user.js';

export interface Found {
  path: string;
  format: Format;
}

function configsIn(folder: string, format: Format): Found[] {
  try {
    const names = readdirSync(folder).filter((name) => FORMATS[format].ending.test(name));
    // keyd's app.conf is for its application mapper, and has another format.
    return names.filter((name) => name !== 'app.conf').map((name) => ({ path: join(folder, name), format }));
  } catch {
    return [];
  }
}

/** Undefined if the user chose none, or cannot be asked. */
export async function chooseConfig(user: SessionUser, only: Format | undefined): Promise<Found | undefined> {
  const roots = [
    ...new Set([process.env.XDG_CONFIG_HOME || '', join(user.home, '.config'), '/etc'].filter((root) => root !== '')),
  ];
  const formats = only === undefined ? (Object.keys(FORMATS) as Format[]) : [only];
  const found = formats.flatMap((format) => roots.flatMap((root) => configsIn(join(root, format), format)));
  if (found.length === 0)
    throw new UserError(
      printable(
        `found no config of ${formats.join(', ')} under ${roots.join(' or ')}. Name the file: remaki import FILE`,
      ),
    );

  if (!process.stdin.isTTY || !process.stdout.isTTY) {
    console.log('Found these configs. To import one, run:');
    for (const { path } of found) console.log(printable(`  remaki import ${shellWord(path)}`));
    return undefined;
  }
  for (const [index, { path, format }] of found.entries())
    console.log(printable(`${index + 1}. ${path} (${FORMATS[format].title})`));
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  // Control-D ends the question with an error.
  const answer = await terminal
    .question('Which one do you want to import? Type its number, or just Enter for none: ')
    .catch(() => '');
  terminal.close();
  if (answer.trim() === '') return undefined;
  const chosen = found[Number(answer) - 1];
  if (chosen === undefined) throw new UserError(`there is no number ${printable(answer)} in the list.`, 2);
  return chosen;
}
