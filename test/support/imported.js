// Imports a config, and tells what an application gets when keys are struck under the result.
import { convert } from '../../dist/src/config/import/convert.js';
import { SourceFile } from '../../dist/src/config/import/shared/source.js';
import { EV_KEY, isModifierKey } from '../../dist/src/keys/codes.js';
import { controlName, keyCode, shortName } from '../../dist/src/keys/names.js';
import { FIXTURES } from '../../dist/src/scenario/fixtures.js';
import { Simulation } from '../../dist/src/scenario/simulation.js';

export const imported = (format, text, path = 'config') => convert(new SourceFile(path, text), format);

export const entriesOf = (files) => files.map(({ name, text }) => ({ name, path: name, content: Buffer.from(text) }));

/** From [code, value] pairs to one word for each key that goes down, such as `ctrl+c`. Only right Alt differs from its left twin. */
export function typedBy(edges) {
  const held = new Set();
  return edges.flatMap(([code, value]) => {
    const name = shortName(controlName(code));
    if (isModifierKey(code) && value < 2) held[value === 1 ? 'add' : 'delete'](name);
    if (isModifierKey(code) || value !== 1) return [];
    const modifiers = [...held].map((key) => (key === 'rightalt' ? 'altgr' : key.replace(/^(left|right)/, '')));
    return [[...new Set(modifiers.sort()), name].join('+')];
  });
}

/** `strokes` are [gap in ms, key, value]. Commands appear after the keys. */
export function typedUnder(files, strokes, { window = null, device = FIXTURES.keyboard } = {}) {
  const world = new Simulation();
  world.configure(entriesOf(files));
  world.plug('keyboard', device);
  world.focus(window && { instance: '', title: '', ...window });
  for (const [gap, key, value] of strokes) {
    world.wait(gap);
    world.send('keyboard', [{ type: EV_KEY, code: keyCode(key), value }]);
  }
  world.wait(2000);
  const outputs = world.takeOutputs();
  const edges = outputs.filter(({ type }) => type === EV_KEY).map(({ code, value }) => [code, value]);
  return [...typedBy(edges), ...outputs.flatMap(({ effect }) => effect ?? [])];
}
