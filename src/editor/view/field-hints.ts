// A sentence under the fields whose names do not explain them. A field works without one.

/** By `action.field`, or by the field alone. */
const HINTS: Record<string, string | undefined> = {
  'tap.timeout': 'Held this long, it is a hold.',
  'tap.on_timeout': 'Another action for when the time runs out.',
  decide:
    'It counts as held once another key is tapped (“release”), once one goes down (“press”), or only after the timeout.',
  idle: 'While you type this fast, it is always a tap.',
  quick_tap: 'Pressed again this soon, it repeats the tap.',
  hands: 'With “opposite”, a key of the same hand makes it a tap.',
  eager: 'A held modifier goes down at once, so that clicks get it too.',
  'taps.timeout': 'How long to wait for the next tap.',
  timeout: 'It ends by itself after this long.',
  scope: 'With “all”, it acts on every device.',
  delay: 'The time between two steps.',
  repeat: 'While the key is held, play it again after this long.',
  hold_last: 'The last step stays down until the key goes up.',
  release: 'For when the key goes up.',
  while_locked: 'It runs at the lock screen too.',
};

export function hintFor(action: string, field: string): string | undefined {
  return HINTS[`${action}.${field}`] ?? HINTS[field];
}
