// Run by the build: bundles the editor's page, and writes its entry for the application menu.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync, appendFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { packagePath } from '../../common/package-path.js';
import { DARK, drawingCss, LIGHT } from '../../editor/drawing/style.js';

const source = (name: string): string => packagePath(`src/editor/page/${name}`);
const built = (name: string): string => packagePath(`dist/src/editor/page/${name}`);

const { metafile } = await build({
  absWorkingDir: packagePath(''),
  entryPoints: [source('main.tsx'), { in: source('style/index.css'), out: 'main' }],
  outdir: built(''),
  bundle: true,
  minify: true,
  format: 'esm',
  target: ['firefox115', 'chrome114'],
  metafile: true,
});
appendFileSync(built('main.css'), `${drawingCss(LIGHT)}@media (prefers-color-scheme: dark) {${drawingCss(DARK)}}\n`);

const libraries = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
);
const licences = [...libraries].sort().map((folder) => {
  const file = readdirSync(packagePath(folder)).find((name) => /^licen[cs]e/i.test(name)) as string;
  return `${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(packagePath(join(folder, file)), 'utf8')}`;
});
writeFileSync(built('LICENSES.txt'), `main.js contains these libraries.\n\n${licences.join('\n\n')}`);

for (const [from, to] of [
  [source('index.html'), built('index.html')],
  [source('icon.svg'), built('icon.svg')],
  [source('icon.svg'), packagePath('dist/share/icons/hicolor/scalable/apps/remaki.svg')],
  [packagePath('src/cli/edit/remaki.desktop'), packagePath('dist/share/applications/remaki.desktop')],
]) {
  mkdirSync(dirname(to), { recursive: true });
  copyFileSync(from, to);
}
