// Logins on the guest's seat, made through PAM as a display manager makes them.
import { appendFileSync, writeFileSync } from 'node:fs';
import { eventually } from './keyboard.js';
import { shell } from './machine.js';

export const OTHER_USER = { name: 'remaki-other', uid: 4330 };
const LOGIND = 'org.freedesktop.login1';

export function prepareSeat() {
  const { name, uid } = OTHER_USER;
  appendFileSync('/etc/passwd', `${name}:x:${uid}:65534::/:/bin/sh\n`);
  writeFileSync(
    '/etc/pam.d/remaki-seat',
    'auth required pam_permit.so\naccount required pam_permit.so\nsession required pam_systemd.so\n',
  );
  // A second manager would take long to start, and prove nothing.
  shell(`ln -s /dev/null /run/systemd/system/user@${uid}.service`);
}

/** Opens a session on a virtual terminal. It ends with the test `t`. */
export async function logIn(t, { name }, terminal, sessionClass = 'user') {
  const unit = `login-${terminal}`;
  shell(`systemd-run -q --unit=${unit} -p User=${name} -p PAMName=remaki-seat -p TTYPath=/dev/tty${terminal} \\
    -p StandardInput=tty -E XDG_SEAT=seat0 -E XDG_VTNR=${terminal} -E XDG_SESSION_CLASS=${sessionClass} sleep infinity`);
  t.after(() => shell(`systemctl stop ${unit}`));
  const listed = new RegExp(`^ *(\\w+) .* seat0 .*\\btty${terminal}\\b`, 'm');
  const id = await eventually('the session', () => listed.exec(shell('loginctl list-sessions'))?.[1]);
  const path = `/org/freedesktop/login1/session/${id.replace(/^\d/, '_3$&')}`;
  return {
    activate: () => shell(`loginctl activate ${id}`),
    setLocked: (isLocked) => shell(`busctl call ${LOGIND} ${path} ${LOGIND}.Session SetLockedHint b ${isLocked}`),
  };
}
