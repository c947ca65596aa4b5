import { bareOptions, LIST_DEVICES, offeredCommands, type Offer, type OfferedOption } from './offers.js';

const ACTIONS = { files: '_files', folders: '_files -/', devices: '_remaki_devices' };

const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const action = (offer: Offer): string =>
  typeof offer === 'string' ? ACTIONS[offer] : offer.length > 0 ? `(${offer.join(' ')})` : ' ';

function optionSpecs({ spellings, offer, help, value, multiple, isValueOptional }: OfferedOption): string[] {
  const repeats = multiple ? '*' : `(${spellings.join(' ')})`;
  const argument = offer === undefined ? '' : `${isValueOptional ? '::' : ':'}${value}:${action(offer)}`;
  const joiner = (spelling: string): string => (offer === undefined ? '' : spelling.startsWith('--') ? '=' : '+');
  return spellings.map(
    (spelling) => `${repeats}${spelling}${joiner(spelling)}[${help.replace(/[[\]\\]/g, '\\$&')}]${argument}`,
  );
}

function argumentsCall(options: OfferedOption[], rest: string[]): string {
  return ['_arguments -s -S', ...[...options.flatMap(optionSpecs), ...rest].map(quote)].join(' \\\n      ');
}

export function zshCompletion(): string {
  const commands = offeredCommands();
  const branches = commands.map(
    ({ name, options, operands }) =>
      `  ${name})\n    ${argumentsCall(options, operands.length > 0 ? [`*:operand:${action(operands)}`] : [])} ;;`,
  );
  return `#compdef remaki

_remaki_devices() {
  local -a names=(\${(f)"$(${LIST_DEVICES})"})
  compadd "$@" -a names
}

local -a commands=(
${commands.map(({ name, summary }) => `  ${quote(`${name}:${summary}`)}`).join('\n')}
)

if [[ $words[2] == -* ]]; then
  ${argumentsCall(bareOptions(), [])}
  return
fi
if ((CURRENT == 2)); then
  _describe command commands
  return
fi

shift words
((CURRENT--))
case $words[1] in
${branches.join('\n')}
esac
`;
}
