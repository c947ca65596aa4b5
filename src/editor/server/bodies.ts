// Reads the body of a request, and takes only what has the expected shape.
import type { IncomingMessage } from 'node:http';
import { Refusal, type Requests } from '../model/protocol.js';
import { DEEPEST_VALUE, isValueTable } from '../model/values.js';

/** Room for the largest config file, escaped. */
const LARGEST_BODY = 3 * 1024 * 1024;

type Test = (value: unknown) => boolean;

const text: Test = (value) => typeof value === 'string';
const number: Test = (value) => Number.isFinite(value);
const flag: Test = (value) => typeof value === 'boolean';
const oneOf =
  (...choices: unknown[]): Test =>
  (value) =>
    choices.includes(value);
const anyOf =
  (...tests: Test[]): Test =>
  (value) =>
    tests.some((test) => test(value));
const listOf =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const table =
  (fields: Record<string, Test>): Test =>
  (value) =>
    isValueTable(value) && Object.entries(fields).every(([name, test]) => test(value[name]));

const key: Test = (value) => text(value) && (value as string).trim().toLowerCase() !== '__proto__';
const path: Test = (value) => listOf(key)(value) && (value as string[]).length > 0 && (value as string[]).length <= 3;

function isValue(value: unknown, depth = 0): boolean {
  if (typeof value !== 'object' || value === null) return text(value) || number(value) || flag(value);
  return depth < DEEPEST_VALUE && Object.entries(value).every(([name, item]) => key(name) && isValue(item, depth + 1));
}

const edit = anyOf(
  table({ op: oneOf('set'), path, value: isValue }),
  table({ op: oneOf('rename'), path, key }),
  table({ op: oneOf('remove', 'off', 'on', 'discard'), path }),
);
const textOrNull = anyOf(text, oneOf(null));
const aboutFile = { device: text, file: text, hash: textOrNull };

export type Bodies = Requests & { session: { code: string } };

const SHAPES: Record<keyof Bodies, Test> = {
  session: table({ code: text }),
  edit: table({ ...aboutFile, label: text, edits: listOf(edit) }),
  text: table({ ...aboutFile, text, commands: listOf(text) }),
  check: table({ file: text, text }),
  create: table({ device: text, app: textOrNull, layout: number }),
  delete: table(aboutFile),
  undo: table({}),
  redo: table({}),
  settle: table({ keeps: flag }),
  parse: table({ text }),
  'next-window': table({}),
  simulate: anyOf(
    table({ device: text, control: text, isDown: flag }),
    table({ device: text, stick: text, x: number, y: number }),
    table({ device: text, app: text, layout: number }),
  ),
};

export function isRequestName(name: string): name is keyof Bodies {
  return Object.hasOwn(SHAPES, name);
}

/** No form of another site can send JSON without asking first, and it would be told no. */
export async function readBody<Name extends keyof Bodies>(request: IncomingMessage, name: Name): Promise<Bodies[Name]> {
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? ''))
    throw new Refusal(415, 'Send application/json.');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= LARGEST_BODY) chunks.push(chunk);
  }
  if (size > LARGEST_BODY) throw new Refusal(413, 'This is too large for a config file.');
  let body: unknown;
  try {
    body = JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new Refusal(400, 'The request is not JSON.');
  }
  if (!SHAPES[name](body)) throw new Refusal(400, `This is not what a "${name}" request holds.`);
  return body as Bodies[Name];
}
