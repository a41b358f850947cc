// The text side of the page: a tab for each rule file, and one CodeMirror view that shows them in turn.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { highlightSelectionMatches, search, searchKeymap } from "@codemirror/search";
import { Annotation, EditorState } from "@codemirror/state";
import {
  EditorView,
  type ViewUpdate,
  drawSelection,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
} from "@codemirror/view";

import type { Builder, Input } from "../builder";
import { baseName, button, fill, html } from "../dom";
import type { Project } from "../project";
import type { TextRange } from "../protocol";
import { Signal } from "../signal";
import type { Storage } from "../storage";
import { assistance } from "./assistance";
import { navigation } from "./navigation";
import { type Span, carried, difference, spanOf } from "./positions";
import { ruleSyntax } from "./syntax";

// It marks a change that the project knows of already.
const fromProject = Annotation.define<true>();

export class TextPane {
  readonly view = new EditorView();
  readonly element: HTMLElement;
  /** The file that is shown. */
  path: string;
  readonly switched = new Signal();
  /** The user has moved the cursor without typing. */
  readonly cursorMoved = new Signal<number>();

  private readonly states = new Map<string, EditorState>();
  private readonly tabs = html("nav", { class: "tabs", role: "tablist", "aria-label": "Files" });
  private readonly banner = html("div", { class: "banner", role: "alert" });
  private shownTabs = "";

  constructor(
    private readonly project: Project,
    private readonly builder: Builder,
    private readonly storage: Storage,
  ) {
    this.path = project.session.file;
    this.view.setState(this.newState(this.path));
    this.element = html("section", { id: "text" }, this.tabs, this.banner, this.view.dom);
    project.changed.listen(() => {
      this.catchUp();
      this.showTabs();
    });
    for (const signal of [project.filesChanged, builder.statusChanged]) signal.listen(() => this.showTabs());
    this.showTabs();
  }

  /** Selects a span of an open file, and scrolls to it. */
  reveal(path: string, { from, to }: Span): void {
    this.switchTo(path);
    this.view.dispatch({
      selection: { anchor: from, head: to },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
  }

  /** The same for a range that a run has named, which the edits since may have moved. */
  async revealRange(range: TextRange, input: Input): Promise<void> {
    const { path, opened } = await this.project.open(range.file);
    const then = input.texts.get(path) ?? opened;
    this.reveal(path, carried(spanOf(range, then), then, this.project.textOf(path)));
  }

  private newState(path: string): EditorState {
    return EditorState.create({
      doc: this.project.textOf(path),
      extensions: [
        [lineNumbers(), highlightActiveLineGutter(), drawSelection(), EditorView.lineWrapping, ruleSyntax],
        [bracketMatching(), closeBrackets(), indentOnInput(), search(), highlightSelectionMatches()],
        assistance(this.project, path),
        navigation(this.project, path, (other, span) => {
          this.reveal(other, span);
          this.view.focus();
        }),
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, indentWithTab]),
        EditorState.readOnly.of(!this.project.file(path).writable),
        EditorView.contentAttributes.of({ "aria-label": "Rules" }),
        EditorView.updateListener.of((update) => this.hear(update)),
      ],
    });
  }

  private hear(update: ViewUpdate): void {
    if (update.transactions.some((one) => one.annotation(fromProject))) return;
    if (update.docChanged) this.project.setText(this.path, update.state.doc, `typing in ${this.path}`);
    else if (update.transactions.some((one) => one.isUserEvent("select")))
      this.cursorMoved.emit(update.state.selection.main.head);
  }

  // Brings in what an undo, a reload or another panel has done to the text.
  private catchUp(): void {
    const text = this.project.textOf(this.path);
    if (text.eq(this.view.state.doc)) return;
    const changes = difference(this.view.state.doc, text);
    const anchor = changes.insert.length > 200 ? changes.from : changes.from + changes.insert.length;
    this.view.dispatch({ changes, selection: { anchor }, scrollIntoView: true, annotations: fromProject.of(true) });
  }

  private switchTo(path: string): void {
    if (path === this.path) return;
    this.states.set(this.path, this.view.state);
    this.path = path;
    this.view.setState(this.states.get(path) ?? this.newState(path));
    this.catchUp();
    this.view.dispatch({ scrollIntoView: true });
    this.showTabs();
    this.tabs.querySelector('[aria-selected="true"]')?.scrollIntoView({ inline: "nearest" });
    this.switched.emit();
  }

  private showTabs(): void {
    const { project } = this;
    const used = [...this.builder.inputs]
      .filter(([path, stamp]) => stamp !== "" && /\.rule$/i.test(path))
      .map(([path]) => path);
    const unsaved = [...project.files.values()].filter((file) => project.isUnsaved(file)).map((file) => file.path);
    const paths = [...new Set([project.session.file, ...used, ...unsaved, this.path])];
    const conflicts = [...project.files.values()].filter((file) => file.conflict);
    const signature = JSON.stringify([paths, unsaved, this.path, conflicts.map((file) => file.path)]);
    if (signature === this.shownTabs) return;
    this.shownTabs = signature;

    const tab = (path: string): HTMLElement =>
      button(baseName(path), async () => this.switchTo((await project.open(path)).path), {
        role: "tab",
        title: path,
        class: unsaved.includes(path) && "unsaved",
        "aria-selected": String(path === this.path),
      });
    fill(this.tabs, ...paths.map(tab));
    fill(
      this.banner,
      !project.file(this.path).writable &&
        html("p", {}, "This file is locked or lies outside your folder, so it can only be read."),
      ...conflicts.map((file) =>
        html(
          "p",
          { class: "conflict" },
          `${baseName(file.path)} has changed on the disk, and here too. `,
          button("Take the disk's", () => this.storage.resolve(file, "disk")),
          button("Keep mine", () => this.storage.resolve(file, "mine")),
        ),
      ),
    );
  }
}
