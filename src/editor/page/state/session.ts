// What the server has told the page, and the requests that change it.
import { Vocabulary } from '../../model/bindings.js';
import { Refusal, type Language, type Reply, type Requests, type View } from '../../model/protocol.js';
import { call, messageOf, readStream, signIn } from './api.js';
import { Store } from './store.js';

export interface Session {
  language: Language;
  words: Vocabulary;
  view: View;
}

/** Empty until `connection` says that it is open. */
export const session = new Store({} as Session);
export const connection = new Store({ isOpen: false, ending: '' });
export const toast = new Store({ text: '', isFailure: false });

export async function connect(): Promise<void> {
  let ending = 'The editor has stopped. All that was saved is in your files. Run "remaki edit" to go on.';
  try {
    await signIn();
    const language = (await (await call('language')).json()) as Language;
    session.set({ language, words: new Vocabulary(language.controls) });
    await readStream<View>('view', (view) => {
      session.set({ view });
      if (!connection.value.isOpen) connection.set({ isOpen: true });
    });
  } catch (error) {
    if (error instanceof Refusal) ending = error.message;
  }
  connection.set({ isOpen: false, ending });
}

/** Resolves once the view shows the result. */
export async function ask<Name extends keyof Requests>(
  name: Name,
  body: Requests[Name],
  signal?: AbortSignal,
): Promise<Reply<Name>> {
  const reply = (await (await call(name, body, signal)).json()) as Reply<Name>;
  if (session.value.view.revision < reply.revision)
    await new Promise<void>((resolve) => {
      const stop = session.follow(() => {
        if (session.value.view.revision < reply.revision) return;
        stop();
        resolve();
      });
    });
  return reply;
}

let queue: Promise<unknown> = Promise.resolve();

/** One change at a time, so that each starts from the file as the last one left it. */
export function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
  const result = queue.then(work);
  queue = result.catch(() => undefined);
  return result;
}

export function say(text: string): void {
  toast.set({ text, isFailure: false });
}

export function complain(error: unknown): void {
  toast.set({ text: messageOf(error), isFailure: true });
}
