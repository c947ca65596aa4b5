import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { printable } from '../../common/printable.js';
import { UserError } from '../../common/user-error.js';
import { convert, type Conversion, type Target } from '../../config/import/convert.js';
import { formatOf, FORMATS, type Format } from '../../config/import/formats.js';
import { BrokenSource, SourceFile } from '../../config/import/shared/source.js';
import { diagnosticOf } from '../../config/loader.js';
import { Problem, Reporter, type Diagnostic } from '../../config/syntax/diagnostics.js';
import { EXTENSION, looseName } from '../../config/syntax/file-name.js';
import { invisibleIn, RETYPE_IT } from '../../config/syntax/lookalikes.js';
import { START_CURE } from '../../control/client.js';
import { NodeList } from '../../devices/nodes.js';
import { sessionUser } from '../../session/user.js';
import { checkFolder } from '../commands/check.js';
import { becomeUser } from '../commands/setup.js';
import { namedDevice } from '../init/choose.js';
import type { CommandRunner } from '../shared/command.js';
import { currentConfig } from '../shared/current-config.js';
import { deviceStem } from '../shared/file-stem.js';
import { count, paint, printDiagnostics } from '../shared/style.js';
import { chooseConfig } from './find.js';

export const run: CommandRunner = async ({ options, operands: [named] }) => {
  const { config: flag, device } = options as Record<string, string | undefined>;
  const from = options.from as Format | undefined;
  const user = sessionUser();
  const chosen = named === undefined ? await chooseConfig(user, from) : { path: named, format: from };
  if (chosen === undefined) return 0;
  const target = device === undefined ? undefined : targetFor(device);

  let format: Format | undefined;
  let conversion: Conversion;
  try {
    const file = SourceFile.read(chosen.path);
    if (file.text.trim() === '') throw new Problem('the file is empty', 'Check that it is the right one.');
    format = chosen.format ?? formatOf(file);
    if (format === undefined)
      throw new Problem(
        'this does not look like a config of keyd, kanata, KMonad or xremap',
        'If it is one, say which with --from.',
      );
    conversion = convert(file, format, target);
  } catch (error) {
    printDiagnostics([diagnosticFor(error, chosen.path)], process.stderr);
    return 1;
  }

  const { files, lost, remarks } = conversion;
  if (options['dry-run']) {
    for (const { name, text } of files) console.log(`${paint('bold', `==> ${name} <==`)}\n${text}`);
    console.log(`${verdict(lost)} Nothing was written, since this is a dry run.`);
    return 0;
  }
  const { folder, status, isDefault } = await currentConfig(flag, user);
  if (user.viaSudo) becomeUser(user);
  writeAll(folder, files);
  for (const { name } of files) console.log(`Wrote ${printable(join(folder, name))}`);
  for (const line of [...lost.map((each) => paint('yellow', each)), ...remarks]) console.log(line);
  const paths = files.map(({ name }) => join(folder, name));
  printDiagnostics(
    checkFolder(folder).problems.filter(({ file }) => paths.includes(file)),
    process.stdout,
  );
  console.log(`${verdict(lost)} Stop ${FORMATS[format].title} first, since only one program can take a keyboard.`);
  if (isDefault)
    console.log('The built-in default, in which a gamepad is a mouse, ends now that there is a config folder.');
  if (status === undefined) console.log(`The daemon is not running. ${START_CURE}`);
  return 0;
};

const verdict = (lost: string[]): string =>
  lost.length === 0 ? 'Everything was carried over.' : `${count(lost.length, 'thing')} could not be carried over.`;

/** A part of a name will do for a connected device. Any other name is taken as it stands. */
function targetFor(word: string): Target {
  if (word.trim() === '') throw new UserError('the device name is empty. See "remaki devices".', 2);
  const isConnected =
    word.startsWith('/dev/') ||
    new NodeList().current().some(({ info }) => looseName(info.name).includes(looseName(word)));
  const name = isConnected ? namedDevice(word, undefined).name : word;
  const { text, glob } = deviceStem(name);
  return { name, stem: text, glob };
}

function diagnosticFor(error: unknown, path: string): Diagnostic {
  if (error instanceof Problem) return diagnosticOf(path, error);
  if (!(error instanceof BrokenSource)) throw error;
  const { file, line, text } = error.source;
  const reporter = new Reporter(file.path, file.text);
  reporter.report('error', line, error.message, pastingCure(text) ?? error.cure);
  return reporter.diagnostics[0];
}

/** For what comes along when a config is copied from a web page. */
function pastingCure(line: string): string | undefined {
  if (/^(```|~~~)/.test(line)) return 'Remove this Markdown fence, and the one at the other end of the config.';
  const invisible = invisibleIn(line);
  return invisible && `This line has ${invisible}. ${RETYPE_IT}`;
}

/** All or none. An old app file of the same device would join the new ones, so it is in the way too. */
function writeAll(folder: string, files: Conversion['files']): void {
  const deviceOf = (name: string): string => looseName(name.slice(0, -EXTENSION.length).split('::')[0]);
  const written: string[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    const taken = readdirSync(folder).find(
      (name) => name.endsWith(EXTENSION) && files.some((file) => deviceOf(file.name) === deviceOf(name)),
    );
    if (taken !== undefined)
      throw new UserError(
        printable(
          `${join(folder, taken)} exists already, so nothing was written. Move it away, or name another folder with --config.`,
        ),
      );
    for (const { name, text } of files) {
      writeFileSync(join(folder, name), text, { flag: 'wx' });
      written.push(name);
    }
  } catch (error) {
    for (const name of written) rmSync(join(folder, name));
    if (error instanceof UserError) throw error;
    throw new UserError(
      printable(`cannot write the config: ${(error as Error).message}. Name another folder with --config.`),
    );
  }
}
