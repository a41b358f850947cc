// Reads a rewrite statement into a sketch, or says why it has no picture.

import { type Statement, type Token, closing, keywords, spelled, split } from "../text/tokens";
import {
  type Argument,
  type Item,
  type Sketch,
  bindersIn,
  isNumber,
  newItem,
  parameterName,
  parametersOf,
  placeNames,
  solids,
  tokensOf,
} from "./sketch";
import { samplesLead } from "./write";

/** Its message completes the sentence "This rewrite is text only, since". */
export class TextOnly extends Error {}

const unreadable = "it has a fault, or is not complete";
const lookSteps = ["color", "texture", "smooth"];
// The steps that can stand for a place, in the order that `place` takes them, with the parameters that each sets.
const placingSteps: [string, number[]][] = [
  ["move", [0, 1, 2]],
  ["rotate_z", [3]],
  ["rotate_y", [4]],
  ["rotate_x", [5]],
];

interface Call {
  head: string;
  arguments: Argument[];
  rest: Token[];
}

/** The step or the handle at the start of a chain. */
function firstCall(tokens: Token[]): Call | null {
  const [head, bracket] = tokens;
  if (head?.kind !== "name" && head?.kind !== "handle") return null;
  const end = bracket?.text === "(" ? closing(tokens, 1) : 0;
  if (end < 0) throw new TextOnly(unreadable);
  const parts = split(tokens.slice(2, end), ",").filter((part) => part.length > 0);
  const list = parts.map((part) =>
    part[1]?.text === "="
      ? { name: part[0]?.text ?? "", text: spelled(part.slice(2)) }
      : { name: "", text: spelled(part) },
  );
  return { head: head.text, arguments: list, rest: tokens.slice(end + 1) };
}

/** The chains within braces, or else the one chain. */
function chainsOf(tokens: Token[]): Token[][] {
  const chains =
    tokens[0]?.text === "{" && closing(tokens, 0) === tokens.length - 1
      ? split(tokens.slice(1, -1), "|", ",")
      : [tokens];
  if (chains.some((chain) => chain.length === 0)) throw new TextOnly(unreadable);
  return chains;
}

/** Moves the steps that place or paint an item from the start of its chain into it, and returns the rest. */
function takePrefix(item: Item, chain: Token[]): Token[] {
  let [rest, reached] = [chain, -1];
  for (let call = firstCall(rest); call && call.rest.length > 0; call = firstCall((rest = call.rest))) {
    const { head, arguments: given } = call;
    const step = head === "place" ? 0 : placingSteps.findIndex(([name]) => name === head);
    const slots = head === "place" ? [...placeNames.keys()] : (placingSteps[step]?.[1] ?? []);
    const targets = given.map(({ name }, i) => (name ? placeNames.indexOf(name) : slots[i]) ?? -1);
    if (lookSteps.includes(head)) {
      item.look = `${item.look} ${spelled(rest.slice(0, rest.length - call.rest.length))}`.trim();
    } else if (
      step > reached &&
      given.length >= Math.min(3, slots.length) &&
      targets.every((target) => slots.includes(target))
    ) {
      targets.forEach((target, i) => (item.place[target] = given[i]?.text ?? "0"));
      reached = head === "place" ? placingSteps.length : step;
    } else {
      break;
    }
  }
  return rest;
}

function readItem(chain: Token[]): Item {
  const item = newItem("", []);
  const rest = takePrefix(item, chain);
  const call = firstCall(rest);
  return call && call.rest.length === 0 && !keywords.has(call.head)
    ? { ...item, head: call.head, arguments: call.arguments }
    : { ...item, chain: spelled(rest) };
}

function readPatternItem(chain: Token[]): Item {
  const item = readItem(chain);
  if (item.look || (item.chain && !/^(union|difference|intersection)\b/.test(item.chain)))
    throw new TextOnly(unreadable);
  if (item.head && item.arguments.length === 0) throw new TextOnly("its pattern has a solid with no sizes");
  if (item.head && !solids[item.head]) throw new TextOnly(`the designer cannot draw ${item.head} in a pattern`);
  const profiles = parametersOf(item).filter((_, i) => parameterName(item, i) === "profile");
  if (profiles.some((text) => /^\?/.test(text) || tokensOf(text).some((token) => token.text === "_")))
    throw new TextOnly("its pattern leaves a profile open, so there is no shape to draw");
  return item;
}

function readReplacement(sketch: Sketch, tokens: Token[]): void {
  if (tokens[0]?.text === "[") throw new TextOnly("its right side is a choice between several");
  let rest = tokens;
  for (let call = firstCall(rest); call?.head === "let"; call = firstCall((rest = call.rest))) {
    for (const { name, text } of call.arguments) {
      if (sketch.lets.has(name) || sketch.left.flatMap(parametersOf).flatMap(bindersIn).includes(name))
        throw new TextOnly(`it gives the name ${name} two meanings`);
      sketch.lets.set(name, text);
    }
  }
  for (const chain of chainsOf(rest)) {
    const item = readItem(chain);
    const number = item.arguments[0]?.text;
    if (
      item.head === "keep" &&
      chain[0]?.text === "keep" &&
      (number === undefined || (isNumber(number) && sketch.left[Number(number) - 1]))
    ) {
      sketch.left.forEach((kept, i) => (kept.isKept ||= number === undefined || Number(number) === i + 1));
    } else if (chain.some((token) => token.text === "keep")) {
      throw new TextOnly("it keeps an object within another step");
    } else if (item.head !== "Nil") {
      sketch.right.push(item);
    }
  }
}

function readSamples({ comments }: Statement): Map<string, string> {
  if (comments.some(({ text }) => !text.startsWith(samplesLead)))
    throw new TextOnly("it has a comment within it, which would be lost");
  const pairs = comments.flatMap(({ text }) => split(tokensOf(text.slice(samplesLead.length)), ","));
  return new Map(
    pairs
      .filter((pair) => pair[1]?.text === "=" && pair.length > 2)
      .map((pair) => [pair[0]?.text ?? "", spelled(pair.slice(2))]),
  );
}

export function readConditions(tokens: Token[]): string[] {
  // The other two bind more loosely than `&&`.
  const parts = split(tokens, "||", "?").length > 1 ? [tokens] : split(tokens, "&&");
  return parts.filter((part) => part.length > 0).map(spelled);
}

/** Throws `TextOnly`. */
export function readSketch(statement: Statement): Sketch {
  const { tokens } = statement;
  const [head = [], replacement, extra] = split(tokens.slice(3, -1), "==>");
  if (tokens[2]?.text !== ":" || tokens.at(-1)?.text !== ";" || !replacement || extra) throw new TextOnly(unreadable);
  const [pattern = [], condition = []] = split(head, "where");
  const sketch: Sketch = {
    name: tokens[1]?.text ?? "",
    left: chainsOf(pattern).map(readPatternItem),
    right: [],
    conditions: readConditions(condition),
    lets: new Map(),
    samples: readSamples(statement),
  };
  readReplacement(sketch, replacement);
  return sketch;
}
