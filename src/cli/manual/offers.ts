// What a shell offers for a value, judged by the name that the help gives it.
import type { CommandSpec, OptionSpec } from '../shared/command.js';
import { COMMANDS } from '../command-table.js';

export type Offer = 'files' | 'folders' | 'devices' | readonly string[];

const BY_NAME: Record<string, Offer> = { FILE: 'files', PATH: 'files', DIR: 'folders', DEVICE: 'devices' };

export interface OfferedOption extends OptionSpec {
  /** `--config`, then `-c`. */
  spellings: string[];
  /** Undefined for a switch. */
  offer: Offer | undefined;
}

export interface OfferedCommand {
  name: string;
  summary: string;
  options: OfferedOption[];
  operands: Offer;
}

export const LIST_DEVICES = 'remaki devices --names 2>/dev/null';
const VERSION_OPTION = offeredOption('version', { short: 'V', help: 'Print the version' });

function offerFor(usage: string): Offer {
  const words: string[] = usage.match(/\w+/g) ?? [];
  return BY_NAME[words[0]] ?? words.filter((word) => word === word.toLowerCase());
}

function offeredOption(name: string, spec: OptionSpec): OfferedOption {
  const offer = spec.value === undefined ? undefined : (spec.choices ?? offerFor(spec.value));
  return { ...spec, spellings: [`--${name}`, ...(spec.short === undefined ? [] : [`-${spec.short}`])], offer };
}

export function offeredCommands(): OfferedCommand[] {
  return Object.entries<CommandSpec>(COMMANDS).map(([name, { summary, options, operands = '' }]) => ({
    name,
    summary,
    operands: offerFor(operands),
    options: Object.entries({ ...options, help: { short: 'h', help: 'Show options and examples' } }).map(
      ([option, spec]) => offeredOption(option, spec),
    ),
  }));
}

/** With no command, remaki runs the daemon, and takes its options. */
export function bareOptions(): OfferedOption[] {
  return [...(offeredCommands().find(({ name }) => name === 'run')?.options ?? []), VERSION_OPTION];
}
