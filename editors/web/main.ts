// Puts the page together. docs/editor.md says what it does, and docs/architecture.md how its parts depend on each other.

import "./editor.css";

import { request } from "./api";
import { Builder } from "./builder";
import { Designer } from "./define/designer";
import { examplesDialog } from "./dialogs/examples";
import { exportDialog } from "./dialogs/export";
import { keysDialog } from "./dialogs/keys";
import { attempt, baseName, button, html, isBeingEdited, signButton } from "./dom";
import { footer } from "./footer";
import { divider, themeButton } from "./frame";
import { Links } from "./links";
import { Applying } from "./panels/applying";
import { AttributePanel } from "./panels/attributes";
import { rewritePanel } from "./panels/rewrites";
import { Sidebar } from "./panels/sidebar";
import { statisticsPanel } from "./panels/statistics";
import { TreePanel } from "./panels/tree";
import { VariantPanel } from "./panels/variants";
import { Project } from "./project";
import starter from "./starter.rule";
import { Storage } from "./storage";
import { TextPane } from "./text/pane";
import { problems } from "./text/problems";
import { showGrips } from "./view/grips";
import { ModelPane } from "./view/pane";

type Actions = Record<string, (() => unknown) | undefined>;

// They come before the keys of the text, so that one history serves the whole page.
function bindKeys(actions: Actions): void {
  const onKey = (event: KeyboardEvent): void => {
    const { ctrlKey, metaKey, altKey, shiftKey, code, key, target } = event;
    // With Alt, a Mac's keys give other letters. With Control, the letter counts wherever the layout has it.
    const name = altKey ? code.replace(/^Key|^Digit/, "") : key.length === 1 ? key.toUpperCase() : key;
    const chord = [(ctrlKey || metaKey) && "Mod", altKey && "Alt", shiftKey && "Shift", name].filter(Boolean).join("+");
    const action = actions[chord];
    const isTypingInField = name === "Z" && isBeingEdited(target);
    if (!action || isTypingInField || document.querySelector("dialog")) return;
    if (chord !== "Escape") {
      event.preventDefault();
      event.stopPropagation();
    }
    attempt(action);
  };
  addEventListener("keydown", onKey, { capture: true });
}

function toolbar(
  project: Project,
  builder: Builder,
  storage: Storage,
  actions: Record<"examples" | "export", () => void>,
): HTMLElement {
  const save = button("Save", () => storage.save(), { title: "Ctrl+S" });
  const undo = signButton("↶", "Undo", () => project.undo());
  const redo = signButton("↷", "Redo", () => project.redo());
  const name = baseName(project.session.file);
  const update = (): void => {
    const isUnsaved = storage.unsavedNames().length > 0;
    save.classList.toggle("primary", isUnsaved);
    [undo.disabled, redo.disabled] = [!project.canUndo, !project.canRedo];
    document.title = `${isUnsaved ? "• " : ""}${name} – sgen`;
  };
  for (const signal of [project.changed, project.filesChanged, builder.statusChanged]) signal.listen(update);
  update();
  const right = [
    button("Examples", actions.examples),
    button("Export", actions.export, { title: "Ctrl+E" }),
    themeButton(),
    button("Keys", keysDialog),
  ];
  return html(
    "header",
    { id: "toolbar" },
    html("h1", {}, "sgen"),
    save,
    undo,
    redo,
    html("span", { class: "gap" }),
    ...right,
  );
}

async function start(): Promise<void> {
  const project = new Project(await request("session", {}));
  await project.open(project.session.file, starter);
  const builder = new Builder(project);
  const storage = new Storage(project, builder);
  const text = new TextPane(project, builder, storage);
  const model = new ModelPane(builder);
  const { stage } = model;
  const links = new Links(project, builder, text, model);
  const applying = new Applying(project, builder, stage);
  const designer = new Designer(project, builder, text);
  const attributes = new AttributePanel(project, builder, text);
  const rewrites = rewritePanel(project, applying, designer);
  const sidebar = new Sidebar([
    attributes,
    new TreePanel(project, builder, text, links),
    new VariantPanel(project, builder),
    rewrites,
    statisticsPanel(builder),
  ]);
  showGrips(project, builder, stage);
  text.element.append(problems(builder, text));
  stage.clicked.listen((event) => attempt(() => applying.matches.click(event) || links.followClick(event)));
  designer.finished.listen(() => sidebar.open(rewrites));

  const actions = {
    examples: () => {
      examplesDialog(project, () => stage.forget());
    },
    export: () => exportDialog(project, stage),
  };
  bindKeys({
    "Mod+S": () => storage.save(),
    "Mod+Z": () => project.undo(),
    "Mod+Shift+Z": () => project.redo(),
    "Mod+Y": () => project.redo(),
    "Mod+E": actions.export,
    "Mod+Enter": () => builder.rebuild(),
    "Alt+N": () => attributes.stepSeed(1n),
    "Alt+P": () => attributes.stepSeed(-1n),
    Escape: () => links.clear(),
    ...Object.fromEntries(sidebar.panels.map((panel, i) => [`Alt+${i + 1}`, () => sidebar.open(panel)])),
  });
  const workplace = html("div", { id: "workplace" }, model.element, sidebar.element, designer.element);
  document.body.prepend(
    toolbar(project, builder, storage, actions),
    html("main", {}, text.element, divider(), workplace),
    footer(project, builder, storage),
  );
  builder.rebuild();
  await storage.restore();
}

attempt(start);
