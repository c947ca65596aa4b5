// Reads one key from a dconf database (the GVDB format), where GNOME keeps its settings.

const SIGNATURE = 'GVariant';
const ROOT_POINTER = 16;
const ITEM_BYTES = 24;
const BLOOM_WORDS_MASK = 0x07ffffff;

/** The key's value, still serialised, with one character per byte. Undefined if it is unset or the file is damaged. */
export function readDconfKey(database: Buffer, path: string): string | undefined {
  const word = (at: number): number => database.readUInt32LE(at);
  if (database.toString('latin1', 0, SIGNATURE.length) !== SIGNATURE) return undefined;
  try {
    const [table, end] = [word(ROOT_POINTER), word(ROOT_POINTER + 4)];
    const items = table + 8 + 4 * ((word(table) & BLOOM_WORDS_MASK) + word(table + 4));
    // An item holds the last part of its path, and the index of the item with the part before.
    const hasPath = (item: number, rest: string): boolean => {
      const part = database.toString('latin1', word(item + 8), word(item + 8) + database.readUInt16LE(item + 12));
      if (part === '' || !rest.endsWith(part)) return false;
      return part === rest || hasPath(items + word(item + 4) * ITEM_BYTES, rest.slice(0, -part.length));
    };
    for (let item = items; item < end; item += ITEM_BYTES) {
      if (hasPath(item, path)) return database.toString('latin1', word(item + 16), word(item + 20));
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return undefined;
}
