// What the daemon and a script's process say to each other: one JSON object per line, on descriptor 3.
export const CHANNEL_FD = 3;

/** Who caused a call. It comes back with all that the call sends. */
export interface Origin {
  device: number;
  isListening: boolean;
}

export interface Context {
  device: string;
  app: string;
  title: string;
  layout: number;
  params: unknown;
}

export interface NamedEvent {
  name: string;
  value: number;
}

export type ToScript =
  | { type: 'ping' }
  | { type: 'press' | 'release'; origin: Origin; context: Context; trigger: string; cancelled: boolean }
  | { type: 'events'; origin: Origin; context: Context; events: NamedEvent[] };

export type Command =
  | { type: 'press' | 'release' | 'tap'; codes: number[] }
  | { type: 'type'; text: string }
  | { type: 'move' | 'scroll'; x: number; y: number }
  | { type: 'layout'; pick: number | string }
  | { type: 'send'; event: [type: number, code: number, value: number] };

export type FromScript =
  | { type: 'started' | 'loaded' | 'pong' }
  | { type: 'failed'; description: string }
  | { type: 'commands'; origin: Origin; commands: Command[] };
