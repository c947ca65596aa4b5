import { VERSION } from '../common/version.js';
import type { OptionSpec } from './shared/command.js';
import { COMMANDS } from './command-table.js';

export function versionText(): string {
  return `remaki ${VERSION}`;
}

export function overviewText(): string {
  return [
    'remaki remaps keyboards, mice, controllers and tablets.',
    '',
    'Usage: remaki [COMMAND] [OPTIONS]    With no command, it runs the daemon.',
    '',
    'Commands:',
    ...columns(Object.entries(COMMANDS).map(([name, command]) => [name, command.summary])),
    '',
    'remaki COMMAND --help shows options and examples. remaki --version shows the version.',
    'In an emergency, hold Backspace+Escape+Enter to stop the daemon.',
  ].join('\n');
}

export function commandText(name: string): string {
  const { summary, options, examples } = COMMANDS[name];
  const rows = Object.entries(options).map(([option, spec]) => [optionUsage(option, spec), spec.help]);
  return [
    `${summary}.`,
    '',
    `Usage: ${usageLine(name)}`,
    ...(rows.length > 0 ? ['', 'Options:', ...columns(rows)] : []),
    '',
    'Examples:',
    ...examples.map((example) => `  ${example}`),
  ].join('\n');
}

export function usageLine(name: string): string {
  const { operands, options } = COMMANDS[name];
  return ['remaki', name, Object.keys(options).length > 0 && '[OPTIONS]', operands].filter(Boolean).join(' ');
}

export function optionUsage(option: string, { short, value, isValueOptional }: OptionSpec): string {
  return `${short ? `-${short}, ` : ''}--${option}${value ? (isValueOptional ? ` [${value}]` : ` ${value}`) : ''}`;
}

function columns(rows: string[][]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
}
