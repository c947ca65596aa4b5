// How a config names a script.
import { Problem } from '../syntax/diagnostics.js';
import { isTable } from '../syntax/toml.js';
import { describeValue, textValue, type ValueKind } from '../syntax/values.js';

/** In [scripts], the trigger that stands for every event of the device. */
export const EVERY_EVENT = '*';
export const SCRIPTS_FOLDER = 'scripts';
export const MODULE_NAME = /\.[mc]?js$/;

/** Reads to the file's name within the scripts folder. */
export const scriptName: ValueKind<string> = {
  schema: textValue.schema,
  read(value, name) {
    const file = textValue
      .read(value, name)
      .trim()
      .replace(/^(\.\/)?(scripts\/)?/, '');
    if (file.includes('\0') || file.split('/').some((part) => ['', '.', '..'].includes(part))) {
      throw new Problem(
        `${describeValue(value)} is not a file in ${SCRIPTS_FOLDER}/`,
        'Write "hello" for scripts/hello.js. For a file elsewhere, put a symlink there.',
      );
    }
    return MODULE_NAME.test(file) ? file : `${file}.js`;
  },
};

/** Reads to JSON. */
export const scriptParams: ValueKind<string> = {
  schema: {},
  read(value, name) {
    try {
      return JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? String(part) : part));
    } catch {
      throw new Problem(`${name} is nested too deep`, `Flatten this ${isTable(value) ? 'table' : 'list'}.`);
    }
  },
};
