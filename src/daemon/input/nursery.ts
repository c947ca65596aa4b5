import { getHeapSpaceStatistics } from 'node:v8';

/** So few turns cannot fill what is left of the nursery. */
const TURNS_BETWEEN_LOOKS = 32;
const LEAST_ROOM_BYTES = 192 * 1024;
const JUNK_SLOTS = 2048;
const MOST_JUNK_LISTS = 32;

const room = (): number =>
  getHeapSpaceStatistics().find((space) => space.space_name === 'new_space')?.space_available_size ?? Infinity;

/** V8 collects garbage when its nursery is full, which would be in the middle of a key. This fills it between two keys. */
export class Nursery {
  private turns = 0;
  /** Kept, so that the compiler cannot leave the allocation out. */
  junk: unknown;

  afterTurn(): void {
    if (++this.turns < TURNS_BETWEEN_LOOKS) return;
    this.turns = 0;
    for (let i = 0; i < MOST_JUNK_LISTS && room() < LEAST_ROOM_BYTES; i++) this.junk = new Array<unknown>(JUNK_SLOTS);
  }
}
