export interface Undo {
  /** `cancelled` means that the user did not let go (an unplug, say), so nothing new may fire. */
  undo(cancelled: boolean): void;
}
