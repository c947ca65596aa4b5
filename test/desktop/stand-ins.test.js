import assert from 'node:assert/strict';
import { it } from 'node:test';
import { startCosmic } from './compositor-stand-ins.js';
import { conformance } from './conformance.js';
import { startHyprland, startNiri } from './stand-ins.js';

const STAND_INS = [
  ['niri', startNiri, 'NIRI_SOCKET'],
  ['hyprland', startHyprland, 'HYPRLAND_INSTANCE_SIGNATURE'],
];

for (const [name, start, variable] of STAND_INS) {
  const driver = { name, programs: {}, variables: [variable] };
  conformance(`A stand-in for ${name}`, { ...driver, start });
  conformance(`A stand-in for ${name} that sends no events`, {
    ...driver,
    start: (session) => start(session, { hasEvents: false }),
  });
}

conformance('A stand-in for COSMIC', {
  name: 'cosmic',
  programs: {},
  variables: ['WAYLAND_DISPLAY', 'XDG_CURRENT_DESKTOP'],
  start: startCosmic,
  more: (context) =>
    it('takes the window activated last, where each monitor keeps one', async () => {
      const [watcher] = context.watchers;
      const seen = watcher.reports.length;
      context.beta.activateToo();
      context.alpha.retitle('on the first monitor');
      context.beta.retitle('on the second');
      await watcher.sees('beta', 'on the second');
      assert.ok(watcher.reports.slice(seen).every(({ app }) => app === 'beta'));
    }),
});
