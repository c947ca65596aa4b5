import { parseArgs, type ParseArgsConfig } from 'node:util';
import { type CommandSpec, type Invocation, type OptionValues } from './shared/command.js';
import { UserError } from '../common/user-error.js';
import { COMMANDS } from './command-table.js';

const USAGE_STATUS = 2;

export async function dispatch(args: string[]): Promise<number> {
  const [first, ...rest] = args;
  if (first === '--version' || first === '-V') return print((await import('./help.js')).versionText());
  if (first === '--help' || first === '-h' || (first === 'help' && rest.length === 0)) {
    return print((await import('./help.js')).overviewText());
  }
  if (first === 'help') return dispatch([rest[0], '--help']);

  const isImplied = first === undefined || first.startsWith('-');
  const name = isImplied ? 'run' : first;
  if (!Object.hasOwn(COMMANDS, name)) {
    const { didYouMean } = await import('../common/suggest.js');
    throw new UserError(
      `there is no command "${name}". ${didYouMean(name, Object.keys(COMMANDS)) ?? 'See remaki --help.'}`,
      USAGE_STATUS,
    );
  }
  const command = COMMANDS[name];
  const invocation = parse(name, command, isImplied ? args : rest);
  if (invocation.options.help) return print((await import('./help.js')).commandText(name));
  return (await command.load()).run(invocation);
}

function print(text: string): number {
  console.log(text);
  return 0;
}

/** parseArgs knows no optional values. */
function withEmptyValues(args: string[], { options }: CommandSpec): string[] {
  return args.map((word, index) => {
    const [name] =
      Object.entries(options).find(
        ([option, spec]) => spec.isValueOptional && [`--${option}`, `-${spec.short}`].includes(word),
      ) ?? [];
    return name !== undefined && (args[index + 1] ?? '-').startsWith('-') ? `--${name}=` : word;
  });
}

function parse(name: string, command: CommandSpec, args: string[]): Invocation {
  const refuse = (problem: string): UserError => new UserError(`${problem}. See remaki ${name} --help.`, USAGE_STATUS);
  const options: NonNullable<ParseArgsConfig['options']> = { help: { type: 'boolean', short: 'h' } };
  for (const [option, { value, short, multiple = false }] of Object.entries(command.options)) {
    options[option] = { type: value === undefined ? 'boolean' : 'string', multiple, ...(short && { short }) };
  }

  let invocation: Invocation;
  try {
    const { values, positionals } = parseArgs({
      args: withEmptyValues(args, command),
      options,
      allowPositionals: true,
    });
    invocation = { options: values as OptionValues, operands: positionals };
  } catch (error) {
    throw refuse((error as Error).message.split(/\.\s|\.$/)[0]);
  }
  if (invocation.options.help) return invocation;

  const { minOperands = 0, maxOperands = minOperands } = command;
  if (invocation.operands.length < minOperands) throw refuse(`${name} needs ${command.operands}`);
  if (invocation.operands.length > maxOperands)
    throw refuse(`${name} does not take "${invocation.operands[maxOperands]}"`);
  for (const [option, { choices }] of Object.entries(command.options)) {
    const given = invocation.options[option];
    if (typeof given === 'string' && choices !== undefined && !choices.includes(given)) {
      throw refuse(`--${option} takes one of ${choices.join(', ')}, not "${given}"`);
    }
  }
  return invocation;
}
