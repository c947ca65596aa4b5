export interface BusObject {
  destination: string;
  path: string;
  interface: string;
}

export const DAEMON: BusObject = {
  destination: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
};
export const NO_REPLY_EXPECTED = 1;
export const NO_AUTO_START = 2;
