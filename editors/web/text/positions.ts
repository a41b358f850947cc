// Converts between offsets, which count UTF-16 units, and the ranges of sgen, whose columns count code points.

import { ChangeSet, type Text } from "@codemirror/state";

import type { TextRange } from "../protocol";

export interface Span {
  from: number;
  to: number;
}

function offsetAt(text: Text, line: number, column: number): number {
  const found = text.line(Math.max(1, Math.min(line, text.lines)));
  return (
    found.from +
    Array.from(found.text)
      .slice(0, Math.max(0, column - 1))
      .join("").length
  );
}

/** The one replacement that turns a text into another. */
export function difference(before: Text, after: Text): Span & { insert: string } {
  const [old, now] = [before.toString(), after.toString()];
  const shared = Math.min(old.length, now.length);
  let from = 0;
  let tail = 0;
  while (from < shared && old[from] === now[from]) ++from;
  while (tail < shared - from && old[old.length - 1 - tail] === now[now.length - 1 - tail]) ++tail;
  return { from, to: old.length - tail, insert: now.slice(from, now.length - tail) };
}

/** Where a span of one text lies in another version of it. */
export function carried({ from, to }: Span, before: Text, after: Text): Span {
  if (before === after) return { from, to };
  const changes = ChangeSet.of(difference(before, after), before.length);
  return { from: changes.mapPos(from, -1), to: changes.mapPos(to, 1) };
}

export function spanOf(range: TextRange, text: Text): Span {
  const from = offsetAt(text, range.line, range.column);
  return { from, to: Math.max(from, offsetAt(text, range.endLine, range.endColumn)) };
}

export function rangeOf(file: string, { from, to }: Span, text: Text): TextRange {
  const column = (offset: number): number => Array.from(text.sliceString(text.lineAt(offset).from, offset)).length + 1;
  return {
    file,
    line: text.lineAt(from).number,
    column: column(from),
    endLine: text.lineAt(to).number,
    endColumn: column(to),
  };
}
