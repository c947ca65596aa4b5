/** The focused window. Every field is untrusted text, and empty when the desktop does not say. */
export interface FocusedWindow {
  /** The Wayland app id or the X11 class. */
  app: string;
  /** The X11 instance. */
  instance: string;
  title: string;
}
