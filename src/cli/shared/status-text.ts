// The daemon's status for a person and for a status bar. Undefined stands for a daemon that is not running.
import { parseFileName } from '../../config/syntax/file-name.js';
import type { DeviceReport, Status } from '../../control/protocol.js';
import { printable } from '../../common/printable.js';
import { START_CURE } from '../../control/client.js';
import { count, paint } from './style.js';

const PANGO_ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&apos;' };

export function deviceLine({ name, file, layout, layers, grabbed }: DeviceReport): string {
  const facts = [
    file || 'no file for this window',
    `layout ${layout}`,
    ...layers.map((layer) => `layer ${layer}`),
    ...(grabbed ? [] : ['not grabbed']),
  ];
  return printable(`${name}: ${facts.join(', ')}`);
}

function errorCount({ problems }: Status): number {
  return problems.filter(({ severity }) => severity === 'error').length;
}

function problemLines(status: Status): string[] {
  const warnings = status.problems.filter(({ severity }) => severity === 'warning').length;
  return errorCount(status) + warnings === 0
    ? []
    : [`${count(errorCount(status), 'error')}, ${count(warnings, 'warning')}: see "remaki check"`];
}

function sessionLines({ locked, away }: Status): string[] {
  if (away) return ['another user is active, so input passes unchanged'];
  return locked ? ['locked, so commands and scripts do not start'] : [];
}

export function statusText(status: Status | undefined): string {
  if (status === undefined) return `remaki is ${paint('red', 'not running')}. ${START_CURE}`;
  const { paused, configFolder, desktop, window, devices } = status;
  const rows: [string, string[]][] = [
    ['config', [printable(configFolder ?? 'the built-in default: a gamepad is a mouse'), ...problemLines(status)]],
    ['session', sessionLines(status)],
    ['desktop', [desktop ?? 'none, so app files do not apply']],
    ['window', window === null ? [] : [printable(`${window.app} (${window.title})`)]],
    [
      'devices',
      devices.length === 0 ? ['none is being remapped: see "remaki devices"'] : [...new Set(devices.map(deviceLine))],
    ],
  ];
  return [
    paused
      ? `remaki is ${paint('yellow', 'paused')}. "remaki resume" goes on.`
      : `remaki is ${paint('green', 'running')}.`,
    ...rows.flatMap(([label, lines]) =>
      lines.map((line, index) => `${(index === 0 ? `${label}:` : '').padEnd(10)}${line}`),
    ),
  ].join('\n');
}

/** One line for a custom module with `"return-type": "json"`. Waybar reads text and tooltip as Pango markup. */
export function waybarLine(status: Status | undefined): string {
  if (status === undefined)
    return JSON.stringify({ text: 'off', alt: 'stopped', tooltip: 'remaki is not running', class: ['stopped'] });
  const { paused, devices } = status;
  const distinct = <T>(pick: (device: DeviceReport) => T[]): T[] => [...new Set(devices.flatMap(pick))];
  const apps = distinct(({ file }) => (file === '' ? [] : [parseFileName(file).app ?? []].flat()));
  const layouts = distinct(({ layout }) => (layout === 0 ? [] : [layout]));
  const layers = distinct((device) => device.layers);
  const state = paused ? 'paused' : 'running';
  return JSON.stringify({
    text: paused
      ? 'paused'
      : pango([...apps, layouts.join('/') || '0', ...layers.map((layer) => `+${layer}`)].join(' ')),
    alt: state,
    tooltip: [
      `remaki is ${state}`,
      ...sessionLines(status),
      ...new Set(devices.map(deviceLine)),
      ...problemLines(status),
    ]
      .map(pango)
      .join('\n'),
    class: [
      state,
      ...(status.locked ? ['locked'] : []),
      ...(status.away ? ['away'] : []),
      ...layouts.map((layout) => `layout-${layout}`),
      ...(layers.length > 0 ? ['layer'] : []),
      ...(errorCount(status) > 0 ? ['error'] : []),
    ],
  });
}

function pango(text: string): string {
  return printable(text)
    .replace(/[&<>"']/g, (character) => PANGO_ENTITIES[character])
    .replace(/[\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}
