/** The focused window. Every field is untrusted text, and empty when the desktop does not say. */
export interface FocusedWindow {
  /** The Wayland app id or the X11 class. */
  app: string;
  /** The X11 instance. */
  instance: string;
  title: string;
}

export type Report = (window: FocusedWindow | null) => void;

/** What has taken the keyboard from the windows. Sway does not say which of the two. */
export type Cover = 'lock' | 'lockOrLauncher' | null;

/** What each integration's `connect` resolves to. Any failure after that goes to its link. */
export interface Desktop {
  /** Asks which window has the focus. */
  current(): Promise<FocusedWindow | null>;
  /** Reports the focus now and at each change; repeats do no harm. False if the desktop refuses. */
  subscribe(report: Report): Promise<boolean>;
  /** Read at each report, if the desktop can tell. */
  cover?(): Cover;
  /** It reports no focus for a moment between two windows. */
  blinks?: boolean;
  /** What connecting has shown that other programs need too. */
  variables?: Record<string, string>;
}

/** A failure that is normal while a desktop starts, and worth a word only if it lasts. */
export class NotReady extends Error {}

const MAX_TEXT = 4096;

const asText = (value: unknown): string => (typeof value === 'string' ? value.slice(0, MAX_TEXT) : '');

/** Takes the fields as the desktop sent them: of any type and length. */
export function focusedWindow(app: unknown, instance: unknown, title: unknown): FocusedWindow {
  return { app: asText(app), instance: asText(instance), title: asText(title) };
}
