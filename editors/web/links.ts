// Leads both ways between the text and the model: from a face to its terminal, and from a rule to all that it made.

import { Latest, Superseded, work } from "./api";
import type { Build, Builder } from "./builder";
import { attempt, button, counted, fill, html } from "./dom";
import type { Project } from "./project";
import type { Frame, TextRange } from "./protocol";
import type { TextPane } from "./text/pane";
import { carried, rangeOf, spanOf } from "./text/positions";
import { type Statement, isRule, statementAt } from "./text/tokens";
import type { ModelPane } from "./view/pane";

export class Links {
  private readonly trail = html("nav", { id: "trail", class: "bar", "aria-label": "Path of handles" });
  private readonly latest = new Latest();
  private litStatement: Statement | undefined;

  constructor(
    private readonly project: Project,
    private readonly builder: Builder,
    private readonly text: TextPane,
    private readonly model: ModelPane,
  ) {
    model.element.append(this.trail);
    text.cursorMoved.listen((offset) => attempt(() => this.followCursor(offset)));
    builder.built.listen(() => this.clear());
  }

  clear(): void {
    this.latest.drop();
    this.litStatement = undefined;
    this.model.light();
    fill(this.trail);
  }

  showScope(scope: Frame): void {
    this.clear();
    this.model.light(undefined, [scope]);
  }

  /** Selects the terminal of the face under the pointer. For a face of an include, it is the one that placed it. */
  async followClick(event: MouseEvent): Promise<void> {
    const build = this.builder.shown;
    const hit = this.model.faceAt(event);
    this.clear();
    if (!build || !hit) return;
    this.model.light(Uint32Array.of(hit.instance, hit.face, 1));
    const { path, placedBy } = await this.latest.take(work("source", build.model, hit));
    const visit = async (range: TextRange, handle: string): Promise<void> => {
      await this.text.revealRange(range, build);
      if (build === this.builder.shown) await this.light(build, range, handle);
    };
    const steps = path.map(({ name, range }, i) =>
      button(name, () => visit(range, i + 1 < path.length ? name : ""), { class: i + 1 === path.length && "terminal" }),
    );
    // A deep recursion would fill the view.
    if (steps.length > 12)
      steps.splice(
        3,
        steps.length - 11,
        button("…", () => undefined, { disabled: true }),
      );
    fill(this.trail, ...steps);
    const terminal = placedBy ?? path.at(-1)?.range;
    if (terminal) await visit(terminal, "");
  }

  private async followCursor(offset: number): Promise<void> {
    const build = this.builder.shown;
    const { path } = this.text;
    const now = this.project.textOf(path);
    const statement = statementAt(now, offset);
    if (statement === this.litStatement && statement) return;
    this.clear();
    const [head, second] = statement?.tokens ?? [];
    if (!build || !statement || !head || (!isRule(statement) && head.text !== "rewrite")) return;
    this.litStatement = statement;
    const then = build.texts.get(path) ?? this.project.file(path).opened;
    const range = rangeOf(path, carried(statement, now, then), then);
    // What the edits since the build have swallowed cannot be told apart in its model.
    if (!then.sliceString(spanOf(range, then).from).startsWith(head.text)) return;
    const { faces, shapes } = await this.light(build, range, isRule(statement) ? head.text : "");
    const name = isRule(statement) ? head.text : (second?.text ?? "");
    fill(
      this.trail,
      html("span", {}, `${name}: ${shapes > 0 ? `${counted(shapes, "shape")}, ` : ""}${counted(faces, "face")}`),
    );
  }

  private async light(build: Build, range: TextRange, handle: string): Promise<{ faces: number; shapes: number }> {
    const made = await this.latest.take(work("made", build.model, { range, handle }));
    if (build !== this.builder.shown) throw new Superseded();
    const runs = made.arrays.integers(made.runs);
    this.model.light(runs, made.scopes);
    return { faces: runs.reduce((sum, number, i) => sum + (i % 3 === 2 ? number : 0), 0), shapes: made.shapeCount };
  }
}
