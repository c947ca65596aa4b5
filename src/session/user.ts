import { execFileSync } from 'node:child_process';
import { homedir, userInfo } from 'node:os';

/** The person whom remaki works for: under sudo, the one who typed it. */
export interface SessionUser {
  uid: number;
  gid: number;
  name: string;
  home: string;
  /** May not exist yet: the daemon can start before the first login. */
  runtimeDir: string;
  /** remaki runs as root on this user's behalf, and must drop to them before it runs their code. */
  viaSudo: boolean;
}

export function sessionUser(env: NodeJS.ProcessEnv = process.env): SessionUser {
  const ownUid = process.getuid?.() ?? 0;
  const invoker = env.SUDO_UID ?? env.PKEXEC_UID ?? env.DOAS_USER;
  const account = ownUid === 0 && invoker !== undefined ? lookUp(invoker) : undefined;
  if (account !== undefined && account.uid !== 0) {
    // sudo -E keeps the user's runtime folder; plain sudo may set root's.
    const inherited = env.XDG_RUNTIME_DIR === '/run/user/0' ? undefined : env.XDG_RUNTIME_DIR;
    return { ...account, runtimeDir: inherited || `/run/user/${account.uid}`, viaSudo: true };
  }
  return {
    uid: ownUid,
    gid: process.getgid?.() ?? 0,
    name: ownName(ownUid),
    home: env.HOME || homedir(),
    runtimeDir: env.XDG_RUNTIME_DIR || `/run/user/${ownUid}`,
    viaSudo: false,
  };
}

/** getent also knows accounts from LDAP and systemd-homed, which /etc/passwd lacks. */
function lookUp(uidOrName: string): Pick<SessionUser, 'uid' | 'gid' | 'name' | 'home'> {
  try {
    const entry = execFileSync('getent', ['passwd', '--', uidOrName], { encoding: 'utf8', timeout: 5000 });
    const [name, , uid, gid, , home] = entry.trim().split(':');
    return { uid: Number(uid), gid: Number(gid), name, home };
  } catch (cause) {
    throw new Error(`started on behalf of user ${uidOrName}, but "getent passwd ${uidOrName}" finds no such account`, {
      cause,
    });
  }
}

function ownName(uid: number): string {
  try {
    return userInfo().username;
  } catch {
    return String(uid);
  }
}
