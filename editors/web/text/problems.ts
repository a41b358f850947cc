// The messages of the latest run: underlined in the text, and listed below it.

import { type Diagnostic, setDiagnostics } from "@codemirror/lint";

import type { Builder } from "../builder";
import { baseName, fill, html } from "../dom";
import type { Message } from "../protocol";
import type { TextPane } from "./pane";
import { carried, spanOf } from "./positions";

// Half a statement is always an error, so errors wait for a pause in the typing.
const errorDelayMilliseconds = 400;

export function problems(builder: Builder, pane: TextPane): HTMLElement {
  const list = html("ul", { id: "problems", "aria-label": "Messages" });
  let timer = 0;

  const underline = (): void => {
    const { state } = pane.view;
    const then = builder.outcome?.input.texts.get(pane.path) ?? state.doc;
    const diagnostics = (builder.outcome?.messages ?? []).flatMap(
      ({ severity, message, notes, range }): Diagnostic[] => {
        if (range.file !== pane.path || range.line === 0 || severity === "print") return [];
        return [
          {
            ...carried(spanOf(range, then), then, state.doc),
            severity: severity === "hint" ? "info" : severity,
            message: [message, ...notes].join("\n"),
          },
        ];
      },
    );
    pane.view.dispatch(setDiagnostics(state, diagnostics));
  };

  const row = ({ severity, message, notes, range }: Message): HTMLElement => {
    const input = builder.outcome?.input;
    const visit = async (): Promise<void> => {
      if (!input || !/^\/.*\.rule$/i.test(range.file)) return;
      await pane.revealRange(range, input);
      pane.view.focus();
    };
    const place = baseName(range.file) + (range.line > 0 && range.file.startsWith("/") ? `:${range.line}` : "");
    return html(
      "li",
      { class: severity, onclick: visit },
      html("span", { class: "place" }, place),
      message,
      ...notes.map((text) => html("small", {}, text)),
    );
  };

  const show = (): void => {
    underline();
    fill(list, ...(builder.outcome?.messages ?? []).map(row));
  };

  builder.statusChanged.listen(() => {
    clearTimeout(timer);
    if (builder.status !== "building")
      timer = window.setTimeout(show, builder.status === "failed" ? errorDelayMilliseconds : 0);
  });
  pane.switched.listen(underline);
  return list;
}
