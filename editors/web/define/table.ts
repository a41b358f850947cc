// The table of one item's parameters, in which each can be typed, freed or given an equation.

import { type Child, button, choice, field, html, numberField, shortNumber } from "../dom";
import type { Value } from "../protocol";
import { literal } from "../text/tokens";
import { Parameter, modes } from "./freedom";
import { type Side, type Sketch, bindersOf, isNumber, parametersOf, placeNames } from "./sketch";
import { usedLets } from "./write";

export interface TableContext {
  sketch: Sketch;
  side: Side;
  index: number;
  /** Those that the item is drawn with. They are missing while it cannot be drawn. */
  values: Value[];
  attributes: string[];
  /** The parameters whose equation is being written, and is so far a mere number. */
  openEquations: Set<number>;
  /** Applies a change to a copy of the sketch, and writes that into the file. */
  edit: (change: (sketch: Sketch) => void) => void;
}

// What a click adds to an equation, so that the usual ones need no keyboard.
const suffixes = { "× 2": " * 2", "÷ 2": " / 2", "+ 1": " + 1", "− 1": " - 1" };

function equationCell(
  { sketch, side, attributes }: TableContext,
  parameter: Parameter,
  set: (text: string) => void,
): Child[] {
  const { text, title } = parameter;
  const names = [
    ...bindersOf(sketch),
    ...(side === "right" ? usedLets(sketch).map(([name]) => name) : []),
    ...attributes,
  ];
  const use = (name: string): void => {
    if (name) set(isNumber(text) ? name : `${text} + ${name}`);
  };
  const sum = /[-+?]/.test(text.slice(1)) ? `(${text})` : text;
  return [
    field(`Equation of ${title}`, text, set, { class: "formula" }),
    choice(`Add to the equation of ${title}`, [["", "use…"], ...names], "", use),
    ...Object.entries(suffixes).map(([sign, suffix]) =>
      button(sign, () => set((/[*/]/.test(suffix) ? sum : text) + suffix), {
        class: "chip",
        "aria-label": `${title} ${sign}`,
      }),
    ),
  ];
}

function row(context: TableContext, position: number): HTMLElement {
  const { side, index, attributes, openEquations } = context;
  const at = (sketch: Sketch): Parameter =>
    new Parameter(sketch, side, sketch[side][index] as Sketch["left"][number], position);
  const change = (action: (parameter: Parameter) => void): void => {
    context.edit((sketch) => action(at(sketch)));
  };
  const parameter = at(context.sketch);
  const { title, text, name, bounds } = parameter;
  const value = context.values[position] ?? (isNumber(text) ? Number(text) : 0);
  const setText = (typed: string): void => {
    change((one) => one.setText(typed, literal(value)));
  };
  const head = html("th", {}, title);
  if (typeof value !== "number" || /^["[]/.test(text)) {
    // A name is typed without its quotes.
    const isPlain = /^"[^"\\]*"$/.test(text);
    return html(
      "tr",
      {},
      head,
      html(
        "td",
        { colspan: 3 },
        field(title, isPlain ? text.slice(1, -1) : text, (typed) => setText(isPlain ? literal(typed) : typed), {
          class: "formula",
        }),
      ),
    );
  }

  const mode = parameter.mode === "fixed" && openEquations.has(position) ? "equation" : parameter.mode;
  const setMode = (wanted: (typeof modes)[number]): void => {
    if (wanted === "equation") openEquations.add(position);
    else openEquations.delete(position);
    change((one) => one.setMode(wanted, value, attributes));
  };
  const bound = (end: 0 | 1): HTMLElement =>
    field(
      `${end === 0 ? "Minimum" : "Maximum"} of ${title}`,
      bounds[end],
      (typed) => {
        change((one) => one.setBounds(bounds.with(end, typed) as [string, string], attributes));
      },
      { class: "bound" },
    );
  const details = {
    fixed: [],
    unrestricted: [html("code", {}, name)],
    range: [bound(0), html("code", {}, `≤ ${name || title} ≤`), bound(1)],
    equation: equationCell(context, parameter, setText),
  };
  const number =
    mode === "equation"
      ? html("output", {}, shortNumber(value, 5))
      : numberField(title, value, (typed) => {
          change((one) => one.setValue(typed, attributes));
        });
  return html(
    "tr",
    {},
    head,
    html("td", {}, number),
    html("td", {}, choice(`Freedom of ${title}`, modes, mode, setMode)),
    html("td", { class: "details" }, html("div", {}, ...details[mode])),
  );
}

/** The sizes come first. The reference has no place, since all others are measured from it. */
export function parameterTable(context: TableContext): HTMLElement {
  const item = context.sketch[context.side][context.index];
  const positions = item ? [...parametersOf(item).keys()] : [];
  const places = context.side === "left" && context.index === 0 ? [] : positions.slice(0, placeNames.length);
  return html(
    "table",
    { id: "parameters" },
    ...[...positions.slice(placeNames.length), ...places].map((position) => row(context, position)),
  );
}
