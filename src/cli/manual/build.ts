// Run by the build: writes what install.sh copies to PREFIX/share. A folder may be named instead of dist/share.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packagePath } from '../../common/package-path.js';
import { bashCompletion } from './bash-completion.js';
import { fishCompletion } from './fish-completion.js';
import { manPage } from './man-page.js';
import { SCHEMA_FILE } from '../../common/share-paths.js';
import { configSchema } from '../../config/schema.js';
import { zshCompletion } from './zsh-completion.js';

const FILES = {
  'man/man1/remaki.1': manPage(),
  'bash-completion/completions/remaki': bashCompletion(),
  'zsh/site-functions/_remaki': zshCompletion(),
  'fish/vendor_completions.d/remaki.fish': fishCompletion(),
  [SCHEMA_FILE]: `${JSON.stringify(configSchema())}\n`,
};

for (const [name, text] of Object.entries(FILES)) {
  const path = join(process.argv[2] ?? packagePath('dist/share'), name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
