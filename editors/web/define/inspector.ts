// What stands below the designer's views: the selected item with its parameters, and the names of the whole rewrite.

import { type Child, button, checkbox, field, html, note } from "../dom";
import { type Drawing, patternSamples, titleOf } from "./drawing";
import { copyAcross, makeReference, removeItem } from "./edits";
import { oneExpression } from "./freedom";
import { readConditions } from "./read";
import { type Item, type Selection, type Side, type Sketch, tokensOf } from "./sketch";
import { type TableContext, parameterTable } from "./table";
import { conditionText, usedLets } from "./write";

export interface InspectorContext extends Pick<TableContext, "sketch" | "attributes" | "openEquations" | "edit"> {
  drawings: Partial<Record<Side, Drawing>>;
  selection: Selection | null;
  select: (selection: Selection) => unknown;
}

const colorString = /"(#[\da-f]{6})"/i;

function itemPanel(context: InspectorContext): Child[] {
  const { sketch, drawings, selection, edit, select } = context;
  const item = selection && sketch[selection.side][selection.index];
  if (!item) return [note("Click an object to move it, or to free its parameters.")];
  const { side, index } = selection;
  const values = drawings[side]?.values[index] ?? [];
  const leftValues = drawings.left?.values ?? [];
  const change = (action: (own: Sketch, ownItem: Item) => void) => (): void =>
    edit((own) => action(own, own[side][index] ?? item));

  const copy = change((own, ownItem) => {
    copyAcross(own, side, ownItem, values);
    const other = side === "left" ? "right" : "left";
    select({ side: other, index: own[other].length - 1 });
  });
  const promote = change((own) => {
    makeReference(own, index, leftValues);
    select({ side, index: 0 });
  });
  const paint = change((_, own) => {
    own.look = colorString.test(own.look)
      ? own.look.replace(colorString, `"${color.value}"`)
      : `color("${color.value}")`;
  });
  const color: HTMLInputElement = html("input", {
    type: "color",
    "aria-label": "Colour of the object",
    value: colorString.exec(item.look)?.[1] ?? "#aeb6c2",
    onchange: paint,
  });
  const keep = checkbox(
    "Keep",
    item.isKept,
    change((_, own) => (own.isKept = !item.isKept)),
  );
  const actions = html(
    "div",
    { class: "actions" },
    html("b", {}, titleOf(item)),
    side === "left"
      ? html("label", { title: "The right side puts it back" }, keep, "keep")
      : item.head !== "label" && color,
    side === "left" && (index === 0 ? html("small", {}, "the reference") : button("Make reference", promote)),
    button(side === "left" ? "Copy to the right" : "Copy to the left", copy),
    button(
      "Delete",
      change((own) => removeItem(own, side, index, leftValues)),
    ),
  );
  return [
    actions,
    item.chain && html("p", {}, html("code", {}, item.chain)),
    parameterTable({ ...context, side, index, values }),
  ];
}

function namePanel({ sketch, edit }: InspectorContext): Child[] {
  const row = (
    name: string,
    label: string,
    text: string,
    take: (own: Sketch, typed: string) => unknown,
  ): HTMLElement => {
    const input = field(label, text, (typed) => edit((own) => void take(own, typed)), { class: "formula" });
    return html("label", { class: "row" }, html("span", { class: "name", title: name }, name), input);
  };
  const samples = patternSamples(sketch).map(([name, text]) =>
    row(name, `Value of ${name} in the drawing`, text, (own, typed) => own.samples.set(name, oneExpression(typed))),
  );
  const lets = usedLets(sketch).map(([name, text]) =>
    row(name, `Expression of ${name}`, text, (own, typed) => own.lets.set(name, oneExpression(typed))),
  );
  const condition = row("where", "Condition", conditionText(sketch.conditions), (own, typed) => {
    own.conditions = typed ? readConditions(tokensOf(oneExpression(typed))) : [];
  });
  return [
    html("h3", {}, "Matched, and drawn with"),
    ...samples,
    condition,
    lets.length > 0 && html("h3", {}, "Drawn or computed"),
    ...lets,
  ];
}

export function inspector(context: InspectorContext): HTMLElement[] {
  return [html("div", {}, ...itemPanel(context)), html("div", { class: "names" }, ...namePanel(context))];
}
