// Any compositor with wlr-foreign-toplevel-management: https://wayland.app/protocols/wlr-foreign-toplevel-management-unstable-v1
import type { Link } from '../../src/session/link.js';
import type { Desktop } from '../shared/desktop.js';
import type { Site } from '../shared/places.js';
import { followToplevels, type ToplevelProtocol } from './toplevels.js';
import { WLR_TOPLEVELS } from './wayland.js';

const PROTOCOL: ToplevelProtocol = {
  manager: WLR_TOPLEVELS,
  handle: { title: 0, appId: 1, state: 4, done: 5, closed: 6, destroy: 7 },
};

export const connect = ({ path }: Site, link: Link): Promise<Desktop> => followToplevels(PROTOCOL, path, link);
