// The build replaces this file's output with a bundle, because loading forty modules takes longer than checking twenty files.
// It lies beside package-path.ts, so that the bundle finds the package.
export { run } from './cli/check.js';
