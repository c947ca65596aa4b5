// The file as text, in step with the drawing.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { choice, currentPlace, type Place } from '../state/place.js';
import { session } from '../state/session.js';
import { dropText, overwrite, saveText, textDrafts, typed, type TextDraft } from '../state/text-drafts.js';
import { CodeEditor } from './code-editor.js';
import { Problems } from './problems.js';

export function TextPane({ place }: { place: Place }): JSX.Element {
  const { device, file, binding } = place;
  const draft = textDrafts.use()[file.name];
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<CodeEditor | undefined>(undefined);
  const text = draft?.text ?? file.text;
  const problems = draft ? draft.verdict?.problems : file.problems;

  useLayoutEffect(() => {
    editor.current = new CodeEditor(parent.current as Element, text, `The text of ${file.name}`, {
      typed: (changed) => typed(device.id, currentPlace()?.file ?? file, changed),
      movedTo: selectAt,
      save: () => saveText(file.name, true),
    });
    return () => editor.current?.destroy();
  }, []);
  useLayoutEffect(() => editor.current?.show(text), [text]);
  useLayoutEffect(() => problems && editor.current?.mark(problems), [problems]);
  useLayoutEffect(() => void (binding?.file === file.name && editor.current?.goTo(binding.line)), [binding?.line]);

  return (
    <>
      <div role="status">{draft && <Unsaved place={place} draft={draft} />}</div>
      <div class="code" ref={parent} />
      <p class="help">
        <code>
          {session.value.view.folder}/{file.name}
        </code>{' '}
        is saved when you pause.
      </p>
      <Problems place={place} problems={problems ?? []} showsLines />
    </>
  );
}

function selectAt(line: number): void {
  const { device, file } = currentPlace() as Place;
  const binding = file.bindings.find((each) => each.file === file.name && line >= each.line && line <= each.lastLine);
  if (binding?.trigger && !textDrafts.value[file.name])
    choice.set({ device: device.id, layer: binding.layer, target: { trigger: binding.trigger } });
}

function Unsaved({ place: { file }, draft }: { place: Place; draft: TextDraft }): JSX.Element | null {
  const { verdict, refusal } = draft;
  if (draft.hash !== file.hash)
    return (
      <div class="notice error">
        <p>
          <strong>The file was changed elsewhere while you typed.</strong> Your text is not saved.
        </p>
        <button type="button" onClick={() => dropText(file.name)}>
          Take that version
        </button>
        <button type="button" onClick={() => overwrite(file)}>
          Replace it with mine
        </button>
      </div>
    );
  if (verdict === undefined && refusal === undefined) return null;
  const commands = verdict?.commands ?? [];
  return (
    <div class="notice warning">
      <div>
        <p>
          <strong>Not saved yet.</strong>{' '}
          {refusal ??
            (commands.length > 0
              ? 'With this text, your keys can run these commands:'
              : 'The text has an error, which is shown below.')}
        </p>
        {commands.map((command) => (
          <pre key={command}>{command}</pre>
        ))}
      </div>
      {refusal === undefined && (
        <button type="button" onClick={() => saveText(file.name, true)}>
          {commands.length > 0 ? 'Allow and save' : 'Save anyway'}
        </button>
      )}
      <button type="button" onClick={() => dropText(file.name)}>
        Discard
      </button>
    </div>
  );
}
