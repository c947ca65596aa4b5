// CodeMirror, set up for a config file.
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { toml } from '@codemirror/legacy-modes/mode/toml';
import { lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Annotation, Transaction } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightActiveLineGutter, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { ProblemView } from '../../model/protocol.js';
import { capitalised } from '../../model/words.js';

/** Marks what the page did, as opposed to the user. */
const fromPage = Annotation.define<true>();

interface Callbacks {
  typed(text: string): void;
  movedTo(line: number): void;
  save(): void;
}

export class CodeEditor {
  private readonly view: EditorView;

  constructor(parent: Element, text: string, label: string, callbacks: Callbacks) {
    const save = (): boolean => (callbacks.save(), true);
    this.view = new EditorView({
      parent,
      doc: text,
      extensions: [
        EditorView.cspNonce.of(document.querySelector('script')?.nonce ?? ''),
        EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
        EditorView.lineWrapping,
        lintGutter(),
        lineNumbers(),
        highlightActiveLine(),
        highlightActiveLineGutter(),
        history(),
        keymap.of([{ key: 'Mod-s', run: save }, ...defaultKeymap, ...historyKeymap]),
        StreamLanguage.define(toml),
        syntaxHighlighting(classHighlighter),
        EditorView.updateListener.of(({ docChanged, selectionSet, state, transactions }) => {
          if (transactions.some((transaction) => transaction.annotation(fromPage))) return;
          if (docChanged) callbacks.typed(state.doc.toString());
          else if (selectionSet) callbacks.movedTo(state.doc.lineAt(state.selection.main.head).number);
        }),
      ],
    });
  }

  /** Replaces only what differs, so that the cursor and the scrolling stay. */
  show(text: string): void {
    const old = this.view.state.doc.toString();
    if (old === text) return;
    let [head, tail] = [0, 0];
    while (head < old.length && old[head] === text[head]) head++;
    while (tail < Math.min(old.length, text.length) - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
    this.view.dispatch({
      changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
      annotations: [fromPage.of(true), Transaction.addToHistory.of(false)],
    });
  }

  goTo(line: number): void {
    const { view } = this;
    if (view.hasFocus || line > view.state.doc.lines) return;
    const { from } = view.state.doc.line(line);
    view.dispatch({ selection: { anchor: from }, annotations: fromPage.of(true) });
    // Not scrollIntoView, which would also move the drawing out of sight.
    view.scrollDOM.scrollTop = view.lineBlockAt(from).top - view.scrollDOM.clientHeight / 3;
  }

  mark(problems: ProblemView[]): void {
    const { state } = this.view;
    const marks = problems.map(({ severity, line, message, cure }): Diagnostic => {
      const { from, to } = state.doc.line(Math.min(line ?? 1, state.doc.lines));
      return {
        from,
        to,
        severity: severity === 'note' ? 'info' : severity,
        message: `${capitalised(message)}. ${cure}`,
      };
    });
    this.view.dispatch(setDiagnostics(state, marks));
  }

  destroy(): void {
    this.view.destroy();
  }
}
