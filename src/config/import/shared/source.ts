// The files that are imported, and the two ways in which reading them can fail.
import { readRegularFile } from '../../folder.js';
import { decodeText } from '../../syntax/decode.js';
import { Problem } from '../../syntax/diagnostics.js';

const LARGEST_SOURCE = 1024 * 1024;

/** One line of a source file. */
export interface Source {
  file: SourceFile;
  line: number;
  text: string;
}

export class SourceFile {
  readonly lines: string[];

  constructor(
    readonly path: string,
    readonly text: string,
    readonly isEncodingGuessed = false,
  ) {
    this.lines = text.split('\n');
  }

  /** Throws a Problem if the file cannot be read. */
  static read(path: string): SourceFile {
    const { text, isGuessed } = decodeText(readRegularFile(path, LARGEST_SOURCE));
    return new SourceFile(path, text, isGuessed);
  }

  /** The first of these that can be read. */
  static find(paths: readonly string[]): SourceFile | undefined {
    for (const path of paths) {
      try {
        return SourceFile.read(path);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
      }
    }
    return undefined;
  }

  at(line: number): Source {
    return { file: this, line, text: (this.lines[line - 1] ?? '').trim() };
  }
}

/** The file makes no sense as a whole, so nothing is written. */
export class BrokenSource extends Error {
  constructor(
    readonly source: Source,
    message: string,
    readonly cure: string,
  ) {
    super(message);
  }
}

/** One binding or option cannot be carried over. The rest can. */
export class Untranslatable extends Error {
  constructor(
    reason: string,
    /** Where the cause is, if that is not the binding's own line. */
    readonly source?: Source,
  ) {
    super(reason);
  }
}
