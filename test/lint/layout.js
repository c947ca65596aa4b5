// An ESLint rule that keeps imports going one way, and folders small.
import { readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

const PROJECT = join(import.meta.dirname, '../..');
const MOST_FILES = 15;

/** A folder imports only from those before it, so no circle can form. Type imports count too. */
const ORDER = [
  'src/common',
  'src/keys',
  'src/keys/pads',
  'src/linux',
  'src/session',
  'integrations/shared',
  'integrations/wayland',
  'integrations/x11',
  'integrations/kwin',
  'integrations',
  'integrations/lock',
  'src/text',
  'src/engine/core',
  'src/engine/emit',
  'src/engine/decode/gyro',
  'src/engine/decode',
  'src/engine/decide/state',
  'src/engine/decide/actions',
  'src/engine/decide',
  'src/engine',
  'src/config/syntax',
  'src/config/language',
  'src/config',
  'src/config/review',
  'src/config/watch',
  'src/config/import/shared',
  'src/config/import/keyd',
  'src/config/import/lisp',
  'src/config/import/kanata',
  'src/config/import/kmonad',
  'src/config/import/xremap',
  'src/config/import',
  'src/scenario',
  'src/devices',
  'src/control',
  'src/daemon/input',
  'src/daemon/scripts',
  'src/daemon',
  'src/library',
  'src/library/grab',
  'src/library/hotkeys',
  'src/cli/shared',
  'src/cli/commands',
  'src/cli/doctor',
  'src/cli/monitor',
  'src/cli/bounces',
  'src/cli/filter',
  'src/cli/chatter',
  'src/cli/init',
  'src/cli/import',
  'src/editor/model',
  'src/editor/drawing',
  'src/editor/page/state',
  'src/editor/page/widgets',
  'src/editor/page/forms',
  'src/editor/page/panels',
  'src/editor/page',
  'src/editor/toml',
  'src/editor/view',
  'src/editor/files',
  'src/editor/live',
  'src/editor/server',
  'src/cli/edit',
  'src/cli/install',
  'src/cli/bundle',
  'src/cli',
  'src/cli/manual',
  'src',
];

const folderOf = (path) => relative(PROJECT, dirname(path));

export const layout = {
  create(context) {
    const folder = folderOf(context.filename);
    const report = (node, message) => context.report({ node, message });

    function checkImport({ source }) {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const target = folderOf(join(dirname(context.filename), source.value));
      if (ORDER.includes(folder) && ORDER.indexOf(target) > ORDER.indexOf(folder)) {
        report(source, `${folder} may not import from ${target}, which comes after it in test/lint/layout.js.`);
      }
    }

    return {
      Program(node) {
        if (!ORDER.includes(folder)) report(node, `Give ${folder} its place in test/lint/layout.js.`);
        const files = readdirSync(dirname(context.filename), { withFileTypes: true }).filter((entry) => entry.isFile());
        if (files.length > MOST_FILES) report(node, `${folder} has more than ${MOST_FILES} files. Split it.`);
      },
      ImportDeclaration: checkImport,
      ImportExpression: checkImport,
      ExportAllDeclaration: checkImport,
      ExportNamedDeclaration: checkImport,
      TSImportType: checkImport,
    };
  },
};
