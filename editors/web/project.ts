// All that the user has done, as one value that is never changed in place. Undo goes back to an earlier value, so it
// serves text, attributes and rewrites alike.

import { type ChangeSpec, ChangeSet, Text } from "@codemirror/state";

import { request } from "./api";
import type { FileContent, Model, Scripts, Session } from "./protocol";
import { Signal } from "./signal";

export type RewriteMode = "chance" | "manual" | "off";

export interface State {
  /** The text of each file that has been changed since it was opened. */
  readonly edits: ReadonlyMap<string, Text>;
  readonly seed: string;
  readonly settings: ReadonlyMap<string, string>;
  readonly scripts: Scripts | null;
  readonly modes: ReadonlyMap<string, RewriteMode>;
}

export interface OpenFile {
  readonly path: string;
  readonly writable: boolean;
  readonly opened: Text;
  // These three describe the file on the disk, as far as the user knows of it.
  saved: Text;
  version: string;
  stamp: string;
  /** What the disk holds, if that has changed while there were unsaved edits. */
  conflict: FileContent | null;
}

/** Changes of one gesture are undone together: those of an object always, and those of a name until a pause. */
export type Gesture = object | string;

const pauseMilliseconds = 700;
const historyLength = 1000;

export function toText(text: string): Text {
  return Text.of(text.split("\n"));
}

export class Project {
  state: State;
  readonly files = new Map<string, OpenFile>();
  /** It gives the state before the change. */
  readonly changed = new Signal<State>();
  /** A file has been opened, saved, or found to be in conflict. */
  readonly filesChanged = new Signal();
  epoch = 0;

  private readonly past: State[] = [];
  private readonly future: State[] = [];
  private latest: { gesture?: Gesture; time: number } = { time: 0 };

  constructor(readonly session: Session) {
    this.state = {
      edits: new Map(),
      seed: session.seed,
      settings: new Map(session.settings),
      scripts: session.scripts,
      modes: new Map(),
    };
  }

  /** `starter` is the text for a file that does not exist. */
  async open(path: string, starter = ""): Promise<OpenFile> {
    const content = this.files.has(path) ? null : await request("read", { path });
    if (content && !this.files.has(content.path)) {
      const saved = toText(content.text);
      this.files.set(content.path, {
        ...content,
        saved,
        opened: content.version ? saved : toText(starter),
        conflict: null,
      });
      this.filesChanged.emit();
    }
    return this.file(content?.path ?? path);
  }

  file(path: string): OpenFile {
    const file = this.files.get(path);
    if (!file) throw new Error(`${path} is not open`);
    return file;
  }

  textOf(path: string, state = this.state): Text {
    return state.edits.get(path) ?? this.file(path).opened;
  }

  isUnsaved(file: OpenFile): boolean {
    return file.version === "" || !this.textOf(file.path).eq(file.saved);
  }

  model(): Model {
    const { seed, settings, scripts } = this.state;
    const texts: Model["texts"] = [...this.files.keys()].map((path) => [path, this.textOf(path).toString()]);
    return { texts, seed, settings: [...settings], scripts, epoch: this.epoch };
  }

  change(patch: Partial<State>, gesture?: Gesture): void {
    const time = performance.now();
    const goesOn =
      gesture === this.latest.gesture && (typeof gesture === "object" || time - this.latest.time < pauseMilliseconds);
    if (gesture === undefined || !goesOn) this.past.push(this.state);
    if (this.past.length > historyLength) this.past.shift();
    this.future.length = 0;
    this.latest = { gesture, time };
    this.become({ ...this.state, ...patch });
  }

  setText(path: string, text: Text, gesture?: Gesture): void {
    this.change({ edits: new Map(this.state.edits).set(path, text) }, gesture);
  }

  edit(path: string, changes: ChangeSpec, gesture?: Gesture): void {
    if (!this.file(path).writable) throw new Error(`${path} cannot be changed here`);
    const text = this.textOf(path);
    this.setText(path, ChangeSet.of(changes, text.length).apply(text), gesture);
  }

  /** Adds statements at the end of the main file. */
  append(statements: string, gesture?: Gesture): void {
    const text = this.textOf(this.session.file);
    const gap = text.length === 0 ? "" : text.line(text.lines).length === 0 ? "\n" : "\n\n";
    this.edit(this.session.file, { from: text.length, insert: `${gap}${statements}\n` }, gesture);
  }

  /** Without a text, the attribute gets the file's value again. */
  set(attribute: string, text: string | null, gesture?: Gesture): void {
    const settings = new Map(this.state.settings);
    if (text === (settings.get(attribute) ?? null)) return;
    if (text === null) settings.delete(attribute);
    else settings.set(attribute, text);
    this.change({ settings }, gesture);
  }

  /** Decisions belong to one seed, so another seed starts them afresh. */
  takeVariant(seed: string, settings: Iterable<readonly [string, string]> = this.state.settings): void {
    const { scripts } = this.state;
    this.change({ seed, settings: new Map(settings), scripts: scripts && seed !== this.state.seed ? {} : scripts });
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }
  get canRedo(): boolean {
    return this.future.length > 0;
  }
  undo(): void {
    this.travel(this.past, this.future);
  }
  redo(): void {
    this.travel(this.future, this.past);
  }

  private travel(from: State[], to: State[]): void {
    const state = from.pop();
    if (!state) return;
    to.push(this.state);
    this.latest = { time: 0 };
    this.become(state);
  }

  private become(state: State): void {
    const before = this.state;
    this.state = state;
    this.changed.emit(before);
  }
}
