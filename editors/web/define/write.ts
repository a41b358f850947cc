// Writes a sketch as a rewrite statement that reads well, and that read.ts opens again.

import { split } from "../text/tokens";
import { type Item, type Sketch, bindersOf, namesIn, placeNames, textsOf, tokensOf } from "./sketch";

export const samplesLead = "// Drawn with ";
const lineLength = 90;

export function bodyText({ head, arguments: given, chain }: Item): string {
  const list = given.map(({ name, text }) => (name ? `${name} = ${text}` : text));
  return chain || (list.length === 0 && /^\p{Lu}/u.test(head) ? head : `${head}(${list.join(", ")})`);
}

export function itemText(item: Item): string {
  const parts = item.place.flatMap((text, i) =>
    i < 3 ? [text] : text === "0" ? [] : [`${placeNames[i] ?? ""} = ${text}`],
  );
  const place = item.place.every((text) => text === "0") ? "" : `place(${parts.join(", ")})`;
  return [item.look, place, bodyText(item)].filter(Boolean).join(" ");
}

export function sideText(lead: string, chains: string[]): string {
  if (chains.length === 1) return lead + (chains[0] ?? "");
  const line = `${lead}{ ${chains.join(" | ")} }`;
  return line.length <= lineLength ? line : `${lead}{\n    ${chains.join("\n    | ")}\n  }`;
}

export function conditionText(conditions: string[]): string {
  return conditions
    .map((text) => (conditions.length > 1 && split(tokensOf(text), "||", "?").length > 1 ? `(${text})` : text))
    .join(" && ");
}

/** The lets that the right side needs, each after those that it reads, and otherwise in their old order. */
export function usedLets({ lets, right }: Sketch): [string, string][] {
  const used = new Set(textsOf(right).flatMap(namesIn));
  for (const name of used) namesIn(lets.get(name) ?? "").forEach((other) => used.add(other));
  const [seen, ordered] = [new Set<string>(), new Map<string, string>()];
  const add = (name: string): void => {
    const text = lets.get(name);
    if (text === undefined || seen.has(name)) return;
    seen.add(name);
    namesIn(text).forEach(add);
    ordered.set(name, text);
  };
  [...lets.keys()].filter((name) => used.has(name)).forEach(add);
  return [...ordered];
}

export function bindingsText(bindings: [string, string][]): string {
  return bindings.map(([name, text]) => `${name} = ${text}`).join(", ");
}

export function sketchText(sketch: Sketch): string {
  const { name, left, right, conditions } = sketch;
  const lets = usedLets(sketch);
  const names = new Set([...bindersOf(sketch), ...lets.map(([bound]) => bound)]);
  const samples = [...sketch.samples].filter(([bound]) => names.has(bound));
  const keeps = left.every((item) => item.isKept)
    ? ["keep"]
    : left.flatMap((item, i) => (item.isKept ? [`keep(${i + 1})`] : []));
  const made = [...keeps, ...right.map(itemText)];
  const lines = [
    `rewrite ${name}:`,
    samples.length > 0 && samplesLead + bindingsText(samples),
    sideText("", left.map(itemText)),
    conditions.length > 0 && `where ${conditionText(conditions)}`,
    sideText(lets.length > 0 ? `==> let (${bindingsText(lets)}) ` : "==> ", made.length > 0 ? made : ["Nil"]),
  ];
  return `${lines.filter(Boolean).join("\n  ")};`;
}
