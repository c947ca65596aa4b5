import { isUtf8 } from 'node:buffer';

export interface DecodedText {
  text: string;
  /** The bytes were no Unicode encoding, so anything beyond ASCII is a guess. */
  isGuessed: boolean;
}

/** Text from bytes as editors save them: UTF-8, UTF-16 or UTF-32, with or without a mark, and any line ending. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const encoding = detectEncoding(bytes);
  const text = encoding.startsWith('utf-32')
    ? decodeUtf32(bytes, encoding === 'utf-32le')
    : new TextDecoder(encoding).decode(bytes);
  // DOS editors end a file with Control-Z, and joined files keep their marks.
  return {
    // eslint-disable-next-line no-control-regex
    text: text.replace(/\r\r?\n?/g, (ends) => (ends === '\r\r' ? '\n\n' : '\n')).replace(/^\uFEFF+|\x1a$(?!\n)/gm, ''),
    isGuessed: encoding === 'latin1',
  };
}

export function detectEncoding(bytes: Uint8Array): string {
  const [a, b, c, d] = bytes;
  if (bytes.length % 4 === 0 && c === 0 && d === 0 && (b === 0 || (a === 0xff && b === 0xfe)) && a !== 0)
    return 'utf-32le';
  if (bytes.length % 4 === 0 && a === 0 && b === 0 && d !== 0) return 'utf-32be';
  // Without a mark, a first character in ASCII gives the byte order away.
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0)) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) return 'utf-16be';
  return isUtf8(bytes) ? 'utf-8' : 'latin1';
}

export function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const points = Array.from({ length: bytes.length / 4 }, (_, index) => view.getUint32(index * 4, isLittleEndian));
  return points.map((point) => String.fromCodePoint(point <= 0x10ffff ? point : 0xfffd)).join('');
}
