const CONTROL_C = 3;
const CONTROL_D = 4;

/** Keeps the keys that are pressed for us from being echoed, or left for the shell. Returns the way to stop. */
export function swallowTyping(): () => void {
  const { stdin, stdout } = process;
  // In a pipeline the terminal may be another program's.
  if (!stdin.isTTY || !stdout.isTTY) return () => undefined;
  const onData = (bytes: Buffer): void => {
    if (bytes.includes(CONTROL_C) || bytes.includes(CONTROL_D)) process.kill(process.pid, 'SIGINT');
  };
  stdin.setRawMode(true).on('data', onData).resume();
  return () => void stdin.setRawMode(false).off('data', onData).pause();
}
