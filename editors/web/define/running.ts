// A rewrite applies only where an assemble lists it. These changes to the file make that so.

import type { Project } from "../project";
import { type Token, closing, split, statementsOf } from "../text/tokens";
import { derivable, patternSamples } from "./drawing";
import type { Sketch } from "./sketch";
import { itemText, sideText } from "./write";

/** The stem, with a number after it if an open file has that word already. */
export function unusedName(project: Project, stem: string): string {
  const statements = [...project.files.keys()].flatMap((path) => statementsOf(project.textOf(path)));
  const words = new Set(statements.flatMap(({ tokens }) => tokens.map((token) => token.text)));
  let name = stem;
  for (let number = 2; words.has(name); ++number) name = `${stem}${number}`;
  return name;
}

/** The first argument of each assemble in the main file, which is its list of rewrites. */
export function assembleLists(project: Project): Token[][] {
  return statementsOf(project.textOf(project.session.file)).flatMap(({ tokens }) =>
    tokens.flatMap((token, i) =>
      token.text === "assemble" && tokens[i + 1]?.text === "("
        ? split(tokens.slice(i + 2, closing(tokens, i + 1)), ",").slice(0, 1)
        : [],
    ),
  );
}

export function canJoin(list: Token[]): boolean {
  return list[0]?.text === "[" && closing(list, 0) === list.length - 1;
}

export function joinAssemble(project: Project, list: Token[], name: string): void {
  const last = list.at(-2);
  if (last)
    project.edit(project.session.file, { from: last.to, insert: ["[", ","].includes(last.text) ? name : `, ${name}` });
}

/** Adds a root whose assemble starts from the left side, as that is drawn. */
export function addStart(project: Project, sketch: Sketch): void {
  const handle = unusedName(project, "Start");
  const values = new Map(patternSamples(sketch));
  const objects = sketch.left.map((item) => itemText(derivable(sketch, item, values)));
  project.append(
    `${handle} = origin();\n${sideText(`${handle} --> assemble([${sketch.name}], steps = 5) `, objects)};`,
  );
}
