import type { CommandSpec } from '../shared/command.js';
import { COMMANDS } from '../command-table.js';
import { optionUsage, usageLine } from '../help.js';
import { VERSION } from '../../common/version.js';
import { SCHEMA_FILE } from '../../common/share-paths.js';

const ROFF_ESCAPES: Record<string, string> = {
  '\\': '\\e',
  '-': '\\-',
  "'": '\\(aq',
  '"': '\\(dq',
  '`': '\\(ga',
  '~': '\\(ti',
  '^': '\\(ha',
};

const ENVIRONMENT = {
  REMAKI_CONFIG:
    'The config folder, unless --config names one. If it is not set, MAKITA_CONFIG and then MAKIMA_CONFIG are tried.',
  REMAKI_SOCKET: 'The path of the control socket, for the daemon and for the commands that talk to it.',
  NO_COLOR: 'If set and not empty, nothing is coloured.',
};
const FILES = {
  '~/.config/remaki/DEVICE.toml':
    'The main config file of a device. DEVICE::APP.toml applies while that app has the focus. DEVICE::1.toml is layout 1, another set of bindings that you can switch to.',
  '~/.config/remaki/scripts/': 'JavaScript modules that bindings call.',
  [`PREFIX/share/${SCHEMA_FILE}`]: 'The JSON Schema of a config file, for text editors.',
  'PREFIX/lib/remaki/docs/': 'The manual. Start with guide.md.',
};
const EXIT_STATUS = {
  0: 'Success.',
  1: 'The command failed, or a config has an error.',
  2: 'The command line is wrong.',
  3: 'The daemon is not running.',
  69: 'The daemon cannot open /dev/uinput.',
  75: 'Another daemon is already running.',
};

/** Text that roff prints as it stands, so that an example can be pasted. */
function roff(text: string): string {
  return text.replace(/[\\\-'"`~^]/g, (character) => ROFF_ESCAPES[character]).replace(/^\./, '\\&.');
}

function terms(entries: [string, string][]): string[] {
  return entries.flatMap(([term, text]) => ['.TP', `\\fB${roff(term)}\\fR`, roff(text)]);
}

function commandSection(name: string, { summary, options, examples }: CommandSpec): string[] {
  return [
    `.SS "${roff(usageLine(name))}"`,
    roff(`${summary}.`),
    ...terms(Object.entries(options).map(([option, spec]) => [optionUsage(option, spec), `${spec.help}.`])),
    '.PP',
    '.RS 4',
    '.nf',
    ...examples.map((example) => roff(`$ ${example}`)),
    '.fi',
    '.RE',
  ];
}

export function manPage(): string {
  return [
    `.TH REMAKI 1 "" "remaki ${VERSION}" "User Commands"`,
    '.nh',
    '.ad l',
    '.SH NAME',
    'remaki \\- remap keyboards, mice, controllers and tablets',
    '.SH SYNOPSIS',
    '\\fBremaki\\fR [\\fICOMMAND\\fR] [\\fIOPTIONS\\fR]',
    '.SH DESCRIPTION',
    'remaki changes what the keys, buttons and sticks of your input devices do, on Wayland, X11 and the console.',
    'Each device has a TOML config file, and can have further files for single apps.',
    'With no command, remaki runs the daemon that does the remapping.',
    'To write your first config, run \\fBremaki init\\fR. If something is wrong, run \\fBremaki doctor\\fR.',
    '.PP',
    'To stop the daemon, whatever the config says, hold Backspace+Escape+Enter.',
    '.SH OPTIONS',
    ...terms([
      ['-h, --help', 'List the commands. After a command, show its options and examples.'],
      ['-V, --version', 'Print the version.'],
    ]),
    '.SH COMMANDS',
    ...Object.entries(COMMANDS).flatMap(([name, command]) => commandSection(name, command)),
    '.SH ENVIRONMENT',
    ...terms(Object.entries(ENVIRONMENT)),
    '.SH FILES',
    ...terms(Object.entries(FILES)),
    '.SH "EXIT STATUS"',
    ...terms(Object.entries(EXIT_STATUS)),
    '',
  ].join('\n');
}
