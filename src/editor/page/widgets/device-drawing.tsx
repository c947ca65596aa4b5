// The drawing, with each control a button. It is one stop for Tab, and the arrow keys move within it.
import { createElement, type ComponentChild, type JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { draw } from '../../drawing/draw.js';
import { partClass, type Part, type Scene } from '../../drawing/scene.js';
import type { SvgNode } from '../../drawing/svg.js';
import { live, liveKey } from '../state/live.js';

const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const KNOB_TRAVEL = 11;

interface Props {
  label: string;
  scene: Scene;
  /** The device whose presses light it up. */
  device?: string;
  selected: string[];
  onPick: (name: string, isByKey: boolean) => void;
}

function element(node: SvgNode | string): ComponentChild {
  return typeof node === 'string' ? node : createElement(node.tag, node.attributes, ...node.children.map(element));
}

export function DeviceDrawing({ label, scene, device = '', selected, onPick }: Props): JSX.Element {
  const { width, height, backdrop, parts } = useMemo(() => draw(scene), [scene]);
  const shapes = useMemo(
    () => parts.map(({ nodes, spot }) => ({ nodes: nodes.map(element), spot: spot?.map(element) })),
    [parts],
  );
  const [focused, setFocused] = useState('');
  const { lit, tilts } = live.use();
  const stop = [focused, ...selected].find((name) => parts.some((part) => part.name === name)) ?? parts.at(0)?.name;

  function onKeyDown(event: KeyboardEvent, part: Part): void {
    const way = ARROWS[event.key];
    if (way === undefined && event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    if (way === undefined) return onPick(part.name, true);
    const buttons = (event.currentTarget as Element).closest('svg')?.querySelectorAll<SVGElement>('[role=button]');
    buttons?.[parts.indexOf(neighbour(parts, part, way))].focus();
  }

  const knobs = [...scene.sticks.keys()].map((stick): [string, string] => {
    const { x = 0, y = 0 } = tilts.get(liveKey(device, stick)) ?? {};
    return [`--${stick}`, `${x * KNOB_TRAVEL}px ${y * KNOB_TRAVEL}px`];
  });
  return (
    <svg
      class={`drawing ${scene.shape}`}
      viewBox={`0 0 ${width} ${height}`}
      role="group"
      aria-label={label}
      style={Object.fromEntries(knobs)}
    >
      {backdrop.map(element)}
      {parts.map((part, index) => {
        const { name } = part;
        const states = [lit.has(liveKey(device, name)) && 'lit', selected.includes(name) && 'selected'];
        return (
          <g
            key={name}
            class={[partClass(scene, name), ...states.filter(Boolean)].join(' ')}
            onClick={() => onPick(name, false)}
          >
            <g aria-hidden="true">{shapes[index].spot}</g>
            <g
              role="button"
              tabindex={name === stop ? 0 : -1}
              aria-pressed={selected.includes(name)}
              onFocus={() => setFocused(name)}
              onKeyDown={(event) => onKeyDown(event, part)}
            >
              <title>{describe(scene, name)}</title>
              {shapes[index].nodes}
            </g>
          </g>
        );
      })}
    </svg>
  );
}

function describe({ marks, sticks, words }: Scene, name: string): string {
  const { caption, tone, problem } = marks.get(name) ?? {};
  const job = caption?.text ?? sticks.get(name);
  return [
    words.label(name) + (job ? `: ${job}` : ''),
    caption?.hold && `held: ${caption.hold.text}`,
    tone === 'inherited' && 'inherited',
    tone === 'off' && 'switched off',
    problem && 'has a problem',
  ]
    .filter(Boolean)
    .join(', ');
}

/** The nearest part that lies that way, where a step aside counts for more than one ahead. */
function neighbour(parts: Part[], from: Part, [dx, dy]: [number, number]): Part {
  const ahead = ({ x, y }: Part): number => (x - from.x) * dx + (y - from.y) * dy;
  const cost = (part: Part): number => ahead(part) + 3 * Math.abs((part.x - from.x) * dy + (part.y - from.y) * dx);
  return parts.filter((part) => ahead(part) > 1).sort((a, b) => cost(a) - cost(b))[0] ?? from;
}
