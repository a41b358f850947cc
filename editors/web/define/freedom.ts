// Hoisl's free parameters, in terms of the language. On the left an unrestricted parameter is `?name`, and a range adds
// conditions on that name. On the right a range is a name that `rand` draws. An equation is any other expression.

import { shortNumber } from "../dom";
import { keywords, nesting, spelled, split } from "../text/tokens";
import {
  type Item,
  type Side,
  type Sketch,
  bindersIn,
  bindersOf,
  isNumber,
  namesIn,
  parameterName,
  parametersOf,
  randBounds,
  setParameter,
  substituted,
  textsOf,
  tokensOf,
} from "./sketch";

export const modes = ["fixed", "unrestricted", "range", "equation"] as const;
export type Mode = (typeof modes)[number];

/** Throws unless the text can stand as one expression without disturbing the statement around it. */
export function oneExpression(text: string): string {
  const tokens = tokensOf(text);
  let depth = 0;
  const isBalanced = tokens.every((token) => (depth += nesting(token)) >= 0) && depth === 0;
  const isStray = tokens.some(
    ({ kind, text: spelling }) =>
      kind === "comment" ||
      [";", "==>", "where"].includes(spelling) ||
      (kind === "string" && !/^"(\\.|[^"\\])*"$/.test(spelling)),
  );
  if (tokens.length === 0 || !isBalanced || isStray || split(tokens, ",", "|", "=").length > 1)
    throw new Error("Type one expression, such as 2 * w + 1.");
  return spelled(tokens);
}

/** Puts a text in place of a name that is going away, wherever the sketch reads it. */
export function retire(sketch: Sketch, name: string, value: string): void {
  const replaced = (text: string): string => substituted(text, (other) => (other === name ? value : undefined));
  for (const item of [...sketch.left, ...sketch.right]) {
    parametersOf(item).forEach((text, i) => setParameter(item, i, replaced(text)));
    Object.assign(item, { chain: replaced(item.chain), look: replaced(item.look) });
  }
  sketch.conditions = sketch.conditions.filter((text) => boundIn(text, name) === null).map(replaced);
  for (const [other, text] of sketch.lets) sketch.lets.set(other, replaced(text));
}

/** For a condition such as `name >= 2`: whether it is the lower (0) or the upper (1) bound, and that bound. */
function boundIn(condition: string, name: string): [number, string] | null {
  const [subject, comparison, ...bound] = tokensOf(condition);
  const end = [">=", "<="].indexOf(comparison?.text ?? "");
  return subject?.text === name &&
    end >= 0 &&
    split(bound, "<", "<=", ">", ">=", "==", "!=", "&&", "||", "?").length === 1
    ? [end, spelled(bound)]
    : null;
}

/** One parameter of one item. Its methods change the sketch. */
export class Parameter {
  constructor(
    private readonly sketch: Sketch,
    readonly side: Side,
    private readonly item: Item,
    private readonly index: number,
  ) {}

  get title(): string {
    return parameterName(this.item, this.index);
  }

  get text(): string {
    return parametersOf(this.item)[this.index] ?? "";
  }

  /** The name by which equations can use it, or an empty string. The first parameter that is just a drawn name owns it. */
  get name(): string {
    const { sketch, text } = this;
    if (this.side === "left") return /^\?/.test(text) ? (bindersIn(text)[0] ?? "") : "";
    const owner = sketch.right.find((item) => parametersOf(item).includes(text));
    return randBounds(sketch.lets.get(text) ?? "") &&
      owner === this.item &&
      parametersOf(owner).indexOf(text) === this.index
      ? text
      : "";
  }

  /** A bound is empty where there is none. */
  get bounds(): [string, string] {
    if (this.side === "right") return randBounds(this.sketch.lets.get(this.name) ?? this.text) ?? ["", ""];
    const found = this.sketch.conditions.map((text) => boundIn(text, this.name));
    return [found.find((one) => one?.[0] === 0)?.[1] ?? "", found.find((one) => one?.[0] === 1)?.[1] ?? ""];
  }

  get mode(): Mode {
    if (isNumber(this.text)) return "fixed";
    if (this.bounds.some(Boolean)) return "range";
    return this.side === "left" && (this.name || this.text === "_") ? "unrestricted" : "equation";
  }

  /** Changes a fixed value, or the one that a free parameter is drawn with. `taken` are the names of the file. */
  setValue(value: number, taken: string[]): void {
    if (this.mode === "fixed") setParameter(this.item, this.index, shortNumber(value));
    else if (this.mode !== "equation") this.sketch.samples.set(this.named(taken), shortNumber(value));
  }

  /** `value` is what it is drawn with now. */
  setMode(mode: Mode, value: number, taken: string[]): void {
    const number = shortNumber(value);
    if (mode === "fixed" || mode === "equation") {
      this.setText(number, number);
      return;
    }
    this.sketch.samples.set(this.named(taken), number);
    const isAngle = this.index >= 3 && this.index < 6;
    const reach = isAngle ? 30 : Math.abs(value) / 2 || 1;
    const lowest = this.index < 6 ? -Infinity : 0;
    // A draw needs bounds, so an unrestricted one gets those of a whole turn, or of ten times the value.
    const wide = isAngle ? [-180, 180] : [this.index < 6 ? -20 * reach : reach / 5, 20 * reach];
    const [low = 0, high = 0] = mode === "range" ? [Math.max(lowest, value - reach), value + reach] : wide;
    this.setBounds(
      mode === "unrestricted" && this.side === "left" ? ["", ""] : [shortNumber(low, 4), shortNumber(high, 4)],
      taken,
    );
  }

  setBounds([low, high]: [string, string], taken: string[]): void {
    const { sketch } = this;
    if (isNumber(low) && isNumber(high) && Number(low) > Number(high))
      throw new Error("The minimum must not be above the maximum.");
    if (this.index >= 6 && isNumber(low) && Number(low) < 0 && !/^\p{Lu}/u.test(this.item.head))
      throw new Error("A size cannot be negative.");
    const name = this.named(taken);
    if (this.side === "right") {
      sketch.lets.set(name, `rand(${oneExpression(low)}, ${oneExpression(high)})`);
      this.refuseCycle(name);
      return;
    }
    sketch.conditions = sketch.conditions.filter((text) => boundIn(text, name) === null);
    if (low) sketch.conditions.push(`${name} >= ${oneExpression(low)}`);
    if (high) sketch.conditions.push(`${name} <= ${oneExpression(high)}`);
  }

  /** Makes it this expression. Whatever has used its name gets `value` instead. */
  setText(text: string, value: string): void {
    const { name } = this;
    if (name && namesIn(text).includes(name)) throw new Error(`${name} cannot depend on itself.`);
    setParameter(this.item, this.index, oneExpression(text));
    if (name) retire(this.sketch, name, value);
  }

  private refuseCycle(name: string): void {
    const read = new Set(namesIn(this.sketch.lets.get(name) ?? ""));
    for (const other of read) namesIn(this.sketch.lets.get(other) ?? "").forEach((further) => read.add(further));
    if (read.has(name)) throw new Error(`${name} cannot depend on itself.`);
  }

  // Gives it a name unless it has one.
  private named(taken: string[]): string {
    const { sketch, name: own, text } = this;
    if (own) return own;
    const used = new Set([
      ...taken,
      ...keywords,
      ...bindersOf(sketch),
      ...sketch.lets.keys(),
      ...textsOf([...sketch.left, ...sketch.right]).flatMap(namesIn),
    ]);
    const stem = this.title === "R" ? "ring" : this.title;
    let name = stem;
    for (let number = 2; used.has(name); ++number) name = `${stem}${/\d$/.test(stem) ? "_" : ""}${number}`;
    if (this.side === "right") sketch.lets.set(name, randBounds(text) ? text : "rand(0, 1)");
    setParameter(this.item, this.index, this.side === "left" ? `?${name}` : name);
    return name;
  }
}
