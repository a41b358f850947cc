// Colours, indentation and comments for CodeMirror.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

import { keywords, nesting, tokensIn } from "./tokens";

interface Scan {
  isInComment: boolean;
  isInStatement: boolean;
  depth: number;
}

function nextStyle(stream: StringStream, scan: Scan): string | null {
  if (scan.isInComment) {
    scan.isInComment = !stream.match(/^.*?\*\//);
    if (scan.isInComment) stream.skipToEnd();
    return "comment";
  }
  const token = stream.eatSpace() ? undefined : tokensIn(stream.string.slice(stream.pos)).next().value;
  if (!token) {
    if (stream.current() === "") stream.skipToEnd();
    return null;
  }
  stream.pos += token.to;
  if (token.kind === "comment") {
    scan.isInComment = token.text.startsWith("/*") && !token.text.endsWith("*/", Math.max(4, token.text.length));
    return "comment";
  }
  scan.isInStatement = token.text !== ";";
  scan.depth = scan.isInStatement ? Math.max(0, scan.depth + nesting(token)) : 0;
  if (token.kind === "handle") return "typeName";
  if (token.kind === "name")
    return keywords.has(token.text) ? "keyword" : /[({]/.test(stream.peek() ?? "") ? "macroName" : null;
  if (token.kind === "symbol") return ["-->", "->", "→", "==>", "|"].includes(token.text) ? "keyword" : null;
  return token.kind;
}

const language = StreamLanguage.define<Scan>({
  name: "sgen",
  startState: () => ({ isInComment: false, isInStatement: false, depth: 0 }),
  token: nextStyle,
  indent: ({ depth, isInStatement }, next, { unit }) =>
    unit * (/^[)\]}]/.test(next) ? Math.max(0, depth - 1) : Math.max(depth, isInStatement ? 1 : 0)),
  languageData: {
    commentTokens: { line: "//" },
    closeBrackets: { brackets: ["(", "[", "{", '"'] },
    indentOnInput: /^\s*[)\]}]$/,
  },
});

const colors = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
  { tag: tags.string, color: "var(--string)" },
  { tag: tags.number, color: "var(--number)" },
  { tag: tags.typeName, color: "var(--handle)", fontWeight: "600" },
  { tag: tags.keyword, color: "var(--keyword)" },
  { tag: tags.macroName, color: "var(--call)" },
]);

export const ruleSyntax: Extension = [language, syntaxHighlighting(colors)];
