import type { JSX } from 'preact';

const PATHS = {
  keyboard:
    'M4 6h16a2 2 0 0 1 2 2v8a2 2 0 0 1-2 2H4a2 2 0 0 1-2-2V8a2 2 0 0 1 2-2zM6 10h.01M10 10h.01M14 10h.01M18 10h.01M8 14h8',
  mouse: 'M12 3a6 6 0 0 1 6 6v6a6 6 0 0 1-12 0V9a6 6 0 0 1 6-6zM12 7v4',
  pad: 'M7 6h10c3 0 4 3 5 9 .4 3-2.5 4-4 2l-1.5-2h-9L6 17c-1.5 2-4.4 1-4-2 1-6 2-9 5-9zM8 9v3M6.5 10.5h3M15 11.5h.01M17 9.5h.01',
  grid: 'M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h6v6h-6z',
  window: 'M5 5h14a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2zM3 9.5h18',
  all: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM3 12h18M12 3c-5 5-5 13 0 18M12 3c5 5 5 13 0 18',
  layout: 'M4 8h14l-3-3M20 16H6l3 3',
  layer: 'M12 4l9 5-9 5-9-5zM3 14.5l9 5 9-5',
  plus: 'M12 5v14M5 12h14',
  close: 'M6 6l12 12M18 6L6 18',
  undo: 'M9 5L4 10l5 5M4 10h11a5 5 0 0 1 0 10h-4',
  redo: 'M15 5l5 5-5 5M20 10H9a5 5 0 0 0 0 10h4',
  search: 'M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM16 16l5 5',
  press: 'M12 9a3 3 0 1 0 0 6 3 3 0 0 0 0-6zM6 6a8.5 8.5 0 0 0 0 12M18 6a8.5 8.5 0 0 1 0 12',
  trash: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13',
  sheet: 'M12 4v11M7 11l5 5 5-5M5 20h14',
  warning: 'M12 4l9.5 16h-19zM12 10v4M12 17h.01',
  up: 'M6 14l6-6 6 6',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export function IconButton(props: {
  icon: IconName;
  label: string;
  disabled?: boolean;
  onClick: () => void;
}): JSX.Element {
  const { icon, label, ...rest } = props;
  return (
    <button type="button" class="quiet square" aria-label={label} title={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}
