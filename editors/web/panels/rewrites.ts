// The panel for rewrites: applying them, and the list from which one is opened to be defined.

import { type Designer, rewritesIn } from "../define/designer";
import { TextOnly, readSketch } from "../define/read";
import { button, fill, html } from "../dom";
import type { Project } from "../project";
import type { Applying } from "./applying";
import type { Panel } from "./sidebar";

export function rewritePanel(project: Project, applying: Applying, designer: Designer): Panel {
  const list = html("div", { id: "definitions" });
  const add = button("New rewrite", () => designer.create());
  const element = html(
    "div",
    {},
    html("h3", {}, "Apply"),
    applying.element,
    html("h3", {}, "Define"),
    list,
    html("div", { class: "actions" }, add),
  );

  const show = (): void => {
    if (element.hidden) return;
    const rows = rewritesIn(project).map(({ path, name, statement }) => {
      let reason = project.file(path).writable ? "" : "its file cannot be changed here";
      try {
        readSketch(statement);
      } catch (error) {
        if (!(error instanceof TextOnly)) throw error;
        reason = error.message;
      }
      const open = reason
        ? html("small", {}, `Text only: ${reason}.`)
        : button("Open", () => designer.open(path, name), { "aria-label": `Open ${name}` });
      return html(
        "div",
        { class: reason ? "row wrapping" : "row", "data-name": name },
        html("span", { class: "name wide" }, name),
        open,
      );
    });
    fill(list, ...rows);
  };
  for (const signal of [project.changed, project.filesChanged]) signal.listen(show);

  return {
    title: "Rewrites",
    element,
    setOpen: (isOpen) => {
      applying.setOpen(isOpen);
      show();
    },
  };
}
