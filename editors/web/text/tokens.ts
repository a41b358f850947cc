// The tokens and statements of a rule file, as schemas/rule.ebnf has them. The page needs them at once, for colouring
// and for changing one statement. What a name means, it asks the language server.

import type { Text } from "@codemirror/state";

import type { Value } from "../protocol";

const kinds = ["comment", "string", "number", "handle", "name", "symbol"] as const;

export interface Token {
  kind: (typeof kinds)[number];
  text: string;
  from: number;
  to: number;
}

export interface Statement {
  /** Without comments, and with the closing semicolon if there is one. */
  tokens: Token[];
  /** Those between its first and its last token. */
  comments: Token[];
  from: number;
  to: number;
}

export const keywords = new Set("attr include import fn rewrite if else for in let where true false".split(" "));

// It has one group for each of `kinds`.
const tokenPattern = new RegExp(
  [
    String.raw`(//.*|/\*[^]*?(?:\*/|$))`,
    String.raw`("(?:\\.|[^"\\\n])*"?|[“-‟](?:\\.|[^"“-‟\\\n])*["“-‟]?)`,
    String.raw`((?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+]?\d+)?)`,
    String.raw`(\p{Lu}[\p{L}\p{M}\d_]*)`,
    String.raw`([\p{L}_][\p{L}\p{M}\d_]*)`,
    String.raw`(-->|==>|->|\.\.|&&|\|\||[<>=!]=|\S)`,
  ].join("|"),
  "gu",
);

export function* tokensIn(text: string): Generator<Token, void> {
  for (const match of text.matchAll(tokenPattern)) {
    const kind = kinds.find((_, i) => match[i + 1] !== undefined) ?? "symbol";
    yield { kind, text: match[0], from: match.index, to: match.index + match[0].length };
  }
}

const knownStatements = new WeakMap<Text, Statement[]>();

export function statementsOf(text: Text): Statement[] {
  const known = knownStatements.get(text);
  if (known) return known;
  const statements: Statement[] = [];
  let open: Statement | null = null;
  for (const token of tokensIn(text.toString())) {
    if (token.kind === "comment") {
      open?.comments.push(token);
      continue;
    }
    if (!open) statements.push((open = { tokens: [], comments: [], from: token.from, to: 0 }));
    open.tokens.push(token);
    open.to = token.to;
    if (token.text === ";") open = null;
  }
  knownStatements.set(text, statements);
  return statements;
}

export function statementAt(text: Text, offset: number): Statement | undefined {
  return statementsOf(text).findLast((statement) => statement.from <= offset && offset <= statement.to);
}

export function isRule({ tokens }: Statement): boolean {
  return tokens[0]?.kind === "handle" && tokens.some((token) => ["-->", "->", "→"].includes(token.text));
}

/** How a token changes the number of open brackets. */
export function nesting(token: Token): number {
  return token.kind !== "symbol" ? 0 : "([{".includes(token.text) ? 1 : ")]}".includes(token.text) ? -1 : 0;
}

/** The index of the bracket that closes the one at `start`, or -1. */
export function closing(tokens: Token[], start: number): number {
  let depth = 0;
  return tokens.findIndex((token, i) => i >= start && (depth += nesting(token)) === 0);
}

/** Splits at those of the separators that stand in no bracket. */
export function split(tokens: Token[], ...separators: string[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    if (depth === 0 && separators.includes(token.text)) parts.push([]);
    else parts.at(-1)?.push(token);
    depth += nesting(token);
  }
  return parts;
}

/** The text of the tokens on one line, with a blank wherever they had a gap. */
export function spelled(tokens: Token[]): string {
  return tokens.map((token, i) => (token.from > (tokens[i - 1]?.to ?? Infinity) ? " " : "") + token.text).join("");
}

/** A value as a rule file writes it. */
export function literal(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(", ")}]`;
  return typeof value === "string" ? `"${value.replace(/["\\]/g, "\\$&")}"` : String(value);
}

/** A value as it is typed after `-D name=`, where a plain word needs no quotes. */
export function typed(value: Value): string {
  return typeof value === "string" && /^#?[a-z_][\w.]*$|^#[\da-f]+$/i.test(value) ? value : literal(value);
}
