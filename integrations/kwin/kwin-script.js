// Runs inside KWin 5 or 6. remaki puts a line before it that sets DESTINATION to its own name on the bus.
/* global workspace, callDBus, DESTINATION */
let watched = null;

function report() {
  const window = watched && {
    app: String(watched.resourceClass),
    instance: String(watched.resourceName),
    title: String(watched.caption),
  };
  callDBus(DESTINATION, '/', 'org.remaki.Focus', 'Report', JSON.stringify(window));
}

function forEachChangeSignal(window, action) {
  [window.captionChanged, window.windowClassChanged].filter(Boolean).forEach(action);
}

function watch(window) {
  try {
    if (watched) forEachChangeSignal(watched, (signal) => signal.disconnect(report));
    // eslint-disable-next-line no-unused-vars -- KWin's engine needs the binding
  } catch (gone) {
    // A closed window has taken its signals with it.
  }
  watched = window || null;
  if (watched) forEachChangeSignal(watched, (signal) => signal.connect(report));
  report();
}

(workspace.windowActivated || workspace.clientActivated).connect(watch);
watch(workspace.activeWindow || workspace.activeClient);
