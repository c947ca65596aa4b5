/** Resolves when a command that watches should end: on a signal, or once nobody reads its output. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => resolve());
    process.stdout.on('error', () => resolve());
  });
}
