// What the device is doing now, and what came of the last press.
import type { JSX } from 'preact';
import { fileLabel } from '../../model/bindings.js';
import type { DeviceView } from '../../model/protocol.js';
import { live } from '../state/live.js';
import { session } from '../state/session.js';

export function LiveLine({ device }: { device: DeviceView }): JSX.Element {
  const { active } = live.use();
  if (!session.value.view.situation.isLive || !device.isConnected)
    return <p class="live muted">Presses are not shown.</p>;
  const now = active.filter((each) => each.device === device.id);
  const file = device.files.find(({ name }) => now.some((each) => each.file === name));
  return (
    <p class="live">
      <span class="in-use" />
      <span>{file ? `In use now: ${fileLabel(file)}` : 'Live'}</span>
      {[...new Set(now.flatMap(({ layers }) => layers))].map((name) => (
        <span key={name} class="tag hold">
          Layer {name}
        </span>
      ))}
      <LastPress device={device} />
    </p>
  );
}

export function LastPress({ device, among }: { device: DeviceView; among?: string[] }): JSX.Element | null {
  const { last } = live.use();
  const { words } = session.value;
  if (last?.device !== device.id || among?.includes(last.control) === false) return null;
  const binding = device.files
    .flatMap(({ bindings }) => bindings)
    .find(({ file, line }) => file === last.fired?.file && line === last.fired.line);
  // A click in the page is not what the user is trying out.
  if (binding === undefined && last.control === 'BTN_LEFT') return null;
  let outcome = `${words.label(last.control)}: no binding fired`;
  if (binding !== undefined) {
    const { text, hold } = binding.caption;
    const sent = last.sent.map((name) => words.label(name)).join(' + ');
    // Only what came out tells a tap from a hold.
    outcome = `${words.bindingLabel(binding)} → ${hold ? sent || `${text}, held: ${hold.text}` : text}`;
  }
  return (
    <span class="tag fired" key={outcome}>
      {outcome}
    </span>
  );
}
