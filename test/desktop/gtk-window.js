// A Wayland window that takes any title. foot refuses one with a newline, and crashes on KWin 5.27's virtual screen.
import { spawnSync } from 'node:child_process';

const PROGRAM = `
import gi, json, sys
from gi.repository import GLib
GLib.set_prgname(sys.argv[1])
gi.require_version('Gtk', '3.0')
from gi.repository import Gtk
window = Gtk.Window(title=sys.argv[2])
def retitle(*_):
    window.set_title(json.loads(sys.stdin.buffer.raw.readline()))
    return True
GLib.io_add_watch(0, GLib.PRIORITY_DEFAULT, GLib.IO_IN, retitle)
window.show()
Gtk.main()`;

const PROBE = "import gi; gi.require_version('Gtk', '3.0'); gi.require_version('Pango', '1.0')";

/** For missingPrograms(). Python is often there without these bindings, which are no program to look for. */
export const GTK_PROGRAMS =
  spawnSync('/usr/bin/python3', ['-c', PROBE]).status === 0
    ? {}
    : { 'GTK and Pango for Python': 'python3-gi gir1.2-gtk-3.0' };

export function openGtkWindow(session, app, title) {
  const child = session.spawn(['/usr/bin/python3', '-c', PROGRAM, app, title], { GDK_BACKEND: 'wayland' });
  return { retitle: (text) => child.stdin.write(`${JSON.stringify(text)}\n`), close: () => session.kill(child) };
}
