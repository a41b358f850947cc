// Defines a rewrite in two 3D views, after Hoisl's section 5.2. It holds no state of its own but the selection: each
// change is written into the statement at once, and the views are drawn from the text.

import { type Group, type Object3D, Vector3 } from "three";

import { Latest, Superseded, work } from "../api";
import type { Builder } from "../builder";
import {
  type Child,
  attempt,
  button,
  checkbox,
  choice,
  field,
  fill,
  html,
  messageOf,
  refill,
  setPressed,
  shortNumber,
} from "../dom";
import type { Project } from "../project";
import { Signal } from "../signal";
import type { TextPane } from "../text/pane";
import { rename } from "../text/service";
import { type Statement, statementsOf } from "../text/tokens";
import { type Tool, applyDrag, draggable } from "./dragging";
import { type Drawing, draw, titleOf, typicalSize } from "./drawing";
import { addItem, additions } from "./edits";
import { inspector } from "./inspector";
import { TextOnly, readSketch } from "./read";
import { addStart, assembleLists, canJoin, joinAssemble, unusedName } from "./running";
import { SideView, boxAround, itemGroups } from "./side";
import { type Item, type Selection, type Side, type Sketch, isNumber, newItem } from "./sketch";
import { sketchText } from "./write";

const sides: Side[] = ["left", "right"];
const toolNames: Record<Tool, string> = { translate: "Move", rotate: "Turn", scale: "Size" };

export function rewritesIn(project: Project): { path: string; name: string; statement: Statement }[] {
  return [...project.files.keys()].flatMap((path) =>
    statementsOf(project.textOf(path)).flatMap((statement) =>
      statement.tokens[0]?.text === "rewrite" ? [{ path, name: statement.tokens[1]?.text ?? "", statement }] : [],
    ),
  );
}

export class Designer {
  readonly element = html("section", { id: "designer", hidden: true });
  /** The user wants to see the rewrite applied. */
  readonly finished = new Signal();

  // The views are made when they are first needed, since each takes a WebGL context.
  private views: Record<Side, SideView> | null = null;
  private readonly header = html("header");
  private readonly inspector = html("div", { class: "inspector" });
  private readonly fault = html("p", { class: "fault", role: "alert" });
  private readonly latest = new Latest();
  /** The index finds the statement again when its name changes. */
  private subject: { path: string; name: string; index: number } | null = null;
  private drawn: { sketch: Sketch; drawings: Partial<Record<Side, Drawing>>; height: Record<Side, number> } | null =
    null;
  private selection: Selection | null = null;
  private readonly openEquations = new Set<number>();
  /** The values of the pattern's names at its first match in the model. They serve where the statement gives none. */
  private observed = Promise.resolve<Record<string, string> | undefined>(undefined);
  private observedValues: [string, string][] = [];
  private rewriteCount = 0;
  private tool: Tool = "translate";
  private showsGhost = true;

  constructor(
    private readonly project: Project,
    private readonly builder: Builder,
    private readonly text: TextPane,
  ) {
    project.changed.listen(() => this.refresh());
  }

  create(): void {
    const { project } = this;
    const name = unusedName(project, "grow");
    project.append(
      sketchText({
        name,
        left: [{ ...newItem("box", ["4", "4", "2"]), isKept: true }],
        right: [],
        conditions: [],
        lets: new Map(),
        samples: new Map(),
      }),
    );
    this.open(project.session.file, name);
  }

  open(path: string, name: string): void {
    this.views ??= this.layOut();
    this.subject = { path, name, index: -1 };
    this.selection = { side: "left", index: 0 };
    this.drawn = null;
    this.observed = work("chance", this.project.model(), {}).then(
      ({ bindings }) => bindings[name],
      () => undefined,
    );
    this.element.hidden = false;
    for (const side of sides) this.views[side].stage.forget();
    const statement = this.statement();
    if (statement) this.text.reveal(path, { from: statement.from, to: statement.from });
    this.refresh();
  }

  close(): void {
    this.latest.drop();
    this.subject = null;
    this.element.hidden = true;
  }

  private layOut(): Record<Side, SideView> {
    const view = (side: Side): SideView =>
      new SideView(
        `The ${side} side`,
        (index) => this.select(index === null ? null : { side, index }),
        (item) => this.drop(item),
      );
    const views = { left: view("left"), right: view("right") };
    const figures = sides.map((side) => {
      const add = (head: keyof typeof additions | ""): void => {
        adder.value = "";
        if (!head) return;
        this.edit((sketch) => {
          addItem(sketch, side, head, this.drawn?.height[side] ?? 0);
          this.selection = { side, index: sketch[side].length - 1 };
          this.openEquations.clear();
        });
      };
      const adder = choice(
        `Add to the ${side} side`,
        [["", "Add…"], ...(Object.keys(additions) as (keyof typeof additions)[])],
        "",
        add,
      );
      const ghost =
        side === "right" &&
        html(
          "label",
          {},
          checkbox("Ghost of the left side", true, (isChecked) => {
            this.showsGhost = isChecked;
            this.refresh();
          }),
          "ghost",
        );
      const bar = html(
        "div",
        { class: "bar" },
        html("b", {}, side === "left" ? "Find" : "Replace by"),
        adder,
        ghost,
        button("Fit", () => views[side].stage.fit()),
      );
      return html("figure", { "data-side": side }, views[side].stage.element, html("div", { class: "bars" }, bar));
    });
    fill(this.element, this.header, html("div", { class: "sides" }, ...figures), this.fault, this.inspector);
    return views;
  }

  private statement(): Statement | undefined {
    const { subject } = this;
    if (!subject) return undefined;
    const all = rewritesIn(this.project).filter(({ path }) => path === subject.path);
    const found =
      all.find(({ name }) => name === subject.name) ??
      (all.length === this.rewriteCount ? all[subject.index] : undefined);
    if (found) [subject.name, subject.index, this.rewriteCount] = [found.name, all.indexOf(found), all.length];
    return found?.statement;
  }

  private read(statement: Statement): Sketch {
    const sketch = readSketch(statement);
    return { ...sketch, samples: new Map([...this.observedValues, ...sketch.samples]) };
  }

  private edit(change: (sketch: Sketch) => void): void {
    const statement = this.statement();
    if (!statement || !this.subject) return;
    const { state } = this.project;
    try {
      const sketch = this.read(statement);
      const before = sketchText(sketch);
      change(sketch);
      if (sketchText(sketch) !== before)
        this.project.edit(this.subject.path, { from: statement.from, to: statement.to, insert: sketchText(sketch) });
    } finally {
      // A change that is refused, or that changes nothing, must not stay in a field or a view.
      if (this.project.state === state) this.refresh();
    }
  }

  private refresh(): void {
    if (!this.subject) return;
    const statement = this.statement();
    this.element.setAttribute("aria-busy", "true");
    attempt(async () => {
      try {
        if (!statement) throw new TextOnly("it is no longer in the file");
        this.observedValues = Object.entries((await this.latest.take(this.observed)) ?? {}).map(([name, text]) => [
          name,
          isNumber(text) ? shortNumber(Number(text), 4) : text,
        ]);
        await this.redraw(this.read(statement));
      } catch (error) {
        if (!(error instanceof TextOnly)) throw error;
        this.latest.drop();
        this.drawn = null;
        this.fault.textContent = `This rewrite is text only, since ${error.message}.`;
        this.showPanels();
      }
      this.element.setAttribute("aria-busy", "false");
    });
  }

  private async redraw(sketch: Sketch): Promise<void> {
    const drawings: Partial<Record<Side, Drawing>> = {};
    let fault = "";
    for (const side of sides) {
      try {
        drawings[side] = await this.latest.take(draw(this.project, sketch, side));
      } catch (error) {
        if (error instanceof Superseded) throw error;
        fault ||= `The ${side} side cannot be drawn with these values: ${messageOf(error)}`;
      }
    }
    this.fault.textContent = fault;
    const size = typicalSize(sketch);
    const groups = (side: Side, ghostly: ((index: number) => number) | null = null): Group[] =>
      drawings[side] ? itemGroups(drawings[side], size / 3, ghostly) : [];
    const items = { left: groups("left"), right: groups("right") };
    const ghosts = groups("left", (i) => (sketch.left[i]?.isKept ? 0.4 : 0.12)).filter(
      (_, i) => this.showsGhost || sketch.left[i]?.isKept,
    );
    const boxes = { left: boxAround(items.left), right: boxAround([...items.left, ...items.right]) };
    this.drawn = {
      sketch,
      drawings,
      height: { left: Math.max(0, boxes.left.max.z), right: Math.max(0, boxes.right.max.z) },
    };
    for (const side of sides) {
      // The margin leaves room to work in, but the floor stays where it is.
      const bounds = boxes[side]
        .clone()
        .expandByScalar(Math.max(size / 4, boxes[side].getSize(new Vector3()).length() / 10));
      bounds.min.z = boxes[side].min.z;
      this.views?.[side].show(items[side], sketch[side].map(titleOf), side === "right" ? ghosts : [], bounds);
    }
    this.showPanels();
  }

  private select(selection: Selection | null): void {
    this.selection = selection;
    this.openEquations.clear();
    this.showPanels();
  }

  private selected(): Item | undefined {
    return this.selection ? this.drawn?.sketch[this.selection.side][this.selection.index] : undefined;
  }

  private attributes(): string[] {
    return this.builder.shown?.scene.attributes.map(({ name }) => name) ?? [];
  }

  private drop(object: Object3D): void {
    const { selection, tool } = this;
    const values = selection && this.drawn?.drawings[selection.side]?.values[selection.index];
    if (values) this.edit((sketch) => applyDrag(sketch, selection, tool, object, values, this.attributes()));
  }

  private showPanels(): void {
    const { selection, drawn } = this;
    const item = this.selected();
    for (const side of sides) {
      const isHere = drawn && item && selection?.side === side;
      this.views?.[side].select(
        isHere ? selection.index : null,
        this.tool,
        isHere ? draggable(drawn.sketch, selection, this.tool).join("") : "",
      );
    }
    const tools = (Object.keys(toolNames) as Tool[]).map((tool) => {
      const element = button(toolNames[tool], () => {
        this.tool = tool;
        this.showPanels();
      });
      setPressed(element, tool === this.tool);
      return element;
    });
    refill(
      this.header,
      this.nameField(),
      html("div", { class: "switch" }, ...tools),
      html("span", { class: "gap" }),
      drawn && this.runControl(drawn.sketch),
      button("Done", () => this.close()),
    );
    const context = drawn && {
      ...drawn,
      selection,
      attributes: this.attributes(),
      openEquations: this.openEquations,
      edit: (change: (sketch: Sketch) => void) => this.edit(change),
      select: (other: Selection) => (this.selection = other),
    };
    refill(this.inspector, ...(context ? inspector(context) : []));
  }

  private nameField(): Child {
    const take = async (name: string): Promise<void> => {
      const from = this.statement()?.tokens[1]?.from;
      if (this.subject && from !== undefined) await rename(this.project, this.subject.path, from, name);
    };
    return html("label", {}, "rewrite ", field("Name of the rewrite", this.subject?.name ?? "", take));
  }

  private runControl(sketch: Sketch): Child {
    const { project } = this;
    const lists = assembleLists(project);
    const run = (prepare: () => void): void => {
      prepare();
      this.close();
      this.finished.emit();
    };
    if (lists.flat().some((token) => token.text === sketch.name))
      return button("Run", () => run(() => undefined), { class: "primary" });
    const text = project.textOf(project.session.file);
    const joins = lists
      .filter(canJoin)
      .slice(0, 2)
      .map((list) =>
        button(`Run in the assemble of line ${text.lineAt(list[0]?.from ?? 0).number}`, () => {
          run(() => joinAssemble(project, list, sketch.name));
        }),
      );
    const start = button(
      "Run from its left side",
      () => {
        run(() => addStart(project, sketch));
      },
      { class: "primary", title: "Adds a root with an assemble that starts from these objects" },
    );
    return html("span", { class: "switch" }, ...joins, start);
  }
}
