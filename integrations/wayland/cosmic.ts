// COSMIC: https://github.com/pop-os/cosmic-protocols/blob/main/unstable/cosmic-toplevel-info-unstable-v1.xml
// Version 1 is deprecated, but COSMIC still serves it, and it needs no second protocol for titles.
import type { Link } from '../../src/session/link.js';
import type { Desktop } from '../shared/desktop.js';
import type { Site } from '../shared/places.js';
import { followToplevels, type ToplevelProtocol } from './toplevels.js';
import { COSMIC_TOPLEVELS } from './wayland.js';

const PROTOCOL: ToplevelProtocol = {
  manager: COSMIC_TOPLEVELS,
  handle: { closed: 0, done: 1, title: 2, appId: 3, state: 8, destroy: 0 },
};

export const connect = ({ path }: Site, link: Link): Promise<Desktop> => followToplevels(PROTOCOL, path, link);
