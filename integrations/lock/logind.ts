// systemd-logind and elogind: https://www.freedesktop.org/software/systemd/man/latest/org.freedesktop.login1.html
import type { SessionState } from '../../src/common/session-state.js';
import type { Link } from '../../src/session/link.js';
import { BusListener } from './bus-listener.js';

const LOGIND = 'org.freedesktop.login1';
/** remaki's virtual devices belong to this seat. */
const SEAT = '/org/freedesktop/login1/seat/seat0';
const PROPERTIES = 'org.freedesktop.DBus.Properties';

type Properties = Record<string, { value: unknown } | undefined>;

export interface SeatSession {
  uid: number;
  /** `user` and its variants, `greeter`, `lock-screen` and others. */
  class: string;
  isActive: boolean;
  isLocked: boolean;
}

/** What the sessions on the seat mean for this user. */
export function stateAmong(sessions: SeatSession[], uid: number): SessionState {
  const active = sessions.find(({ isActive }) => isActive);
  const own = sessions.filter((session) => session.uid === uid);
  if (active?.class === 'lock-screen') return 'locked';
  // At the login screen, a locked session is waiting for a password just as it is at its own lock screen.
  if (!active?.class.startsWith('user')) return own.some(({ isLocked }) => isLocked) ? 'locked' : 'open';
  // Root with no session of its own was started for the whole machine.
  if (active.uid !== uid && (uid !== 0 || own.length > 0)) return 'away';
  return active.isLocked ? 'locked' : 'open';
}

export async function watch(path: string, link: Link, report: (state: SessionState) => void): Promise<void> {
  const propertiesOf = (object: string, kind: string): Promise<Properties | undefined> =>
    bus.ask({ destination: LOGIND, path: object, interface: PROPERTIES }, 'GetAll', `${LOGIND}.${kind}`);

  async function read(): Promise<void> {
    const seat = await propertiesOf(SEAT, 'Seat');
    // While logind restarts, the sessions stay as they were.
    if (seat === undefined) return;
    const listed = (seat.Sessions?.value ?? []) as [id: string, path: string][];
    const [, activePath] = (seat.ActiveSession?.value ?? []) as string[];
    const sessions = await Promise.all(
      listed.map(async ([, object]): Promise<SeatSession[]> => {
        const session = await propertiesOf(object, 'Session');
        if (session === undefined) return [];
        const [uid] = session.User?.value as [number];
        const isLocked = session.LockedHint?.value === true;
        return [{ uid, class: String(session.Class?.value), isActive: object === activePath, isLocked }];
      }),
    );
    report(stateAmong(sessions.flat(), link.user.uid));
  }

  const refresh = link.coalesced(read);
  // Anyone may send a signal, so one only prompts a question. The first is the bus's own greeting.
  const bus = await BusListener.open(link, path, ({ member }) => void (member !== 'NameAcquired' && refresh()));
  await Promise.all(
    ['Seat', 'Session'].map((kind) => bus.follow(LOGIND, `interface='${PROPERTIES}',arg0='${LOGIND}.${kind}'`)),
  );
  await refresh();
}
