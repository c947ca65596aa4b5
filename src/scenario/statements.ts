export interface Statement {
  /** Where it starts in the text. */
  offset: number;
  line: number;
  source: string;
  /** The indented lines under it, without their indent. */
  block: string[];
}

/** Reads as it goes, from the start of the text or from an earlier statement. */
export function* statementsOf(text: string, { offset, line } = { offset: 0, line: 1 }): Generator<Statement> {
  let last: Statement | undefined;
  for (let end; offset <= text.length; offset = end + 1, line++) {
    end = text.indexOf('\n', offset);
    if (end < 0) end = text.length;
    const source = text.slice(offset, end);
    const isBlank = source.trim() === '' || source.startsWith('#');
    if (last !== undefined && (isBlank || /^\s/.test(source))) {
      last.block.push(source.startsWith('#') ? '' : source);
    } else if (!isBlank && !source.trimStart().startsWith('#')) {
      if (last !== undefined) yield withoutIndent(last);
      last = { offset, line, source: source.trim(), block: [] };
    }
  }
  if (last !== undefined) yield withoutIndent(last);
}

function withoutIndent(statement: Statement): Statement {
  const indent = /^\s*/.exec(statement.block.find((line) => line.trim() !== '') ?? '')?.[0] ?? '';
  statement.block = statement.block.map((line) =>
    line.startsWith(indent) ? line.slice(indent.length) : line.trimStart(),
  );
  return statement;
}
