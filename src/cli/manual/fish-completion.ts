import { bareOptions, LIST_DEVICES, offeredCommands, type Offer, type OfferedOption } from './offers.js';

const SOURCES = { files: '-F', folders: "-a '(__fish_complete_directories)'", devices: `-a '(${LIST_DEVICES})'` };

const quote = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;
const source = (offer: Offer): string =>
  typeof offer === 'string' ? SOURCES[offer] : offer.length > 0 ? `-a ${quote(offer.join(' '))}` : '';
const rule = (condition: string, ...parts: (string | undefined)[]): string =>
  ['complete -c remaki -n', quote(condition), ...parts].filter(Boolean).join(' ');

function optionRule(condition: string, { spellings, short, offer, help }: OfferedOption): string {
  const value = offer && `${offer === 'files' ? '-r' : '-x'} ${source(offer)}`.trim();
  return rule(condition, `-l ${spellings[0].slice(2)}`, short && `-s ${short}`, value, `-d ${quote(help)}`);
}

export function fishCompletion(): string {
  return [
    'function __remaki_command_is',
    '    set -l words (commandline -opc)',
    '    string match -qr -- "^($argv[1])\\$" "$words[2]"',
    'end',
    '',
    'complete -c remaki -f',
    ...bareOptions().map((option) => optionRule('__remaki_command_is "|-.*"', option)),
    ...offeredCommands().flatMap(({ name, summary, options, operands }) => [
      rule('__remaki_command_is ""', `-a ${name}`, `-d ${quote(summary)}`),
      ...options.map((option) => optionRule(`__remaki_command_is ${name}`, option)),
      ...(operands.length > 0 ? [rule(`__remaki_command_is ${name}`, source(operands))] : []),
    ]),
    '',
  ].join('\n');
}
