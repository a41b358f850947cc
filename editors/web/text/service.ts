// Asks the language server, and converts its positions and addresses.

import type { Text } from "@codemirror/state";

import { work } from "../api";
import { toast } from "../dom";
import type { Project } from "../project";
import type { Span } from "./positions";

export interface Position {
  line: number;
  character: number;
}
export interface Range {
  start: Position;
  end: Position;
}
export interface Location {
  uri: string;
  range: Range;
}
export interface TextEdit {
  range: Range;
  newText: string;
}

export function positionAt(text: Text, offset: number): Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function spanIn(text: Text, { start, end }: Range): Span {
  const offset = ({ line, character }: Position): number => {
    const found = text.line(Math.min(line + 1, text.lines));
    return Math.min(found.from + character, found.to);
  };
  return { from: offset(start), to: offset(end) };
}

export function pathOf(uri: string): string {
  return decodeURIComponent(uri.replace(/^file:\/\//, ""));
}

/** `method` is what follows "textDocument/". With an offset the request is about that place. */
export async function ask<Result>(
  project: Project,
  file: string,
  method: string,
  offset?: number,
  more: object = {},
): Promise<Result | null> {
  const position = offset === undefined ? undefined : positionAt(project.textOf(file), offset);
  const { result, warnings } = await work("language", project.model(), {
    file,
    method,
    parameters: { position, ...more },
  });
  for (const warning of warnings) toast(warning, "fault");
  return result as Result | null;
}

/** Renames what stands at an offset in all files, as one step of the history. */
export async function rename(project: Project, file: string, offset: number, newName: string): Promise<void> {
  const { edits } = project.state;
  const answer = await ask<{ changes: Record<string, TextEdit[]> }>(project, file, "rename", offset, { newName });
  const changes = await Promise.all(
    Object.entries(answer?.changes ?? {}).map(async ([uri, list]) => ({
      target: await project.open(pathOf(uri)),
      list,
    })),
  );
  const locked = changes.find(({ target }) => !target.writable);
  if (locked) throw new Error(`The name is also in ${locked.target.path}, which cannot be changed here.`);
  if (project.state.edits !== edits) throw new Error("The text has changed meanwhile, so nothing was renamed.");
  const gesture = {};
  for (const { target, list } of changes) {
    const text = project.textOf(target.path);
    project.edit(
      target.path,
      list.map(({ range, newText }) => ({ ...spanIn(text, range), insert: newText })),
      gesture,
    );
  }
}
