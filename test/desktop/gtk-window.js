// A Wayland window that takes any title. foot refuses one with a newline, and crashes on KWin 5.27's virtual screen.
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

export const GTK_PROGRAMS = { python3: 'python3-gi gir1.2-gtk-3.0' };

export function openGtkWindow(session, app, title) {
  const child = session.spawn(['/usr/bin/python3', '-c', PROGRAM, app, title], { GDK_BACKEND: 'wayland' });
  return { retitle: (text) => child.stdin.write(`${JSON.stringify(text)}\n`), close: () => session.kill(child) };
}
