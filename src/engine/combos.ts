import type { Engine } from './engine.js';
import { Press } from './press.js';
import type { Binding } from './core/profile.js';
import { Decision, type Turn } from './sequencer.js';

/** Waits to see whether the other keys of a combo follow. The longest complete combo wins. */
export class ComboDecision extends Decision {
  private readonly joined: Turn[] = [];
  private complete: Binding | null = null;

  constructor(
    private readonly engine: Engine,
    press: Press,
    private candidates: Binding[],
  ) {
    super(press);
    this.deadline = press.time + press.source.settings.comboTimeout;
  }

  observe(turn: Turn): void {
    const isSameDevice = turn.source === this.press.source;
    if (!turn.down) {
      if (
        isSameDevice &&
        (turn.control === this.press.control || this.joined.some(({ control }) => control === turn.control))
      )
        this.expire();
      return;
    }
    this.candidates = this.candidates.filter(
      (combo) => isSameDevice && !turn.hasPassed && combo.controls.includes(turn.control),
    );
    if (this.candidates.length === 0) return this.expire();
    this.joined.push(turn);
    const size = this.joined.length + 1;
    this.complete = this.candidates.find((combo) => combo.controls.length === size) ?? this.complete;
    if (this.candidates.every((combo) => combo.controls.length === size)) this.expire();
  }

  expire(): void {
    const { engine, press, complete } = this;
    engine.sequencer.close(this);
    if (complete === null) return engine.dispatcher.pressAlone(press);

    const partners = this.joined.slice(0, complete.controls.length - 1);
    const combo = new Press(press.source, press.control);
    combo.begin(partners[partners.length - 1].time);
    combo.partners = partners.map(({ control }) => control);
    const members = partners.map((turn) => {
      engine.sequencer.consume(turn);
      const member = press.source.pressFor(turn.control);
      member.end(true);
      member.begin(turn.time);
      return member;
    });
    // The first key to go up ends the combo.
    for (const member of [press, ...members]) {
      member.influence++;
      member.onEnd((cancelled) => combo.end(cancelled));
    }
    engine.dispatcher.fire(combo, complete);
  }
}
