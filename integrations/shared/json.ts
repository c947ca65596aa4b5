export type Fields = Record<string, unknown>;

/** Any value as an object, so that a field of the wrong type reads as a missing one. */
export const fieldsOf = (value: unknown): Fields =>
  typeof value === 'object' && value !== null ? (value as Fields) : {};

export const itemsOf = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);

export function parseFields(text: Buffer | string): Fields {
  try {
    return fieldsOf(JSON.parse(text.toString()));
  } catch {
    // The parser's own message quotes the text, and titles do not belong in the log.
    throw new Error('it sent a message that is not JSON');
  }
}
