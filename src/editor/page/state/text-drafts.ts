// Text that has been typed and not yet saved. It outlives the pane, so that looking at another file loses nothing.
import { Refusal, STALE, type FileView, type ProblemView } from '../../model/protocol.js';
import { messageOf } from './api.js';
import { savedWords } from './changes.js';
import { ask, inTurn, say, session } from './session.js';
import { Store } from './store.js';

const PAUSE_MS = 600;

export interface TextDraft {
  device: string;
  text: string;
  /** Of the version that the typing began from. */
  hash: string | null;
  /** Missing until this text has been checked. */
  verdict?: { problems: ProblemView[]; commands: string[] };
  refusal?: string;
}

export const textDrafts = new Store<Record<string, TextDraft | undefined>>({});
const timers = new Map<string, number>();

addEventListener('beforeunload', (event) => Object.values(textDrafts.value).some(Boolean) && event.preventDefault());

function fileCalled(name: string): FileView | undefined {
  return session.value.view.devices.flatMap(({ files }) => files).find((file) => file.name === name);
}

function amend(name: string, changes: Partial<TextDraft>): void {
  const draft = textDrafts.value[name];
  if (draft !== undefined) textDrafts.set({ [name]: { ...draft, ...changes } });
}

export function typed(device: string, { name, hash }: FileView, text: string): void {
  textDrafts.set({ [name]: { device, text, hash: (textDrafts.value[name] ?? { hash }).hash } });
  clearTimeout(timers.get(name));
  timers.set(
    name,
    setTimeout(() => saveText(name), PAUSE_MS),
  );
}

export function dropText(name: string): void {
  textDrafts.set({ [name]: undefined });
}

/** By itself it saves only what brings no new error and no new command. `insists` saves what the user has been shown. */
export function saveText(name: string, insists = false): void {
  void inTurn(async () => {
    const draft = textDrafts.value[name];
    if (draft === undefined) return;
    const { device, text, hash } = draft;
    try {
      const verdict = await ask('check', { file: name, text });
      if (textDrafts.value[name]?.text !== text) return;
      const known = new Set(fileCalled(name)?.problems.map(({ message }) => message));
      const isSafe =
        verdict.commands.length === 0 &&
        verdict.problems.every(({ severity, message }) => severity !== 'error' || known.has(message));
      if (!isSafe && !(insists && draft.verdict)) return amend(name, { verdict });
      await ask('text', { device, file: name, hash, text, commands: draft.verdict?.commands ?? [] });
      if (textDrafts.value[name]?.text === text) dropText(name);
      else amend(name, { hash: fileCalled(name)?.hash });
      say(`${savedWords()}: the text`);
    } catch (error) {
      // The pane offers both versions.
      if (!(error instanceof Refusal && error.status === STALE)) amend(name, { refusal: messageOf(error) });
    }
  });
}

export function overwrite({ name, hash }: FileView): void {
  amend(name, { hash });
  saveText(name);
}
