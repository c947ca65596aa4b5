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
