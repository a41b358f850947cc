// A rewrite as the designer sees it. It is read from a statement and written back after each change, so the text stays
// the only document. Every parameter is the text of an expression.

import { type Token, closing, spelled, split, tokensIn } from "../text/tokens";

export type Side = "left" | "right";

export interface Selection {
  side: Side;
  index: number;
}

export interface Argument {
  /** It is empty for one that is given by position. */
  name: string;
  text: string;
}

/** One object of a side. */
export interface Item {
  /** The steps that give it a colour or a texture. */
  look: string;
  /** x, y, z, yaw, pitch and roll. */
  place: string[];
  /** The solid, label or handle. It is empty for a Boolean or another chain, which `chain` then holds. */
  head: string;
  arguments: Argument[];
  chain: string;
  /** On the left: whether the right side puts it back. */
  isKept: boolean;
}

export interface Sketch {
  name: string;
  left: Item[];
  right: Item[];
  /** All must hold. */
  conditions: string[];
  /** The names that the right side binds, with their expressions. */
  lets: Map<string, string>;
  /** The values with which free parameters are drawn. They are kept in a comment. */
  samples: Map<string, string>;
}

export const placeNames = ["x", "y", "z", "yaw", "pitch", "roll"];

/** The parameters of each solid, and for each the axes along which it sizes the solid. */
export const solids: Record<string, Record<string, string> | undefined> = {
  box: { l: "X", w: "Y", h: "Z" },
  cylinder: { r: "XY", h: "Z" },
  cone: { r0: "XY", r1: "XY", h: "Z" },
  sphere: { r: "XYZ" },
  pyramid: { l: "X", w: "Y", h: "Z" },
  torus: { R: "XY", r: "Z" },
  ellipsoid: { a: "X", b: "Y", c: "Z" },
  prism: { profile: "", h: "Z" },
  revolve: { profile: "" },
  label: { name: "", color: "" },
};

export function newItem(head: string, texts: string[]): Item {
  return {
    look: "",
    place: placeNames.map(() => "0"),
    head,
    arguments: texts.map((text) => ({ name: "", text })),
    chain: "",
    isKept: false,
  };
}

/** The texts of an item's parameters: first those of its place, and then its arguments. */
export function parametersOf(item: Item): string[] {
  return [...item.place, ...item.arguments.map(({ text }) => text)];
}

export function parameterName(item: Item, index: number): string {
  const position = index - placeNames.length;
  return (
    placeNames[index] ??
    (item.arguments[position]?.name || Object.keys(solids[item.head] ?? {})[position] || `value${position + 1}`)
  );
}

export function setParameter(item: Item, index: number, text: string): void {
  const argument = item.arguments[index - placeNames.length];
  if (argument) argument.text = text;
  else item.place[index] = text;
}

export function tokensOf(text: string): Token[] {
  return [...tokensIn(text)];
}

export function isNumber(text: string): boolean {
  return /^-?\s*(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text);
}

/** Whether the name at an index stands for a value, and not for a member, a step or a named argument. */
function isVariable(tokens: Token[], i: number): boolean {
  return tokens[i]?.kind === "name" && tokens[i - 1]?.text !== "." && !["=", "("].includes(tokens[i + 1]?.text ?? "");
}

/** Whether the token at an index is the `?` of `?name`, and not that of a conditional. */
function isBinder(tokens: Token[], i: number): boolean {
  return tokens[i]?.text === "?" && ["", "(", "[", ",", "="].includes(tokens[i - 1]?.text ?? "");
}

export function namesIn(text: string): string[] {
  return tokensOf(text)
    .filter((_, i, tokens) => isVariable(tokens, i))
    .map((token) => token.text);
}

export function bindersIn(text: string): string[] {
  return tokensOf(text)
    .filter((_, i, tokens) => isBinder(tokens, i - 1))
    .map((token) => token.text);
}

/** Replaces the names for which `value` gives a text. With `unbinds`, each `?name` first becomes the plain name. */
export function substituted(text: string, value: (name: string) => string | undefined, unbinds = false): string {
  const tokens = tokensOf(text);
  const replaced = tokens.map((token, i) => {
    if (unbinds && isBinder(tokens, i)) return { ...token, text: "" };
    const other = isVariable(tokens, i) ? value(token.text) : undefined;
    return other === undefined
      ? token
      : { ...token, text: tokens.length > 2 && tokensOf(other).length > 1 ? `(${other})` : other };
  });
  return spelled(replaced);
}

/** The bounds of an expression that is one call of `rand`. */
export function randBounds(text: string): [string, string] | null {
  const tokens = tokensOf(text);
  if (tokens[0]?.text !== "rand" || tokens[1]?.text !== "(" || closing(tokens, 1) !== tokens.length - 1) return null;
  const [low, high, extra] = split(tokens.slice(2, -1), ",");
  return low?.length && high?.length && !extra ? [spelled(low), spelled(high)] : null;
}

/** All expressions of both sides, without those of the lets and the conditions. */
export function textsOf(items: Item[]): string[] {
  return items.flatMap((item) => [...parametersOf(item), item.chain, item.look]);
}

export function bindersOf(sketch: Sketch): string[] {
  return textsOf(sketch.left).flatMap(bindersIn);
}
