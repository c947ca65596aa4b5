// What the page and its server say to each other. Both come from one build, so nothing here is a public interface.
import type { Value } from './values.js';

export const PAGE_TITLE = 'remaki editor';
export const TOKEN_HEADER = 'x-remaki-token';

/** The kind of form that edits a value. */
export type Field =
  | { kind: 'action' | 'layer' | 'text' | 'boolean' | 'toml' }
  | { kind: 'keys'; of: 'outputs' | 'inputs' }
  | { kind: 'number'; isTime: boolean }
  | { kind: 'choice'; choices: string[] }
  /** With `takesOne`, a single item may stand without brackets. */
  | { kind: 'list'; item: Field; takesOne: boolean }
  | { kind: 'either'; options: Field[] }
  | { kind: 'table'; fields: NamedField[] };

export interface NamedField {
  name: string;
  field: Field;
  help?: string;
  isRequired?: boolean;
  default?: Value;
}

export interface ActionSpec {
  name: string;
  help: string;
  fields: NamedField[];
}

export interface Control {
  /** As the editor writes it in a file. */
  name: string;
  /** For a sentence or a list: "Left Ctrl". */
  label: string;
  /** For a key cap: "Ctrl". */
  cap: string;
  group: 'keyboard' | 'mouse' | 'media' | 'pad' | 'other';
  isOutput: boolean;
  /** Its other names, for the search. */
  aliases: string[];
  /** The kernel's code, if it is a key or button. */
  code?: number;
}

export interface Recipe {
  title: string;
  about: string;
  shape: Shape;
  text: string;
  edits: (SetEdit & { trigger?: Trigger })[];
}

/** What stays the same while the editor runs. */
export interface Language {
  actions: ActionSpec[];
  settings: NamedField[];
  deviceMatch: NamedField[];
  windowMatch: NamedField[];
  /** What can stand on either side of a line in [axes]. */
  axes: { names: string[]; field: Field };
  controls: Control[];
  recipes: Recipe[];
}

export type Shape = 'keyboard' | 'pad' | 'mouse' | 'grid';

/** Controls by name. */
export interface Trigger {
  controls: string[];
  modifiers: string[];
  chained: boolean;
}

export interface Caption {
  text: string;
  /** The same for a key cap. */
  short: string;
  hold?: { text: string; short: string };
}

export interface BindingView {
  /** Its keys in the file, as they are spelled there. */
  path: string[];
  file: string;
  line: number;
  lastLine: number;
  layer: string | null;
  /** Null if the parser does not understand it. */
  trigger: Trigger | null;
  /** As an action, whichever section it stands in. */
  value: Value;
  /** Set where the section has a short form for one action: `run` in [commands]. */
  shortFor?: string;
  caption: Caption;
  isOff: boolean;
}

export interface ProblemView {
  severity: 'error' | 'warning' | 'note';
  line: number | null;
  message: string;
  cure: string;
}

export interface SettingView {
  value: Value;
  file: string;
  path: string[];
}

export interface FileView {
  name: string;
  app: string | null;
  layout: number;
  /** Null for a main file that the first edit will make. */
  hash: string | null;
  text: string;
  /** False if only the text can be edited, because it is not valid TOML. */
  isReadable: boolean;
  /** With those that it inherits. */
  bindings: BindingView[];
  layers: { name: string; isOwn: boolean; isOpaque: boolean }[];
  settings: Record<string, SettingView>;
  match: Record<string, Value>;
  axes: Record<string, Value>;
  problems: ProblemView[];
}

export interface DeviceView {
  /** Unique among the devices. */
  id: string;
  name: string;
  shape: Shape;
  isIso: boolean;
  isConnected: boolean;
  /** A power button or the like, with no file. */
  isMinor: boolean;
  /** The names of all that it declares. */
  controls: string[];
  /** `LSTICK`, `RSTICK`. */
  sticks: string[];
  /** What its maker prints on a pad's four face buttons, by their names. */
  faces: Record<string, string | undefined>;
  /** The main file comes first. */
  files: FileView[];
}

export interface Notice {
  title: string;
  cure: string;
}

export interface Situation {
  mode: 'running' | 'paused' | 'stopped' | 'demo';
  /** Presses can be seen. */
  isLive: boolean;
  notices: Notice[];
}

export interface View {
  /** Rises with each new view. */
  revision: number;
  folder: string;
  situation: Situation;
  devices: DeviceView[];
  /** The controls that each text in the files names, such as "ctrl+c". */
  spellings: Record<string, string[]>;
  undo: string | null;
  redo: string | null;
  /** A change that is taken back at `endsAt`, by the wall clock, unless it is confirmed. */
  trial: { loss: string; endsAt: number } | null;
}

export type LiveEvent =
  | { kind: 'press'; device: string; control: string; isDown: boolean }
  | { kind: 'stick'; device: string; stick: string; x: number; y: number }
  | { kind: 'fired'; device: string; file: string; line: number }
  | { kind: 'sent'; control: string }
  | { kind: 'active'; devices: { device: string; file: string; layers: string[] }[] };

export interface SetEdit {
  op: 'set';
  path: string[];
  value: Value;
}

export type Edit =
  | SetEdit
  | { op: 'rename'; path: string[]; key: string }
  /** `discard` removes a binding that is switched off. */
  | { op: 'remove' | 'off' | 'on' | 'discard'; path: string[] };

interface AboutFile {
  device: string;
  file: string;
  /** Of the version that the page was showing. */
  hash: string | null;
}

/** Each is a POST to /api/NAME. */
export interface Requests {
  edit: AboutFile & { label: string; edits: Edit[] };
  /** `commands` are the new ones that the user has been shown. */
  text: AboutFile & { text: string; commands: string[] };
  check: { file: string; text: string };
  create: { device: string; app: string | null; layout: number };
  delete: AboutFile;
  undo: object;
  redo: object;
  settle: { keeps: boolean };
  parse: { text: string };
  'next-window': object;
  simulate: { device: string; control: string; isDown: boolean } | SimulatedTilt | SimulatedFocus;
}

interface SimulatedFocus {
  device: string;
  app: string;
  layout: number;
}

interface SimulatedTilt {
  device: string;
  stick: string;
  x: number;
  y: number;
}

export interface Replies extends Record<keyof Requests, object> {
  check: { problems: ProblemView[]; commands: string[] };
  create: { file: string };
  parse: { value: Value };
  'next-window': { app: string };
}

/** Every reply names the first view that shows its result. */
export type Reply<Name extends keyof Requests> = Replies[Name] & { revision: number };

/** An answer of "no", with its HTTP status and words for the user. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const STALE = 409;
export const UNFIT = 422;
