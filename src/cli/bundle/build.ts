// Run by the build: joins the modules of the daemon's control thread, in the place of the compiled `run` command.
// Node spends over a millisecond and some kilobytes on each module. Nothing is minified, so a stack trace keeps its names.
// The input thread is left alone: a bundle turns constants into variables, which V8 cannot fold into the key path.
import { readFileSync, rmSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { packagePath } from '../../common/package-path.js';

const ROOT = packagePath('');
const ENTRY = 'src/cli/commands/run';
const CHUNKS = 'src/daemon/bundled';
/** The entry point and the chunks both lie this deep in dist. */
const TO_DIST = '../../../';
/** main.js must know an error by its class, and the demo is no part of the daemon. */
const LEFT_OUT = ['src/common/user-error.js', 'src/cli/commands/demo.js'];

const keepPlaces: Plugin = {
  name: 'keep-places',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const module = relative(ROOT, resolve(resolveDir, path));
      return LEFT_OUT.includes(module) ? { path: TO_DIST + module, external: true } : undefined;
    });
    // A module finds other files from where it was compiled to.
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const compiled = JSON.stringify(TO_DIST + relative(ROOT, path).replace(/ts$/, 'js'));
      const source = readFileSync(path, 'utf8');
      return { loader: 'ts', contents: source.replaceAll('import.meta.url', `new URL(${compiled}, $&).href`) };
    });
  },
};

rmSync(packagePath(`dist/${CHUNKS}`), { recursive: true, force: true });
await build({
  absWorkingDir: ROOT,
  entryPoints: [{ in: `./${ENTRY}.ts`, out: ENTRY }],
  outdir: 'dist',
  chunkNames: `${CHUNKS}/[name]-[hash]`,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  packages: 'external',
  plugins: [keepPlaces],
});
