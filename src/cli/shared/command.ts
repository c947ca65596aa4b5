export interface OptionSpec {
  /** What the value is called in the help: `DIR`. An option without it is a switch. */
  value?: string;
  /** Given bare, the option has the empty text as its value. */
  isValueOptional?: boolean;
  short?: string;
  multiple?: boolean;
  choices?: readonly string[];
  help: string;
}

export type OptionValues = Record<string, string | boolean | string[] | undefined>;

export interface Invocation {
  options: OptionValues;
  operands: string[];
}

/** What each command's file exports as `run`. The result is the exit status. */
export type CommandRunner = (invocation: Invocation) => number | Promise<number>;

/** One entry drives the argument parser, the help, the man page and the shell completions. */
export interface CommandSpec {
  summary: string;
  /** As shown in the usage line: `FILE`, `[NAME]`, `N|next`. */
  operands?: string;
  minOperands?: number;
  maxOperands?: number;
  options: Record<string, OptionSpec>;
  examples: string[];
  /** Commands load on demand, so that each starts fast. */
  load: () => Promise<{ run: CommandRunner }>;
}
