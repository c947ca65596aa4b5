// remaki has no conditions. Those on modifiers become chords, and those on typing speed become `idle`.
import { headOf, isList, numberOf, textOf, type Node } from '../lisp/nodes.js';
import { byIdleTime, NOTHING, together, type Action } from '../shared/action.js';
import { isModifier, MODIFIER_WORDS } from '../shared/keys.js';
import { Untranslatable } from '../shared/source.js';
import type { Form, Translation } from './translation.js';

/** The conditions of one `switch` or `fork`, while typing or after a pause. */
class Check {
  /** The time that a `key-timing` names. */
  idle: number | undefined;
  /** The first condition that was taken as false for want of an answer. */
  unanswered: Node | undefined;

  constructor(
    private readonly t: Translation,
    private readonly isTyping: boolean,
  ) {}

  /** All are looked at, so that every modifier is asked for. */
  each(nodes: Node[]): boolean[] {
    return nodes.map((node) => this.t.config.stack.step(node, () => this.holds(this.t.config.names.value(node))));
  }

  private holds(node: Node): boolean {
    const { names, stack } = this.t.config;
    if (!isList(node)) return this.isDown(node);
    const values = node.items.slice(1).map((item) => names.value(item));
    switch (headOf(node)) {
      case 'or':
        return this.each(values).includes(true);
      case 'and':
        return !this.each(values).includes(false);
      case 'not':
        return !this.each(values).includes(true);
      case 'base-layer':
        return stack.named(values[0]) === this.t.place.base;
      case 'layer':
        this.t.differ('a condition on the layer goes by the layer that the key is bound in');
        return stack.named(values[0]) === this.t.place.layer;
      case 'key-timing':
        this.idle ??= numberOf(values[2]);
        if (numberOf(values[0]) !== 1 || numberOf(values[2]) !== this.idle)
          this.t.differ('key-timing became one idle time, which counts from the last letter');
        return /^(lt|less-than)$/.test(textOf(values[1])) === this.isTyping;
      default:
        return headOf(node) === 'input' && textOf(values[0]) === 'real' && values.length === 2
          ? this.isDown(values[1])
          : this.unknown(node);
    }
  }

  private isDown(node: Node): boolean {
    const key = this.t.config.names.keyNamed(textOf(node));
    return key !== undefined && isModifier(key) ? this.t.isHeld(key) : this.unknown(node);
  }

  private unknown(node: Node): false {
    this.unanswered ??= node;
    return false;
  }
}

/** Beside conditions that carry over, the others are a difference. Alone, they are all that the action is about. */
function judge(t: Translation, { unanswered, idle }: Check): void {
  if (unanswered === undefined) return;
  if (idle === undefined && t.asked.size === 0)
    throw new Untranslatable(
      'remaki can choose by held modifiers and typing speed, but not by other keys or earlier ones',
      unanswered.source,
    );
  t.differ('a condition on earlier keys, or on keys that are not modifiers, is never met');
}

function chosenCases(t: Translation, values: Node[], check: Check): Node[] {
  const chosen: Node[] = [];
  let isOver = false;
  for (let at = 0; at + 1 < values.length; at += 3) {
    const conditions = t.config.names.items(values[at]);
    if ((conditions.length > 0 && !check.each(conditions).includes(true)) || isOver) continue;
    chosen.push(values[at + 1]);
    isOver = textOf(values[at + 2]) !== 'fallthrough';
  }
  return chosen;
}

function unmodded(t: Translation, modifiers: string[], keys: Node[]): Action {
  for (const modifier of modifiers) t.lift(modifier);
  return together(...keys.map((key) => (/^nop\d$/.test(textOf(key)) ? NOTHING : [t.config.names.key(key)])));
}

export const CONDITION_FORMS: [RegExp, Form][] = [
  [
    /^fork$/,
    [
      3,
      (t, [usual, other, keys]) => {
        const check = new Check(t, false);
        const isOther = check.each(t.config.names.items(keys)).includes(true);
        judge(t, check);
        return t.action(isOther ? other : usual);
      },
    ],
  ],
  [
    /^switch$/,
    [
      3,
      (t, values) => {
        const run = (check: Check): Action => together(...chosenCases(t, values, check).map((node) => t.action(node)));
        const check = new Check(t, false);
        const usual = run(check);
        judge(t, check);
        return check.idle === undefined ? usual : byIdleTime(run(new Check(t, true)), usual, check.idle);
      },
    ],
  ],
  [/^un(shift|⇧)$/, [1, (t, keys) => unmodded(t, ['shift'], keys)]],
  [
    /^unmod$/,
    [
      1,
      (t, values) => {
        const [first, ...rest] = values;
        if (!isList(first)) return unmodded(t, MODIFIER_WORDS, values);
        return unmodded(t, first.items.map((item) => t.config.names.key(item)).filter(isModifier), rest);
      },
    ],
  ],
  [
    /^(release-key|key↑)$/,
    [
      1,
      (t, [node]) => {
        const key = /^nop\d$/.test(textOf(node)) ? 'f24' : t.config.names.key(node);
        if (isModifier(key)) t.lift(key);
        else if (key !== 'f24') t.differ('release-key lets go of modifiers only');
        return NOTHING;
      },
    ],
  ],
];
