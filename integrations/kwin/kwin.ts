// KWin 5 and 6 tell the focus only to their own scripts, so we load one that calls us back.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Message } from 'dbus-next';
import { packagePath } from '../../src/common/package-path.js';
import { asUser } from '../../src/session/effective-user.js';
import { BusClient, reportedWindow, type BusObject } from '../shared/bus-client.js';
import { BusMessage } from '../../src/session/bus.js';
import type { Desktop, FocusedWindow, Report } from '../shared/desktop.js';
import { pathsIn } from '../shared/files.js';
import type { Link } from '../../src/session/link.js';
import type { Site } from '../shared/places.js';

const CALLBACK = 'org.remaki.Focus';
/** A script and its file are named after the connection that it calls. */
const SCRIPT_FILE = /^remaki-kwin(:[\d.]+)\.js$/;

export async function connect(site: Site, link: Link): Promise<Desktop> {
  const client = await BusClient.open(site, link);
  const kwin = await client.attachTo('org.kde.KWin');
  const scripting: BusObject = { destination: kwin, path: '/Scripting', interface: 'org.kde.kwin.Scripting' };
  const ownName = (client.bus as unknown as { name: string }).name;
  const { user } = site;

  function discard(file: string): void {
    client.tell(scripting, 'unloadScript', basename(file));
    try {
      asUser(user, () => rmSync(file, { force: true }));
    } catch {
      // It goes with the runtime folder, at logout.
    }
  }

  // Scripts outlive a remaki that was killed.
  for (const file of pathsIn(user.runtimeDir, SCRIPT_FILE)) {
    if (!(await client.hasOwner(basename(file).replace(SCRIPT_FILE, '$1')))) discard(file);
  }

  let window: FocusedWindow | null = null;
  let report: Report | undefined;
  client.bus.addMethodHandler((call: Message) => {
    if (call.interface === CALLBACK) client.bus.send(BusMessage.newMethodReturn(call, '', []));
    return call.interface === CALLBACK;
  });
  const firstReport = new Promise<void>((resolve) =>
    client.listen(kwin, CALLBACK, 'Report', ([json]) => {
      window = reportedWindow(json);
      report?.(window);
      resolve();
    }),
  );

  const file = join(user.runtimeDir, `remaki-kwin${ownName}.js`);
  const script = `const DESTINATION = ${JSON.stringify(ownName)};\n${readFileSync(packagePath('integrations/kwin/kwin-script.js'), 'utf8')}`;
  asUser(user, () => writeFileSync(file, script, { mode: 0o600 }));
  link.onClose(() => discard(file));
  await client.call(scripting, 'loadScript', file, basename(file));
  // Not the script's own `run`: the id that addresses it can be another script's too.
  await client.call(scripting, 'start');
  await link.answer(firstReport);

  return {
    blinks: true,
    // KWin has no query.
    current: () => Promise.resolve(window),
    subscribe(listener) {
      report = listener;
      report(window);
      return Promise.resolve(true);
    },
  };
}
