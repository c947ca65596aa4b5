// keyd installs these layouts for configs to include. They must import on a computer that does not have keyd, too.
import { SourceFile } from '../shared/source.js';

const QWERTY = "-=qwertyuiop[]asdfghjkl;'zxcvbnm,./";
const LAYOUTS = new Map([
  ['colemak', "-=qwfpgjluy;[]arstdhneio'zxcvbkm,./"],
  ['dvorak', "[]',.pyfgcrl/=aoeuidhtns-;qjkxbmwvz"],
  ['workman', "-=qdrwbjfup;[]ashtgyneoi'zxmcvkl,./"],
]);

export function stockLayout(include: string): SourceFile | undefined {
  const [, name] = /^layouts\/(\w+)$/.exec(include) ?? [];
  const keys = LAYOUTS.get(name);
  if (keys === undefined) return undefined;
  const lines = [...keys].flatMap((key, index) => (key === QWERTY[index] ? [] : [`${QWERTY[index]} = ${key}`]));
  return new SourceFile(include, [`[${name}:layout]`, ...lines].join('\n'));
}
