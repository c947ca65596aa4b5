import { DESKTOP_NAMES } from '../../integrations/shared/names.js';
import type { CommandSpec, OptionSpec } from './shared/command.js';

const config: OptionSpec = { value: 'DIR', short: 'c', help: 'The config folder' };
const json: OptionSpec = { help: 'Print JSON' };
const desktop: OptionSpec = {
  value: 'NAME',
  choices: DESKTOP_NAMES,
  help: `Follow this desktop: ${DESKTOP_NAMES.join(', ')}`,
};
const focusPoll: OptionSpec = {
  value: 'MS',
  help: 'Ask the desktop for the focused window this often, instead of waiting for its events',
};
const nearMiss: OptionSpec = {
  value: 'TIME',
  help: 'Count a near miss when a key changes again within this time; 100ms by default',
};

const control = async (name: keyof typeof import('./commands/control.js')): ReturnType<CommandSpec['load']> => ({
  run: (await import('./commands/control.js'))[name],
});

export const COMMANDS: Record<string, CommandSpec> = {
  run: {
    summary: 'Run the daemon, which remaps every device that has a config',
    options: {
      config,
      desktop,
      'focus-poll': focusPoll,
      'or-demo': { help: 'If /dev/uinput cannot be opened, explain why and show the demo instead' },
    },
    examples: ['remaki', 'remaki run --config ~/dotfiles/remaki --desktop sway'],
    load: () => import('./commands/run.js'),
  },
  devices: {
    summary: 'List the input devices, their config files, and what those files must be called',
    options: { config, json, names: { help: 'Print only the device names, one per line' } },
    examples: ['remaki devices', 'remaki devices --json'],
    load: () => import('./commands/devices.js'),
  },
  init: {
    summary: 'Write a starter config for a device, which you choose by pressing a key or by name',
    operands: '[DEVICE]',
    maxOperands: 1,
    options: {
      app: {
        value: 'APP',
        isValueOptional: true,
        short: 'a',
        help: 'Write a file for this app, or for the window that you focus next',
      },
      kind: {
        value: 'KIND',
        choices: ['keyboard', 'mouse', 'gamepad', 'tablet'],
        help: 'The kind of a device that is not connected: keyboard, mouse, gamepad or tablet',
      },
      map: { help: 'Ask you to press each control of a pad, and save its map in gamecontrollerdb.txt' },
      config,
      desktop,
    },
    examples: [
      'remaki init',
      'remaki init --app',
      'remaki init --map',
      'remaki init "USB Keyboard" --app firefox',
      'remaki init "Wireless Controller" --kind gamepad',
    ],
    load: () => import('./init/init.js'),
  },
  edit: {
    summary: 'Open the visual editor in the browser',
    options: {
      config,
      'no-open': { help: 'Print the address without opening a browser' },
      port: { value: 'N', help: 'Listen on this port of 127.0.0.1, instead of a free one' },
      demo: { help: 'Edit simulated devices in a temporary folder' },
    },
    examples: ['remaki edit', 'remaki edit --demo', 'remaki edit --config ~/dotfiles/remaki --no-open --port 8765'],
    load: () => import('./edit/edit.js'),
  },
  draw: {
    summary: "Write a drawing of a device's bindings as SVG, to print or share",
    operands: '[DEVICE]',
    maxOperands: 1,
    options: { layer: { value: 'NAME', short: 'l', help: 'Draw this layer' }, config },
    examples: [
      'remaki draw > sheet.svg',
      'remaki draw keyboard --layer nav > nav.svg',
      'remaki draw mouse::firefox > firefox.svg',
    ],
    load: () => import('./edit/draw.js'),
  },
  import: {
    summary: 'Convert a config from keyd, kanata, KMonad or xremap',
    operands: '[FILE]',
    maxOperands: 1,
    options: {
      from: {
        value: 'PROGRAM',
        choices: ['keyd', 'kanata', 'kmonad', 'xremap'],
        help: 'The program that the file is for, if remaki cannot tell: keyd, kanata, kmonad or xremap',
      },
      config,
      device: { value: 'DEVICE', short: 'd', help: 'Write for this device, instead of those that the file names' },
      'dry-run': { short: 'n', help: 'Print the files instead of writing them' },
    },
    examples: [
      'remaki import',
      'remaki import /etc/keyd/default.conf --dry-run',
      'remaki import laptop.kbd --from kmonad --device "USB Keyboard"',
    ],
    load: () => import('./import/import.js'),
  },
  monitor: {
    summary: 'Show live input, the binding that fires and what comes out',
    operands: '[DEVICE...]',
    maxOperands: Infinity,
    options: {
      record: { value: 'FILE', short: 'r', help: 'Also save the input to this file, for "remaki replay"' },
      json,
      config,
      desktop,
    },
    examples: [
      'remaki monitor',
      'remaki monitor x-box --record bug.scenario',
      'remaki monitor --json /dev/input/event5',
    ],
    load: () => import('./monitor/monitor.js'),
  },
  chatter: {
    summary: 'Measure how much each key bounces, to help you choose a DEBOUNCE time',
    operands: '[DEVICE...]',
    maxOperands: Infinity,
    options: {
      'debounce-time': {
        value: 'TIME',
        short: 't',
        help: 'Count what this DEBOUNCE time would drop, instead of the one in the config',
      },
      'near-miss-threshold-time': nearMiss,
      json,
      config,
    },
    examples: ['remaki chatter --debounce-time 25ms', 'remaki chatter keychron --json'],
    load: () => import('./chatter/chatter.js'),
  },
  doctor: {
    summary: 'Find what keeps remaki from working, and say how to fix it',
    options: { config, json },
    examples: ['remaki doctor', 'remaki doctor --json'],
    load: () => import('./doctor/doctor.js'),
  },
  check: {
    summary: 'Find problems in the config folder, or in one file',
    operands: '[PATH]',
    maxOperands: 1,
    options: { config, json },
    examples: ['remaki check', 'remaki check --config ~/.config/makima --json', 'remaki check "USB Keyboard.toml"'],
    load: () => import('./commands/check.js'),
  },
  status: {
    summary: 'Show what the daemon is doing',
    options: {
      watch: { short: 'w', help: 'Keep printing each change, even if the daemon restarts' },
      json,
      waybar: { help: "Print JSON for Waybar's custom module" },
    },
    examples: ['remaki status', 'remaki status --json', 'remaki status --watch --waybar'],
    load: () => import('./commands/status.js'),
  },
  layout: {
    summary: 'Switch to another numbered layout file, such as Keyboard::1.toml',
    operands: 'N|next|previous',
    minOperands: 1,
    options: {
      device: {
        value: 'DEVICE',
        short: 'd',
        help: 'Switch only this device; give its node, its name or a part of its name',
      },
    },
    examples: ['remaki layout next', 'remaki layout 1 --device "USB Keyboard"'],
    load: () => control('layout'),
  },
  pause: {
    summary: 'Let all input pass unchanged',
    options: {},
    examples: ['remaki pause'],
    load: () => control('pause'),
  },
  resume: {
    summary: 'Start remapping again after a pause',
    options: {},
    examples: ['remaki resume'],
    load: () => control('resume'),
  },
  reload: {
    summary: 'Read the configs and scripts again, and show their problems',
    options: {},
    examples: ['remaki reload'],
    load: () => control('reload'),
  },
  replay: {
    summary: 'Play a scenario file of simulated input, and print what comes out',
    operands: 'FILE',
    minOperands: 1,
    options: {
      config: {
        ...config,
        help: 'Start from this config folder; files of the same name in the scenario replace its files',
      },
      frames: { help: 'Show which events are sent together' },
      json,
    },
    examples: ['remaki replay bug.scenario', 'remaki replay --config ~/.config/remaki try.scenario'],
    load: () => import('./commands/replay.js'),
  },
  filter: {
    summary: 'Debounce or remap raw events from stdin to stdout, for Interception Tools',
    options: {
      config: { value: 'FILE', short: 'c', help: 'Apply this config file' },
      'debounce-time': {
        value: 'TIME',
        short: 't',
        help: 'Treat changes within this time as bounce; 25ms if there is no config file',
      },
      'debounce-key': {
        value: 'KEY',
        multiple: true,
        help: 'Debounce only this key, by name or code; may be repeated',
      },
      'ignore-key': { value: 'KEY', multiple: true, help: 'Do not debounce this key; may be repeated' },
      stats: { help: 'Keep statistics, and print them to stderr' },
      'stats-json': { help: 'Keep statistics, and print them to stderr as JSON' },
      'near-miss-threshold-time': nearMiss,
      'log-interval': { value: 'TIME', help: 'Print statistics this often: 15m by default, 0s for only at the end' },
      'log-bounces': { help: 'Log each dropped event' },
      'log-all-events': { help: 'Log every event, which includes everything that you type' },
      'ring-buffer-size': { value: 'N', help: 'At the end, log the last N events that were written' },
      'otel-endpoint': {
        value: 'URL',
        help: 'Export the totals as OTLP/HTTP metrics, usually to port 4318; gRPC is not supported',
      },
      verbose: { help: 'Log the settings in use, and the reason for stopping' },
      'list-devices': { help: 'List the devices that have keys, and exit' },
    },
    examples: [
      'intercept -g $DEVNODE | remaki filter --debounce-time 15ms | uinput -d $DEVNODE',
      'intercept -g $DEVNODE | remaki filter --config keyboard.toml | uinput -d $DEVNODE',
      'remaki filter --stats-json < recording > /dev/null',
    ],
    load: () => import('./filter/filter.js'),
  },
  demo: {
    summary: 'Show a simulated pad moving the cursor and following the focus',
    options: {},
    examples: ['remaki demo'],
    load: () => import('./commands/demo.js'),
  },
  window: {
    summary: 'Print the app name and title of the focused window, for naming an app file',
    options: {
      watch: { short: 'w', help: 'Keep printing each change of focus' },
      json,
      desktop,
      'focus-poll': focusPoll,
    },
    examples: ['remaki window --watch', 'sleep 3; remaki window --json'],
    load: () => import('./commands/window.js'),
  },
  schema: {
    summary: 'Print a JSON Schema, so that a text editor can complete configs',
    options: {},
    examples: ['remaki schema > remaki.schema.json'],
    load: () => import('./commands/schema.js'),
  },
  setup: {
    summary: 'Install the GNOME extension that tells remaki which window has the focus',
    operands: 'gnome',
    minOperands: 1,
    options: {},
    examples: ['remaki setup gnome'],
    load: () => import('./commands/setup.js'),
  },
};
