// The keys that lead to definitions, references and symbols, and that rename.

import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

import { attempt, baseName, button, dialog, field, html, note } from "../dom";
import type { Project } from "../project";
import type { Span } from "./positions";
import { type Location, type Range, ask, pathOf, rename, spanIn } from "./service";

export function navigation(project: Project, file: string, reveal: (path: string, span: Span) => void): Extension {
  const found = async ({ uri, range }: Location): Promise<{ path: string; span: Span }> => {
    const { path } = await project.open(pathOf(uri));
    return { path, span: spanIn(project.textOf(path), range) };
  };

  const offer = (title: string, places: { path: string; span: Span }[]): void => {
    const rows = places.map(({ path, span }) => {
      const line = project.textOf(path).lineAt(span.from);
      return button(`${baseName(path)}:${line.number}  ${line.text.trim()}`, () => {
        list.close();
        reveal(path, span);
      });
    });
    const list = dialog(title, rows.length > 0 ? html("div", { class: "places" }, ...rows) : note("There are none."));
  };

  const toDefinition = async (offset: number): Promise<void> => {
    const [location] = [(await ask<Location | Location[]>(project, file, "definition", offset)) ?? []].flat();
    if (!location) return;
    const { path, span } = await found(location);
    reveal(path, span);
  };

  const listReferences = async (offset: number): Promise<void> => {
    const locations = await ask<Location[]>(project, file, "references", offset, {
      context: { includeDeclaration: true },
    });
    offer("References", await Promise.all((locations ?? []).map(found)));
  };

  const listSymbols = async (): Promise<void> => {
    const symbols = await ask<{ selectionRange: Range }[]>(project, file, "documentSymbol");
    offer(
      "Symbols",
      (symbols ?? []).map(({ selectionRange }) => ({ path: file, span: spanIn(project.textOf(file), selectionRange) })),
    );
  };

  const askForName = async (offset: number): Promise<void> => {
    const answer = await ask<Range | { range: Range }>(project, file, "prepareRename", offset);
    if (!answer) return;
    const { from, to } = spanIn(project.textOf(file), "range" in answer ? answer.range : answer);
    const input = field("New name", project.textOf(file).sliceString(from, to), async (name) => {
      box.close();
      await rename(project, file, offset, name);
    });
    const box = dialog("Rename", input);
    input.select();
    input.focus();
  };

  const atCursor = (key: string, action: (offset: number) => Promise<void>): Extension =>
    keymap.of([
      {
        key,
        run: (view) => {
          attempt(() => action(view.state.selection.main.head));
          return true;
        },
      },
    ]);
  return [
    atCursor("F12", toDefinition),
    atCursor("Shift-F12", listReferences),
    atCursor("Mod-Shift-o", listSymbols),
    atCursor("F2", askForName),
    EditorView.domEventHandlers({
      mousedown: (event, view) => {
        const offset = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
        if (offset !== null) attempt(() => toDefinition(offset));
        return offset !== null;
      },
    }),
  ];
}
