import { useLayoutEffect, useReducer } from 'preact/hooks';

/** A value that components can follow. */
export class Store<Value extends object> {
  private readonly followers = new Set<() => void>();

  constructor(public value: Value) {}

  set(changes: Partial<Value>): void {
    this.value = { ...this.value, ...changes };
    for (const follower of [...this.followers]) follower();
  }

  follow(follower: () => void): () => void {
    this.followers.add(follower);
    return () => void this.followers.delete(follower);
  }

  use(): Value {
    const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
    useLayoutEffect(() => this.follow(() => redraw()), []);
    return this.value;
  }
}
