// The seed, a control for each attribute, and their dependency graph.

import type { Build, Builder } from "../builder";
import { button, field, fill, html, isBeingEdited, note, signButton } from "../dom";
import type { Project } from "../project";
import type { Attribute } from "../protocol";
import type { TextPane } from "../text/pane";
import { spanOf } from "../text/positions";
import { literal, split, statementAt } from "../text/tokens";
import { type Control, controlFor, formOf } from "./controls";
import { followers, graph } from "./graph";
import type { Panel } from "./sidebar";

export class AttributePanel implements Panel {
  readonly title = "Attributes";
  readonly element: HTMLElement;

  private readonly seed = field("Seed", "0", (text) => this.takeSeed(text), { inputmode: "numeric" });
  private readonly list = html("div");
  private readonly strays = html("div");
  private readonly dependencies = html("div");
  private readonly write = button("Write into the file", () => this.writeValues(), {
    title: "Make the values that you have set those of the file",
  });
  private readonly reset = button("Reset all", () => this.project.change({ settings: new Map() }));
  private rows = new Map<string, { row: HTMLElement; control: Control; name: string }>();
  private previous: Attribute[] = [];

  constructor(
    private readonly project: Project,
    private readonly builder: Builder,
    private readonly text: TextPane,
  ) {
    const seedRow = html(
      "div",
      { class: "row" },
      html("span", { class: "name" }, "seed"),
      signButton("‹", "Previous seed", () => this.stepSeed(-1n)),
      this.seed,
      signButton("›", "Next seed", () => this.stepSeed(1n)),
      button("Random", () => this.takeSeed(String(Math.floor(Math.random() * 1e6)))),
    );
    this.element = html(
      "div",
      {},
      seedRow,
      this.list,
      this.strays,
      html("div", { class: "actions" }, this.write, this.reset),
      this.dependencies,
    );
    builder.built.listen((build) => this.show(build));
    for (const signal of [project.changed, builder.statusChanged]) signal.listen(() => this.showSettings());
  }

  stepSeed(step: bigint): void {
    const seed = BigInt(this.project.state.seed) + step;
    if (seed >= 0n) this.takeSeed(String(seed));
  }

  private takeSeed(text: string): void {
    this.seed.value = this.project.state.seed;
    if (!/^\d+$/.test(text) || BigInt(text) >= 2n ** 64n)
      throw new Error(`A seed is a whole number from 0 to ${2n ** 64n - 1n}.`);
    this.seed.value = String(BigInt(text));
    this.project.takeVariant(this.seed.value);
  }

  private newRow(attribute: Attribute): { row: HTMLElement; control: Control; name: string } {
    const { name } = attribute;
    const control = controlFor(attribute, (text, gesture) => this.project.set(name, text, gesture));
    const reset = signButton("↺", `Reset ${name}`, () => this.project.set(name, null));
    reset.classList.add("reset");
    return {
      name,
      control,
      row: html(
        "div",
        { class: "row" },
        html("span", { class: "name", title: name }, name),
        ...control.elements,
        reset,
      ),
    };
  }

  private show(build: Build): void {
    const { attributes } = build.scene;
    const forms = attributes.map(formOf);
    // Moving a row would end a drag of its slider, so only those that differ are replaced.
    const rows = new Map(attributes.map((one) => [formOf(one), this.rows.get(formOf(one)) ?? this.newRow(one)]));
    for (const [form, { row }] of this.rows) if (!rows.has(form)) row.remove();
    [...rows.values()].forEach(
      ({ row }, i) => this.list.children[i] === row || this.list.insertBefore(row, this.list.children[i] ?? null),
    );
    this.rows = rows;
    attributes.forEach((one, i) => rows.get(forms[i] ?? "")?.control.show(one));

    const before = new Map(this.previous.map(({ name, summary }) => [name, summary]));
    const changed = attributes
      .filter(({ name, summary }) => (before.get(name) ?? summary) !== summary)
      .map(({ name }) => name);
    this.previous = attributes;
    if (attributes.length === 0)
      fill(
        this.dependencies,
        note(
          "Declare an attribute, such as ",
          html("code", {}, "attr floors = 3 in 1..9;"),
          " and it gets a control here.",
        ),
      );
    else
      fill(
        this.dependencies,
        html("h3", {}, "Dependencies"),
        graph(attributes, followers(attributes, changed), (one) => this.text.revealRange(one.range, build)),
      );
  }

  private showSettings(): void {
    const { seed, settings } = this.project.state;
    if (!isBeingEdited(this.seed)) this.seed.value = seed;
    const names = new Set([...this.rows.values()].map(({ name }) => name));
    for (const { row, name } of this.rows.values()) row.classList.toggle("set", settings.has(name));
    this.write.disabled = this.reset.disabled = settings.size === 0;
    // A setting whose attribute has gone, or that failed from the start, is an error that needs a way out.
    const strays = [...settings].filter(([name]) => !names.has(name));
    fill(
      this.strays,
      ...strays.map(([name, text]) =>
        html(
          "div",
          { class: "row" },
          html("code", {}, `${name}=${text}`),
          signButton("↺", `Reset ${name}`, () => this.project.set(name, null)),
        ),
      ),
    );
  }

  /** An attribute of an imported file is declared again in the main one, which replaces it. */
  private async writeValues(): Promise<void> {
    const { project } = this;
    const { scene, state } = this.builder.current();
    const wanted = scene.attributes.filter(({ name }) => state.settings.has(name));
    for (const { range } of wanted) await project.open(range.file);
    if (project.state.edits !== state.edits) throw new Error("The text has changed meanwhile, so nothing was written.");
    const replacements: { from: number; to: number; insert: string }[] = [];
    const additions: string[] = [];
    for (const { name, value, range } of wanted) {
      const text = project.textOf(range.file);
      const statement = statementAt(text, spanOf(range, text).from);
      const [old = []] = split(statement?.tokens.slice(3) ?? [], "in", ";");
      const [from, to] = [old[0]?.from ?? 0, old.at(-1)?.to ?? 0];
      const insert = value === null ? (state.settings.get(name) ?? "") : literal(value);
      if (range.file === project.session.file) replacements.push({ from, to, insert });
      else additions.push(`attr ${name} = ${insert}${text.sliceString(to, statement?.to)}`);
    }
    const gesture = {};
    project.edit(project.session.file, replacements, gesture);
    if (additions.length > 0) project.append(additions.join("\n"), gesture);
    project.change({ settings: new Map() }, gesture);
  }
}
