import { objectList } from '../core/lists.js';
import { Press } from './state/press.js';
import type { Binding } from '../core/profile.js';
import { Decision, type QueuedKey, type Sequencer } from './state/sequencer.js';

/** Waits to see whether the other keys of a combo follow. The longest complete combo wins. */
export class ComboDecision extends Decision {
  private readonly joined = objectList<QueuedKey>();
  private complete: Binding | null = null;

  constructor(
    sequencer: Sequencer,
    /** Told of no combo for a key that turned out to be alone. */
    private readonly dispatcher: { comboDecided(press: Press, combo: Binding | null): void },
    press: Press,
    private candidates: Binding[],
  ) {
    super(sequencer, press);
    this.deadline = press.time + press.node.settings.comboTimeout;
  }

  observe(queued: QueuedKey): void {
    const isSameDevice = queued.node === this.press.node;
    if (!queued.down) {
      if (
        isSameDevice &&
        (queued.control === this.press.control || this.joined.some(({ control }) => control === queued.control))
      )
        this.expire();
      return;
    }
    this.candidates = this.candidates.filter(
      (combo) => isSameDevice && !queued.hasPassed && combo.controls.includes(queued.control),
    );
    if (this.candidates.length === 0) return this.expire();
    this.joined.push(queued);
    const size = this.joined.length + 1;
    this.complete = this.candidates.find((combo) => combo.controls.length === size) ?? this.complete;
    if (this.candidates.every((combo) => combo.controls.length === size)) this.expire();
  }

  hurry(): void {
    this.expire();
  }

  expire(): void {
    const { sequencer, press, joined, complete } = this;
    sequencer.close(this);
    if (complete === null) return this.dispatcher.comboDecided(press, null);

    const partnerCount = complete.controls.length - 1;
    const combo = Press.hold(press.node, press.control, joined[partnerCount - 1].time);
    combo.comboKeys = complete.controls;
    press.joinCombo(combo);
    for (let i = 0; i < partnerCount; i++) {
      sequencer.consume(joined[i]);
      const partner = press.node.pressFor(joined[i].control);
      partner.end(true);
      partner.begin(joined[i].time);
      partner.joinCombo(combo);
    }
    this.dispatcher.comboDecided(combo, complete);
  }
}
