// The Debian 13 roots of `npm run test:desktops`. Hyprland has its own, because its backported Mesa conflicts with the others.
import { debianRoot } from '../../guest/debian-root.js';

const COMMON = ['dbus', 'fonts-dejavu-core', 'gir1.2-gtk-3.0', 'python3-gi', 'libstdc++6', 'util-linux'];
const DESKTOPS = ['kwin-wayland', 'qt6-wayland', 'xwayland', 'gnome-shell', 'labwc', 'wlrctl'];
const BACKPORTS = ['hyprland', 'libegl-mesa0', 'libgbm1', 'libgl1-mesa-dri', 'libglx-mesa0', 'libxkbcommon0'].map(
  (name) => `${name}/trixie-backports`,
);

export const hyprlandRoot = () => debianRoot([...COMMON, ...BACKPORTS, 'seatd', 'udev', 'swaylock']);
export const desktopsRoot = () => debianRoot([...COMMON, 'libgl1-mesa-dri', ...DESKTOPS]);
export const libinputRoot = () => debianRoot(['libinput-tools', 'libstdc++6', 'udev', 'util-linux']);
