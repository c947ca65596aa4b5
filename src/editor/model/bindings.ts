// Which of a file's bindings show where, for the page and for the printed sheet.
import type { BindingView, Control, FileView, ProblemView, Trigger } from './protocol.js';

export class Vocabulary {
  private readonly byName: Map<string, Control>;

  constructor(readonly controls: Control[]) {
    this.byName = new Map(controls.map((control) => [control.name, control]));
  }

  /** A threshold or a numbered key is its own label. */
  control(name: string): Control {
    return this.byName.get(name) ?? { name, label: name, cap: name, group: 'other', isOutput: false, aliases: [] };
  }

  label(name: string): string {
    return this.control(name).label;
  }

  triggerLabel({ controls, modifiers, chained }: Trigger): string {
    const last = controls.map((name) => this.label(name)).join(' & ');
    return [...(chained ? ['Any held key'] : []), ...modifiers.map((name) => this.label(name)), last].join(' + ');
  }

  bindingLabel({ trigger, path }: BindingView): string {
    return trigger === null ? path[path.length - 1] : this.triggerLabel(trigger);
  }
}

export function bareTrigger(control: string): Trigger {
  return { controls: [control], modifiers: [], chained: false };
}

export function isBare({ controls, modifiers, chained }: Trigger): boolean {
  return controls.length === 1 && modifiers.length === 0 && !chained;
}

/** Equal for triggers that mean the same. */
export function triggerId({ controls, modifiers, chained }: Trigger): string {
  return triggerText({ controls: controls.toSorted(), modifiers: modifiers.toSorted(), chained });
}

/** As a file has it. */
export function triggerText({ controls, modifiers, chained }: Trigger): string {
  return (chained ? '-' : '') + [...modifiers, controls.join('+')].join('-');
}

/** The layer's own, and then those of the base that show through it. */
export function bindingsIn(file: FileView, layer: string | null): BindingView[] {
  const own = file.bindings.filter((binding) => binding.layer === layer);
  if (layer === null || file.layers.find(({ name }) => name === layer)?.isOpaque) return own;
  const taken = new Set(own.map(({ trigger, isOff }) => !isOff && trigger && triggerId(trigger)));
  const through = file.bindings.filter(
    ({ layer, trigger, isOff }) => layer === null && !isOff && trigger !== null && !taken.has(triggerId(trigger)),
  );
  return [...own, ...through];
}

/** Of several with one trigger, the one that the file itself has comes first, and a live one before one that is off. */
export function bindingFor(file: FileView, layer: string | null, trigger: Trigger): BindingView | undefined {
  const id = triggerId(trigger);
  const rank = (binding: BindingView): number => (isOwn(binding, file, layer) ? Number(binding.isOff) : 2);
  return bindingsIn(file, layer)
    .filter((binding) => binding.trigger !== null && triggerId(binding.trigger) === id)
    .sort((a, b) => rank(a) - rank(b))[0];
}

export function isOwn(binding: BindingView, file: FileView, layer: string | null): boolean {
  return binding.file === file.name && binding.layer === layer;
}

export function problemsOf(binding: BindingView, file: FileView): ProblemView[] {
  if (binding.file !== file.name) return [];
  return file.problems.filter(({ line }) => line !== null && line >= binding.line && line <= binding.lastLine);
}

export function fileLabel({ app, layout }: Pick<FileView, 'app' | 'layout'>): string {
  if (app === null) return layout === 0 ? 'All apps' : `Layout ${layout}`;
  return layout === 0 ? app : `${app}, layout ${layout}`;
}

/** In a trigger, these are either side's key. */
export const MODIFIERS = ['ctrl', 'shift', 'alt', 'meta'];

export function sidesOf(name: string): string[] {
  return MODIFIERS.includes(name) ? [`left${name}`, `right${name}`] : [name];
}

export function withoutSide(name: string): string {
  return MODIFIERS.find((word) => sidesOf(word).includes(name)) ?? name;
}

/** Undefined if there are none. */
export function worstOf(problems: ProblemView[]): 'error' | 'warning' | undefined {
  if (problems.length === 0) return undefined;
  return problems.some(({ severity }) => severity === 'error') ? 'error' : 'warning';
}
