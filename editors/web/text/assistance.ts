// Completion, hovers, signatures and colour swatches in the text, from the language server.

import { type CompletionContext, type CompletionResult, autocompletion } from "@codemirror/autocomplete";
import { type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  type Tooltip,
  ViewPlugin,
  type ViewUpdate,
  WidgetType,
  hoverTooltip,
  showTooltip,
} from "@codemirror/view";

import { html } from "../dom";
import type { Project } from "../project";
import { type Range, type TextEdit, ask, spanIn } from "./service";

type Documentation = string | { value: string };

/** Shows the little Markdown that the server writes: code in blocks and in lines, links by their words, and escapes. */
function rendered(documentation: Documentation): HTMLElement {
  const markdown = typeof documentation === "string" ? documentation : documentation.value;
  const inline = (text: string): (Node | string)[] =>
    text
      .replace(/(?<!\\)\[([^\]]*)\]\([^)]*\)/g, "$1")
      .split(/(?<!\\)`([^`]*)`/)
      .map((part, i) => (i % 2 === 1 ? html("code", {}, part) : part.replace(/\\(.)/g, "$1")));
  const blocks = markdown
    .split(/^`{3,}.*$/m)
    .map(
      (part, i) => part.trim() && (i % 2 === 1 ? html("pre", {}, part.trim()) : html("p", {}, ...inline(part.trim()))),
    );
  return html("div", { class: "explanation" }, ...blocks);
}

// Help that fails to come is no reason to interrupt the typing.
async function quietly<Result>(answer: Promise<Result | null>): Promise<Result | null> {
  return answer.catch(() => null);
}

function completion(project: Project, file: string): Extension {
  interface Item {
    label: string;
    detail?: string;
    documentation?: Documentation;
    textEdit?: TextEdit;
  }
  const source = async (context: CompletionContext): Promise<CompletionResult | null> => {
    const word = context.matchBefore(/[\p{L}_][\p{L}\d_]*$/u);
    if (!word && !context.explicit && !context.matchBefore(/[a-z]\.$|["/]$/)) return null;
    const answer = await quietly(ask<Item[] | { items: Item[] }>(project, file, "completion", context.pos));
    const items = Array.isArray(answer) ? answer : (answer?.items ?? []);
    const range = items[0]?.textEdit?.range;
    return {
      from: range ? spanIn(context.state.doc, range).from : (word?.from ?? context.pos),
      validFor: /^[\p{L}\d_]*$/u,
      options: items.map(({ label, documentation, textEdit }) => ({
        label,
        apply: textEdit?.newText,
        info: documentation ? () => rendered(documentation) : undefined,
      })),
    };
  };
  return autocompletion({ override: [source], icons: false });
}

function hover(project: Project, file: string): Extension {
  return hoverTooltip(async (view, offset) => {
    const answer = await quietly(ask<{ contents: Documentation; range: Range }>(project, file, "hover", offset));
    if (!answer) return null;
    const { from, to } = spanIn(view.state.doc, answer.range);
    return { pos: from, end: to, create: () => ({ dom: rendered(answer.contents) }) };
  });
}

/** Calls `refresh` after a pause in the updates that it wants, and applies its effect unless the text has moved on. */
function afterPause(
  isWanted: (update: ViewUpdate) => boolean,
  refresh: (view: EditorView) => Promise<StateEffect<unknown>>,
): Extension {
  return ViewPlugin.define((view) => {
    let timer = 0;
    const start = (): void => {
      clearTimeout(timer);
      const own = (timer = window.setTimeout(() => {
        const { doc } = view.state;
        void refresh(view).then((effects) => {
          if (own === timer && doc === view.state.doc) view.dispatch({ effects });
        });
      }, 300));
    };
    start();
    return {
      update: (update) => {
        if (isWanted(update)) start();
      },
      destroy: () => {
        clearTimeout(timer);
        timer = 0;
      },
    };
  });
}

function signature(project: Project, file: string): Extension {
  interface Help {
    signatures: { label: string; parameters: { label: [number, number] }[] }[];
    activeParameter?: number;
  }
  const show = StateEffect.define<Tooltip | null>();
  const shown = StateField.define<Tooltip | null>({
    create: () => null,
    update: (tooltip, change) => {
      for (const effect of change.effects) if (effect.is(show)) return effect.value;
      if (change.selection && !change.docChanged) return null;
      return tooltip && change.docChanged ? { ...tooltip, pos: change.changes.mapPos(tooltip.pos) } : tooltip;
    },
    provide: (field) => showTooltip.from(field),
  });
  const refresh = async (view: EditorView): Promise<StateEffect<Tooltip | null>> => {
    const pos = view.state.selection.main.head;
    const help = view.hasFocus ? await quietly(ask<Help>(project, file, "signatureHelp", pos)) : null;
    const found = help?.signatures[0];
    if (!found || pos !== view.state.selection.main.head) return show.of(null);
    const [from, to] = found.parameters[help.activeParameter ?? -1]?.label ?? [0, 0];
    const dom = html(
      "div",
      { class: "signature" },
      found.label.slice(0, from),
      html("b", {}, found.label.slice(from, to)),
      found.label.slice(to),
    );
    return show.of({ pos, above: true, create: () => ({ dom }) });
  };
  return [
    shown,
    afterPause(
      (update) =>
        (update.focusChanged && !update.view.hasFocus) || update.transactions.some((one) => one.isUserEvent("input")),
      refresh,
    ),
  ];
}

class Swatch extends WidgetType {
  constructor(private readonly color: string) {
    super();
  }
  override eq(other: Swatch): boolean {
    return other.color === this.color;
  }
  // A picked colour replaces a string of hexadecimal digits. Any other way of writing one is only shown.
  toDOM(view: EditorView): HTMLElement {
    const pick = (): void => {
      const from = view.posAtDOM(input);
      if (/^"#[\da-f]{6}/i.test(view.state.sliceDoc(from, from + 8)) && !view.state.readOnly)
        view.dispatch({ changes: { from: from + 1, to: from + 8, insert: input.value } });
    };
    const input = html("input", {
      type: "color",
      class: "swatch",
      value: this.color,
      tabindex: -1,
      "aria-label": "Colour",
      onchange: pick,
    });
    return input;
  }
}

function swatches(project: Project, file: string): Extension {
  const show = StateEffect.define<DecorationSet>();
  const shown = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (set, change) =>
      change.effects.find((effect): effect is StateEffect<DecorationSet> => effect.is(show))?.value ??
      set.map(change.changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  const refresh = async ({ state }: EditorView): Promise<StateEffect<DecorationSet>> => {
    const colors = await quietly(
      ask<{ range: Range; color: Record<"red" | "green" | "blue", number> }[]>(project, file, "documentColor"),
    );
    const widgets = (colors ?? []).map(({ range, color }) => {
      const digits = [color.red, color.green, color.blue].map((part) =>
        Math.round(part * 255)
          .toString(16)
          .padStart(2, "0"),
      );
      const { from } = spanIn(state.doc, range);
      return Decoration.widget({ widget: new Swatch(`#${digits.join("")}`), side: 1 }).range(
        state.sliceDoc(from - 1, from) === '"' ? from - 1 : from,
      );
    });
    return show.of(Decoration.set(widgets, true));
  };
  return [shown, afterPause((update) => update.docChanged, refresh)];
}

export function assistance(project: Project, file: string): Extension {
  return [completion, hover, signature, swatches].map((feature) => feature(project, file));
}
