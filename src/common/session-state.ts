/** `locked`: the user's lock screen is up. `away`: another user's session has the seat. */
export type SessionState = 'open' | 'locked' | 'away';

/** As the status has it. */
export const sessionFlags = (state: SessionState): { locked: boolean; away: boolean } => ({
  locked: state === 'locked',
  away: state === 'away',
});
