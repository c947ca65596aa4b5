// Things in the config folder that look like configs, but that nothing reads.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { packagePath } from '../common/package-path.js';
import type { Catalog } from './catalog.js';
import { readEntry } from './folder.js';
import { realPath } from './includes.js';
import { decodeText } from './syntax/decode.js';
import { aboutFile, Problem, type Diagnostic } from './syntax/diagnostics.js';
import { EXTENSION, isConfigName } from './syntax/file-name.js';

/** Hidden files, what editors and package managers leave behind, and what the user has put aside. */
const PUT_ASIDE =
  /^[.#]|~$|(^|[._-])(bak|backups?|old|orig|off|disabled|unused|archived?|examples?|samples?|save|sw[a-p]|te?mp|pacnew|pacsave|rpmnew|rpmsave|dpkg-\w+)[._-]?\d*$/i;
const OWN_PURPOSE = /^(scripts|node_modules|readme.*)$|\.(md|scenario|[cm]?js|ts|json|sh|nix|py|rb)$/i;
const SECTION = /^[ \t]*\[(remap|commands|movements|scripts|settings|match|layers\.[^\]\n]+)\]/im;
/** The folder may be any folder, such as a home, and the daemon looks at each reload. */
const MOST_LOOKS = 200;
const DEEPEST_LOOK = 3;

export function isMeantAsToml(name: string): boolean {
  return /[.,]toml\b/i.test(name) && !PUT_ASIDE.test(name);
}

export function ignoredFiles(catalog: Catalog, folder: string): Diagnostic[] {
  const included = new Set(catalog.files.flatMap((file) => file.included.map(({ path }) => realPath(path))));
  const search = new Search();
  const strangers = namesIn(folder).filter((name) => !isConfigName(name) && !OWN_PURPOSE.test(name));
  return strangers.slice(0, MOST_LOOKS).flatMap((name) => {
    const path = resolve(folder, name);
    if (!isFolder(path))
      return included.has(realPath(path)) || !looksLikeConfig(path, name) ? [] : misnamed(path, name);
    // Each subfolder of the examples is a config folder of its own.
    if (realPath(resolve(folder)) === realPath(packagePath('configs'))) return [];
    const inside = `${realPath(path)}/`;
    const configs = search.configsIn(path, name);
    const isUsed =
      [...included].some((file) => file.startsWith(inside)) ||
      configs.some((config) => included.has(realPath(resolve(folder, config))));
    if (isUsed || configs.length === 0) return [];
    return aboutFile(
      'warning',
      path,
      'the files in this subfolder are ignored, because nothing includes them',
      `Move them up into the config folder, or add INCLUDE = [${JSON.stringify(configs[0])}] to the [settings] of a file.`,
    );
  });
}

class Search {
  private looksLeft = MOST_LOOKS;

  /** As paths that start with `name`. */
  configsIn(path: string, name: string, depth = 1): string[] {
    return namesIn(path).flatMap((inner) => {
      if (isConfigName(inner.toLowerCase())) return join(name, inner);
      const mayDescend = depth < DEEPEST_LOOK && this.looksLeft-- > 0 && isFolder(join(path, inner));
      return mayDescend ? this.configsIn(join(path, inner), join(name, inner), depth + 1) : [];
    });
  }
}

function misnamed(path: string, name: string): Diagnostic {
  const stem = name.trimEnd().replace(/[.,]toml\b.*$|\.(to?m?l?|tmol|tolm|txt|conf|cfg|ini|config)$/i, '');
  const meant = stem + EXTENSION;
  // Renaming would overwrite the file that is in use.
  const cure = existsSync(join(dirname(path), meant)) ? `Move its lines into "${meant}"` : `Rename it to "${meant}"`;
  return aboutFile(
    'warning',
    path,
    `this file is ignored, because its name does not end in ${EXTENSION}${/\.toml$/i.test(name) ? ', in lower case' : ''}`,
    `${cure}. To keep it aside, end its name in .off.`,
  );
}

function looksLikeConfig(path: string, name: string): boolean {
  if (isMeantAsToml(name)) return true;
  const { content } = readEntry(path);
  return !(content instanceof Problem) && SECTION.test(decodeText(content).text);
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((name) => !PUT_ASIDE.test(name));
  } catch {
    return [];
  }
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
