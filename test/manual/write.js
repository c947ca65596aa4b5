// "npm run docs" runs this. The screenshot is apart from the rest, since it needs Chromium and differs from run to run.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../support/project.js';
import { generatedFiles } from './generated.js';

for (const [path, text] of generatedFiles()) writeFileSync(join(PROJECT, path), text);
if (process.argv.includes('--screenshot')) await import('../pictures/editor.js');
