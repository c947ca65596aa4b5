// One run of the editor: the folder, the devices, and what each request does with them.
import { Log } from '../../common/log.js';
import { Problem } from '../../config/syntax/diagnostics.js';
import { parseToml } from '../../config/syntax/toml.js';
import { ConfigWatch } from '../../config/watch/config-watch.js';
import { Folder } from '../files/folder.js';
import { Workspace, type Snapshot } from '../files/workspace.js';
import { Broadcast } from '../live/broadcast.js';
import type { Feed, FeedListener } from '../live/feed.js';
import {
  Refusal,
  UNFIT,
  type LiveEvent,
  type Notice,
  type Replies,
  type Requests,
  type View,
} from '../model/protocol.js';
import type { Value } from '../model/values.js';
import { capitalised } from '../model/words.js';
import { languageOf } from '../view/language.js';
import { spellingsIn, Viewer } from '../view/viewer.js';

type Handlers = {
  [Name in keyof Requests]: (request: Requests[Name], signal: AbortSignal) => Promise<Replies[Name]> | Replies[Name];
};

/** The page shows the problems. */
class NoLog extends Log {
  override block(): void {}
}

export class Editor<SomeFeed extends Feed = Feed> {
  private readonly viewer = new Viewer();
  readonly language = languageOf(this.viewer.words.controls);
  readonly feed: SomeFeed;
  view!: View;
  readonly viewers = new Set<(view: View) => void>();
  private snapshot!: Snapshot;
  private readonly workspace: Workspace;
  private readonly watch: ConfigWatch;
  private readonly broadcast = new Broadcast(() => this.snapshot);
  private failedRevert: Notice[] = [];

  /** `fallsBack`: until the folder exists, the built-in default applies. */
  constructor(folder: string, fallsBack: boolean, makeFeed: (listener: FeedListener) => SomeFeed) {
    const { broadcast } = this;
    this.feed = makeFeed({
      changed: () => this.refresh(),
      input: (node, event) => broadcast.input(node, event),
      fired: (node, file, line) => broadcast.fired(node, file, line),
      output: (event) => broadcast.output(event),
      active: (files) => broadcast.active(files),
    });
    this.workspace = new Workspace(
      new Folder(folder, fallsBack),
      () => this.feed.nodes,
      (failure) => {
        this.failedRevert = failure ? [{ title: 'The last change was not taken back.', cure: failure.message }] : [];
        this.refresh();
      },
    );
    this.watch = new ConfigWatch({ candidates: [folder], isExplicit: !fallsBack }, new NoLog(), () => this.refresh());
    this.refresh();
  }

  readonly handlers: Handlers = {
    edit: (request) => this.change(() => this.workspace.edit(request)),
    text: (request) => this.change(() => this.workspace.saveText(request)),
    create: (request) => this.change(() => ({ file: this.workspace.create(request) })),
    delete: (request) => this.change(() => this.workspace.delete(request)),
    undo: () => this.change(() => this.workspace.history.undo()),
    redo: () => this.change(() => this.workspace.history.redo()),
    settle: ({ keeps }) => this.change(() => this.workspace.history.settle(keeps)),
    check: (request) => this.workspace.check(request),
    parse: ({ text }) => ({ value: parseValue(text) }),
    'next-window': async (_request, signal) => ({ app: await this.feed.nextApp(signal) }),
    simulate: (request) => {
      if (this.feed.simulate === undefined) throw new Refusal(404, 'Only the demo has simulated devices.');
      this.feed.simulate(request);
      return {};
    },
  };

  /** Returns the way to stop. Devices are read only while somebody watches. */
  watchInput(watcher: (event: LiveEvent) => void): () => void {
    const { watchers } = this.broadcast;
    watchers.add(watcher);
    this.feed.setWatching(true);
    this.broadcast.active();
    return () => {
      watchers.delete(watcher);
      if (watchers.size === 0) this.feed.setWatching(false);
    };
  }

  /** A change that is still on trial is taken back. */
  close(): void {
    this.watch.close();
    this.feed.close();
    try {
      this.workspace.history.settle(false);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  /** The view follows even a refusal, which may mean that the file has changed. */
  private change<Result extends object>(make: () => Result | void): Result {
    try {
      this.failedRevert = [];
      return make() ?? ({} as Result);
    } finally {
      this.refresh();
    }
  }

  private refresh(): void {
    const { history, folder } = this.workspace;
    const { situation } = this.feed;
    const snapshot = (this.snapshot = this.workspace.read());
    this.feed.configure?.(snapshot.entries);
    const { failure } = snapshot;
    const unreadable = failure ? [{ title: `${folder.path}: ${failure.message}.`, cure: failure.cure }] : [];
    const devices = snapshot.devices.map((device) => this.viewer.device(device, snapshot));
    const view: View = {
      revision: (this.view as View | undefined)?.revision ?? 0,
      folder: folder.path,
      situation: { ...situation, notices: [...this.failedRevert, ...unreadable, ...situation.notices] },
      devices,
      spellings: spellingsIn(devices),
      undo: history.undoLabel,
      redo: history.redoLabel,
      trial: history.trial,
    };
    if (JSON.stringify(view) === JSON.stringify(this.view)) return;
    this.view = { ...view, revision: view.revision + 1 };
    for (const viewer of this.viewers) viewer(this.view);
  }
}

function parseValue(text: string): Value {
  try {
    return parseToml(`value = ${text}`).value as Value;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new Refusal(UNFIT, `${capitalised(error.message)}.`);
  }
}
