// The model component tree. A node asks for its children when it is unfolded.

import { Superseded, work } from "../api";
import type { Build, Builder } from "../builder";
import { attempt, button, counted, fill, html, note, signButton } from "../dom";
import type { Links } from "../links";
import type { Project } from "../project";
import type { TreeNode } from "../protocol";
import type { TextPane } from "../text/pane";
import { isRule, statementsOf } from "../text/tokens";
import type { Panel } from "./sidebar";

export class TreePanel implements Panel {
  readonly title = "Tree";
  readonly element = html("div", { id: "tree" });

  private isOpen = false;
  private shownFor: Build | null = null;
  // These nodes stay unfolded from one model to the next.
  private readonly unfolded = new Set<string>(["0"]);

  constructor(
    private readonly project: Project,
    private readonly builder: Builder,
    private readonly text: TextPane,
    private readonly links: Links,
  ) {
    builder.statusChanged.listen(() => this.setOpen(this.isOpen));
  }

  setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    const build = this.builder.shown;
    if (!isOpen || !build || build === this.shownFor || this.builder.status === "building") return;
    this.shownFor = build;
    attempt(async () => fill(this.element, await this.branch(build, [])));
  }

  private async branch(build: Build, path: number[]): Promise<HTMLElement> {
    const { children, count } = await work("tree", build.model, { path });
    if (build !== this.shownFor) throw new Superseded();
    const items: HTMLElement[] = [];
    for (const [i, node] of children.entries()) items.push(await this.item(build, node, [...path, i]));
    return html(
      "ul",
      {},
      ...items,
      count > children.length && html("li", {}, note(`and ${counted(count - children.length, "further shape")}`)),
    );
  }

  private async item(build: Build, node: TreeNode, path: number[]): Promise<HTMLElement> {
    const key = path.join(" ");
    const below = html("div");
    const show = async (): Promise<void> => {
      const isUnfolded = this.unfolded.has(key) && node.hasChildren;
      toggle.textContent = isUnfolded ? "▾" : "▸";
      toggle.setAttribute("aria-expanded", String(isUnfolded));
      fill(below, isUnfolded && (await this.branch(build, path)));
    };
    const toggle = signButton("▸", `Unfold ${node.name}`, async () => {
      if (!this.unfolded.delete(key)) this.unfolded.add(key);
      await show();
    });
    toggle.style.visibility = node.hasChildren ? "" : "hidden";
    await show();
    const name = button(node.name, () => this.select(node), { class: /^\p{Lu}/u.test(node.name) ? "handle" : "step" });
    return html("li", {}, toggle, name, node.faces !== null && html("small", {}, counted(node.faces, "face")), below);
  }

  private select({ name, scope }: TreeNode): void {
    this.links.showScope(scope);
    for (const path of this.project.files.keys()) {
      const head = statementsOf(this.project.textOf(path)).find((one) => isRule(one) && one.tokens[0]?.text === name)
        ?.tokens[0];
      if (!head) continue;
      this.text.reveal(path, head);
      return;
    }
  }
}
