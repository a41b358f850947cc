// Saves files and the trace, follows changes on the disk, and never lets either side overwrite the other.

import { request } from "./api";
import type { Builder } from "./builder";
import { baseName, toast } from "./dom";
import { type OpenFile, type Project, toText } from "./project";
import type { FileContent } from "./protocol";

const watchMilliseconds = 700;

/** Unsaved text and the variant outlast a reload of the page. */
interface Stash {
  files: [path: string, text: string, version: string][];
  seed: string;
  settings: [string, string][];
  scripts: Project["state"]["scripts"];
}

export class Storage {
  private trace: { path: string; text: string; version: string };
  // A save and a look at the disk take turns, or the look would take the save for somebody else's change.
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly project: Project,
    private readonly builder: Builder,
  ) {
    this.trace = { path: project.session.trace, text: "", version: "" };
    addEventListener("beforeunload", (event) => {
      if (this.unsavedNames().length > 0) event.preventDefault();
    });
    addEventListener("pagehide", () => this.stash());
    this.watch();
  }

  /** The trace that the command names, or null if the model needs none. */
  tracePath(): string | null {
    if (!this.builder.shown?.scene.trace) return null;
    return this.isReplayed() ? this.project.session.replay : this.trace.path;
  }

  unsavedNames(): string[] {
    const files = [...this.project.files.values()].filter((file) => this.project.isUnsaved(file));
    return [...files.map((file) => file.path), ...(this.unsavedTrace() ? [this.trace.path] : [])].map(baseName);
  }

  async save(): Promise<void> {
    await this.inTurn(async () => {
      const { project } = this;
      for (const file of project.files.values()) {
        if (!project.isUnsaved(file)) continue;
        const text = project.textOf(file.path);
        const { version } = await request("save", { path: file.path, text: text.toString(), version: file.version });
        if (version === undefined) await this.refresh(file);
        if (version === undefined) toast(`${baseName(file.path)} has changed on the disk, and was not saved.`, "fault");
        else Object.assign(file, { saved: text, version });
      }
      await this.saveTrace();
    }).finally(() => this.project.filesChanged.emit());
  }

  /** Ends a conflict. The version that loses is one undo away, or still on the disk until the next save. */
  resolve(file: OpenFile, winner: "mine" | "disk"): void {
    if (file.conflict) this.accept(file, file.conflict, winner === "disk");
  }

  async restore(): Promise<void> {
    const stored = sessionStorage.getItem(location.search);
    if (stored === null) return;
    const { files, seed, settings, scripts } = JSON.parse(stored) as Stash;
    const gesture = {};
    for (const [path, text, version] of files) {
      const file = await this.project.open(path);
      this.project.setText(path, toText(text), gesture);
      if (version !== file.version) Object.assign(file, { version, stamp: "unknown" });
    }
    this.project.change({ seed, settings: new Map(settings), scripts }, gesture);
  }

  private stash(): void {
    const { project } = this;
    const files: Stash["files"] = [...project.files.values()]
      .filter((file) => project.isUnsaved(file))
      .map((file) => [file.path, project.textOf(file.path).toString(), file.version]);
    const { seed, settings, scripts } = project.state;
    sessionStorage.setItem(
      location.search,
      JSON.stringify({ files, seed, settings: [...settings], scripts } satisfies Stash),
    );
  }

  // The command's own seed would lose against that of the trace, and a setting of the trace cannot be taken back.
  private isReplayed(): boolean {
    const { session } = this.project;
    const state = this.builder.shown?.state;
    return (
      state?.scripts === session.scripts &&
      state.seed === session.seed &&
      state.edits.size === 0 &&
      session.settings.every(([name]) => state.settings.has(name))
    );
  }

  private unsavedTrace(): string {
    const text = this.builder.shown?.scene.trace ?? "";
    return text === this.trace.text || this.isReplayed() ? "" : text;
  }

  private async saveTrace(): Promise<void> {
    const text = this.unsavedTrace();
    if (!text) return;
    let { version } = await request("save", { ...this.trace, text });
    if (version === undefined) {
      this.trace = { path: (await request("session", {})).trace, text: "", version: "" };
      ({ version } = await request("save", { ...this.trace, text }));
    }
    if (version !== undefined) Object.assign(this.trace, { text, version });
  }

  private async inTurn(action: () => Promise<void>): Promise<void> {
    const done = this.turn.then(action);
    this.turn = done.catch(() => undefined);
    return done;
  }

  // A look that fails is tried again. If the server has gone, the next build says so.
  private watch(): void {
    setTimeout(() => {
      void this.inTurn(() => this.look())
        .catch(() => undefined)
        .then(() => this.watch());
    }, watchMilliseconds);
  }

  private async look(): Promise<void> {
    const { project, builder } = this;
    const { stamps } = await request("stamps", { paths: [...project.files.keys(), ...builder.inputs.keys()] });
    let hasChanged = false;
    for (const [path, stamp] of stamps) {
      const file = project.files.get(path);
      if (file && file.stamp !== stamp) await this.refresh(file);
      if (file || (builder.inputs.get(path) ?? stamp) === stamp) continue;
      builder.inputs.set(path, stamp);
      hasChanged = true;
    }
    if (!hasChanged) return;
    ++project.epoch;
    builder.rebuild();
  }

  private async refresh(file: OpenFile): Promise<void> {
    const content = await request("read", { path: file.path });
    const mine = this.project.textOf(file.path);
    Object.assign(file, { stamp: content.stamp, conflict: null });
    // The text of a file that has been deleted stays, and counts as unsaved.
    if (content.version === "" || content.text === mine.toString()) this.accept(file, content, false);
    else if (content.version !== file.version && this.project.isUnsaved(file)) file.conflict = content;
    else if (content.version !== file.version) this.accept(file, content, true);
    this.project.filesChanged.emit();
  }

  private accept(file: OpenFile, content: FileContent, takesText: boolean): void {
    Object.assign(file, { saved: toText(content.text), version: content.version, conflict: null });
    if (takesText) this.project.setText(file.path, file.saved);
    this.project.filesChanged.emit();
  }
}
