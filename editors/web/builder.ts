// Builds the model again whenever the project changes, and keeps the last one that was good.

import type { Text } from "@codemirror/state";

import { type Answer, Failure, Superseded, request, work } from "./api";
import { messageOf } from "./dom";
import type { Project, State } from "./project";
import type { Message, Model, Statistics } from "./protocol";
import { Signal } from "./signal";
import { knownImages, loadImages } from "./view/materials";

/** What a run was given. Its ranges refer to these texts, and not to later edits. */
export interface Input {
  model: Model;
  state: State;
  texts: ReadonlyMap<string, Text>;
}

export interface Build extends Input {
  scene: Answer<"scene">;
  milliseconds: number;
  statistics?: Statistics;
}

// A run younger than this may finish before the next starts. Otherwise nothing would be seen while a slider moves.
const graceMilliseconds = 300;
// A slow model, and the statistics of any, wait for a pause in the typing.
const pauseMilliseconds = 200;

export class Builder {
  shown: Build | null = null;
  status: "building" | "ready" | "failed" | "stopped" = "building";
  /** The messages of the latest run that has ended. */
  outcome: { input: Input; messages: Message[] } | null = null;
  /** The files that the grammar reads or looks for, with their stamps. */
  inputs = new Map<string, string>();
  /** The key of the assemble whose matches are wanted. */
  assembly = "";

  readonly built = new Signal<Build>();
  readonly measured = new Signal();
  readonly statusChanged = new Signal();

  private running: { start: number } | null = null;
  private isStale = false;
  private timer = 0;

  constructor(private readonly project: Project) {
    project.changed.listen((before) => {
      const decisive = ["edits", "seed", "settings", "scripts"] as const;
      if (decisive.some((part) => project.state[part] !== before[part])) this.rebuild();
    });
  }

  /** The model on screen, if it is that of the project as it is now. Otherwise it throws. */
  current(): Build {
    if (this.status === "ready" && this.shown) return this.shown;
    throw new Error(
      this.status === "building" ? "The model is still being built." : "This needs a model without errors.",
    );
  }

  rebuild(): void {
    performance.clearMarks();
    performance.mark("change");
    this.isStale = true;
    this.setStatus("building");
    const grace = this.running ? this.running.start + graceMilliseconds - performance.now() : 0;
    const isSlow = (this.shown?.milliseconds ?? 0) > graceMilliseconds;
    this.startIn(Math.max(grace, isSlow ? pauseMilliseconds : 0));
  }

  async stop(): Promise<void> {
    clearTimeout(this.timer);
    this.running = null;
    this.isStale = false;
    this.setStatus("stopped");
    await request("stop", { task: "scene" });
  }

  private startIn(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => void this.run(), milliseconds);
  }

  private setStatus(status: Builder["status"]): void {
    this.status = status;
    this.statusChanged.emit();
  }

  private async run(): Promise<void> {
    const { project } = this;
    const texts = new Map([...project.files.keys()].map((path) => [path, project.textOf(path)]));
    const input = { model: project.model(), state: project.state, texts };
    const run = (this.running = { start: performance.now() });
    this.isStale = false;
    const result = await work("scene", input.model, { knownImages: knownImages(), assembly: this.assembly })
      .then(loadImages)
      .catch((error: unknown) => (error instanceof Error ? error : new Error(messageOf(error))));
    if (run !== this.running) return;
    this.running = null;
    if (result instanceof Error) this.fail(input, result);
    else this.show({ ...input, scene: result, milliseconds: performance.now() - run.start });
    this.finish(result);
  }

  private show(build: Build): void {
    this.shown = build;
    this.outcome = { input: build, messages: build.scene.messages };
    this.inputs = new Map(build.scene.files);
    this.built.emit(build);
    performance.mark("scene");
  }

  private fail(input: Input, error: Error): void {
    if (error instanceof Superseded) return;
    const nowhere = { file: "", line: 0, column: 0, endLine: 0, endColumn: 0 };
    const messages: Message[] =
      error instanceof Failure
        ? error.report.messages
        : [{ severity: "error", message: error.message, notes: [], range: nowhere }];
    this.outcome = { input, messages };
    // A run that fails may not have come to all files.
    if (error instanceof Failure && this.shown)
      this.inputs = new Map([...this.shown.scene.files, ...error.report.files]);
    else if (error instanceof Failure) this.inputs = new Map(error.report.files);
  }

  private finish(result: Answer<"scene"> | Error): void {
    if (this.isStale) {
      if ((this.shown?.milliseconds ?? 0) <= graceMilliseconds) this.startIn(0);
      return;
    }
    this.setStatus(result instanceof Superseded ? "stopped" : result instanceof Error ? "failed" : "ready");
    const build = this.shown;
    if (this.status === "ready" && build)
      this.timer = window.setTimeout(() => void this.measure(build), pauseMilliseconds);
  }

  private async measure(build: Build): Promise<void> {
    try {
      build.statistics = (await work("statistics", build.model, {})).statistics;
      this.measured.emit();
    } catch (error) {
      if (error instanceof Superseded || build !== this.shown || this.status !== "ready") return;
      this.fail(build, error as Error);
      this.setStatus("failed");
    }
  }
}
