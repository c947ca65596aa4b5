export const DESKTOP_NAMES = [
  'hyprland',
  'sway',
  'i3',
  'niri',
  'x11',
  'kwin',
  'gnome',
  'cosmic',
  'wlroots',
  'none',
] as const;

export type DesktopName = Exclude<(typeof DESKTOP_NAMES)[number], 'none'>;
