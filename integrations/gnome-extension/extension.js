// Runs inside GNOME Shell. For versions before 45, `remaki setup gnome` rewrites the imports and the export.
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';

const INTERFACE = `<node><interface name="org.remaki.Focus">
  <method name="Get"><arg type="s" direction="out"/></method>
  <signal name="Changed"><arg type="s"/></signal>
</interface></node>`;

class FocusExtension {
  enable() {
    this.service = Gio.DBusExportedObject.wrapJSObject(INTERFACE, this);
    this.service.export(Gio.DBus.session, '/org/remaki/Focus');
    this.focusHandler = global.display.connect('notify::focus-window', () => this.watch(global.display.focus_window));
    this.watch(global.display.focus_window);
  }

  /** The shell also calls this when the screen locks. */
  disable() {
    global.display.disconnect(this.focusHandler);
    this.watch(null);
    this.service.flush();
    this.service.unexport();
    this.service = null;
  }

  Get() {
    const { window } = this;
    return JSON.stringify(
      window && { app: window.get_wm_class(), instance: window.get_wm_class_instance(), title: window.get_title() },
    );
  }

  watch(window) {
    for (const handler of this.windowHandlers ?? []) this.window.disconnect(handler);
    this.window = window;
    this.windowHandlers =
      window && ['notify::title', 'notify::wm-class'].map((signal) => window.connect(signal, () => this.report()));
    this.report();
  }

  report() {
    this.service.emit_signal('Changed', new GLib.Variant('(s)', [this.Get()]));
  }
}

export default FocusExtension;
