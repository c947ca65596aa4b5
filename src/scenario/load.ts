import { decodeText } from '../config/syntax/decode.js';
import { Problem, type Diagnostic } from '../config/syntax/diagnostics.js';
import { readRegularFile } from '../config/folder.js';
import { diagnosticOf } from '../config/loader.js';
import { parseScenarios, type Scenario } from './parse.js';

/** Recordings of a fast mouse grow large. */
const LARGEST_SCENARIO = 64 * 1024 * 1024;

export function loadScenarios(path: string): { scenarios: Scenario[]; diagnostics: Diagnostic[] } {
  try {
    return parseScenarios(decodeText(readRegularFile(path, LARGEST_SCENARIO)).text, path);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { scenarios: [], diagnostics: [diagnosticOf(path, error)] };
  }
}
