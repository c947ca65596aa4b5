// Characters that come with text from a web page or a word processor, and pass for plain ones.

/** Spaces other than the plain one and the tab, and marks of no width. The joiners that emoji need are left out. */
export const INVISIBLE = /[^\S \t\n]|[\u00AD\u200B\u200E\u200F\u202A-\u202E\u2060]/;

/** What the first invisible character is, if there is one. */
export function invisibleIn(text: string): string | undefined {
  const [found] = INVISIBLE.exec(text) ?? [];
  if (found === undefined) return undefined;
  const code = `U+${found.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  return `${/[\u00A0\u2007\u202F]/.test(found) ? 'a no-break space' : 'an invisible character'} (${code})`;
}

export const RETYPE_IT = 'Delete it, and type a plain space if one belongs there.';
