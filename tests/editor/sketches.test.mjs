// The designer's reading and writing of rewrite statements, without a browser. sgen itself judges what it writes.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { after, test } from "node:test";

import { buildSync } from "esbuild";

import { example, program, root } from "./harness.mjs";

const folder = fs.mkdtempSync(`${tmpdir()}/sgen-`);
after(() => fs.rmSync(folder, { recursive: true }));

const modules = ["read", "write", "edits", "freedom", "sketch", "../text/tokens"];
const contents = `${modules.map((name) => `export * from "./${name}";`).join("")} export { Text } from "@codemirror/state";`;
buildSync({
  stdin: { contents, resolveDir: `${root}/editors/web/define` },
  bundle: true,
  format: "esm",
  outfile: `${folder}/designer.mjs`,
});
const designer = await import(`${folder}/designer.mjs`);
const { Parameter, TextOnly, readSketch, sketchText } = designer;

const statementsIn = (text) => designer.statementsOf(designer.Text.of(text.split("\n")));
const read = (text) => readSketch(statementsIn(text)[0]);

function sgen(text, ...words) {
  fs.writeFileSync(`${folder}/a.rule`, text);
  return execFileSync(program, [...words, "-I", `${root}/grammars/models`], {
    cwd: folder,
    encoding: "utf8",
    stdio: "pipe",
  });
}

test("the rewrites of the examples, read and written again, give the same models", () => {
  const hashOf = (text) => JSON.parse(sgen(text, "a.rule", "--seed", "7", "--stats", "-")).hash;
  for (const name of ["dice", "fins", "gears", "insulator", "rim", "robot_arm", "robot", "wheel"]) {
    const original = example(`${name}.rule`);
    let text = original;
    for (const statement of statementsIn(original)
      .filter(({ tokens }) => tokens[0].text === "rewrite")
      .reverse()) {
      try {
        text = text.slice(0, statement.from) + sketchText(readSketch(statement)) + text.slice(statement.to);
      } catch (error) {
        if (!(error instanceof TextOnly)) throw error;
      }
    }
    assert.notEqual(text, original);
    assert.equal(hashOf(text), hashOf(original), name);
  }
});

test("a statement that would lose something says why it is text only", () => {
  for (const [statement, reason] of [
    ["rewrite a: box(1, 1, 1) ==> [0.5] keep, [else] Nil;", /a choice/],
    ["rewrite a: box(1, 1, 1) /* mine */ ==> keep;", /a comment/],
    ["rewrite a: box(1, 1, 1) ==> difference{keep | sphere(1)};", /within another step/],
    ["rewrite a: box(?l, 1, 1) ==> let (l = 2 * l) box(l, 1, 1);", /two meanings/],
    ["rewrite a: prism(?p, 1) ==> keep;", /profile open/],
    ["rewrite a: box(1, 1 ==> keep;", /not complete/],
  ])
    assert.throws(
      () => read(statement),
      (error) => error instanceof TextOnly && reason.test(error.message),
      statement,
    );
});

test("no prefix of a statement makes the reader fail in any other way", () => {
  const text = example("dice.rule").slice(example("dice.rule").indexOf("rewrite"));
  for (let end = 1; end < text.length; ++end) {
    try {
      read(`${text.slice(0, end)};`);
    } catch (error) {
      assert.ok(error instanceof TextOnly, `${end}: ${error.stack}`);
    }
  }
});

test("any series of edits leaves a statement that sgen accepts, and that opens as it was written", () => {
  let state = 7;
  const pick = (list) => list[Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * list.length)];
  const statements = [];
  for (let round = 0; round < 60; ++round) {
    let text = `rewrite r${round}: box(4, 4, 2) ==> keep;`;
    for (let step = 0; step < 30; ++step) {
      const sketch = read(text);
      const side = pick(["left", "right"]);
      const index = pick([...sketch[side].keys()]);
      const item = sketch[side][index];
      const places = sketch.left.map(({ place }) => place.map(Number));
      const isOpen = (i) => (i >= 6 ? item.head !== "label" : item !== sketch.left[0]);
      const parameter = () =>
        new Parameter(sketch, side, item, pick([...designer.parametersOf(item).keys()].filter(isOpen)) ?? 0);
      const free = () => parameter().setMode(pick(designer.modes), 3, ["width"]);
      const relate = () => parameter().setText(`${pick([...designer.bindersOf(sketch), "width"])} * 2`, "3");
      const edits = [() => designer.addItem(sketch, side, pick(["box", "cylinder", "cone", "sphere", "label"]), 2)];
      if (item && (item.head !== "label" || item !== sketch.left[0])) edits.push(free, free, relate);
      if (item) edits.push(() => designer.removeItem(sketch, side, index, places));
      if (item && side === "left")
        edits.push(
          () => designer.copyAcross(sketch, side, item, []),
          () => designer.makeReference(sketch, index, places),
        );
      try {
        pick(edits)();
      } catch (error) {
        assert.match(error.message, /needs an object|fixed place|free place|depend on itself/);
        continue;
      }
      text = sketchText(sketch);
      assert.equal(sketchText(read(text)), text);
    }
    statements.push(text);
  }
  sgen(`attr width = 2; Site = origin(); Site --> box();\n${statements.join("\n")}`, "check", "a.rule");
});
