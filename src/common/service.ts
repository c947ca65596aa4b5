// Whether there can be a service, and so how to tell the user to start or stop the daemon.
import { existsSync } from 'node:fs';

export const systemdIsInit = (): boolean => existsSync('/run/systemd/system');

export function daemonCures(hasSystemd = systemdIsInit()): Record<'start' | 'restart' | 'stop' | 'access', string> {
  return hasSystemd
    ? {
        start: 'Start it with "sudo systemctl start remaki", or run "remaki" in a terminal.',
        restart: 'Restart it: sudo systemctl restart remaki',
        stop: 'stop it: sudo systemctl stop remaki',
        access:
          'Start the service, which reads them for you ("sudo systemctl start remaki"; "remaki doctor" says more), or run this with sudo.',
      }
    : {
        start: 'Start it by running "remaki" in a terminal.',
        restart: 'End its process, and run "remaki" again.',
        stop: 'stop it by holding Backspace+Escape+Enter.',
        access: 'Run this with sudo, or see what "remaki doctor" says.',
      };
}
