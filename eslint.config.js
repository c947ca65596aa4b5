import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layout } from './test/lint/layout.js';

export default typescript.config(
  { ignores: ['dist/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.{ts,tsx}', 'integrations/**/*.ts'],
    plugins: { remaki: { rules: { layout } } },
    rules: { 'remaki/layout': 'error' },
  },
  {
    // The engine is pure: no clock, file, socket or process.
    files: ['src/engine/**/*.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', '**/linux/*', '**/daemon/*', 'koffi'] }],
      'no-restricted-globals': ['error', 'Date', 'performance', 'process', 'setTimeout', 'setInterval', 'console'],
    },
  },
  {
    // Titles, device names and config text are untrusted, so the page inserts nothing as markup.
    files: ['src/editor/page/**/*.{ts,tsx}'],
    rules: {
      'no-restricted-syntax': ['error', '[name=/^(dangerouslySetInnerHTML|innerHTML|outerHTML|insertAdjacentHTML)$/]'],
    },
  },
  {
    // No process is started to learn the focus.
    files: ['integrations/**/*.ts'],
    rules: { 'no-restricted-imports': ['error', 'node:child_process', 'child_process'] },
  },
);
