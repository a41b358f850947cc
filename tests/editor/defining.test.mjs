// Defining rewrites in the two views.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { after, test } from "node:test";

import { Editor, closeBrowser, example, middleOf, root } from "./harness.mjs";

after(closeBrowser);

// Each change is followed by a new drawing, and the table must be that of the new one.
async function change(editor, action) {
  await action;
  await editor.page.locator('#designer[aria-busy="false"]').waitFor();
  await editor.drawn();
}

const choose = (editor, label, option) => change(editor, editor.label(label).selectOption(option));
const press = (editor, name) => change(editor, editor.button(name).click());
const tag = (editor, side, name) => editor.page.locator(`[data-side="${side}"] .tag`, { hasText: name });

test("a parametric rewrite of two objects is defined with the mouse alone, runs, and opens again", async (t) => {
  const before = Buffer.from(
    "// Caf\xe9 towers\r\nSite = origin( ) ;\n\tSite --> assemble([], steps = 9) {\r\n" +
      '  for (h in [2, 2.5, 9]) move(10 * h, 0, 0) { box(4, 4, h) | move(0, 0, h) label("mark") } };  \r\n',
    "latin1",
  );
  const editor = await Editor.start(t, { "t.rule": before });
  await editor.panel("Rewrites");
  await press(editor, "New rewrite");
  await choose(editor, "Freedom of h", "range");
  await choose(editor, "Add to the left side", "label");
  await choose(editor, "Freedom of z", "equation");
  await choose(editor, "Add to the equation of z", "h");

  await choose(editor, "Add to the right side", "cylinder");
  await choose(editor, "Freedom of z", "equation");
  await choose(editor, "Add to the equation of z", "h");
  await choose(editor, "Freedom of h", "equation");
  await choose(editor, "Add to the equation of h", "h");
  await press(editor, "h × 2");
  await choose(editor, "Freedom of r", "range");
  await editor.page.getByRole("button", { name: /^Run in the assemble/ }).click();

  // Two of the three boxes are within the range, and each gets a cylinder of twice its height.
  const statistics = await editor.statisticsOfCommand();
  assert.equal(statistics.reports["rewrite.grow"].count, 2);
  assert.equal(statistics.labels.length, 1);
  const statement = [
    "rewrite grow:",
    "  // Drawn with h = 2, r = 1",
    '  { box(4, 4, ?h) | place(0, 0, h) label("mark") }',
    "  where h >= 1 && h <= 3",
    "  ==> let (r = rand(0.5, 1.5)) { keep(1) | place(0, 0, h) cylinder(r, h * 2) };",
  ];
  const expected = `${before.toString("latin1").replace("[]", "[grow]")}\r\n${statement.join("\r\n")}\r\n`;
  assert.equal(editor.read("t.rule", "latin1"), expected);

  await press(editor, "Open grow");
  await change(editor, tag(editor, "right", "cylinder").click());
  const shown = await Promise.all(
    ["Freedom of r", "Maximum of r", "Equation of h"].map((label) => editor.label(label).inputValue()),
  );
  assert.deepEqual(shown, ["range", "1.5", "h * 2"]);
  await editor.button("Done").click();
  await editor.save();
  assert.equal(editor.read("t.rule", "latin1"), expected);
});

test("an object is moved, turned and sized by dragging, and each drag is one step to undo", async (t) => {
  const rules =
    "Site = origin(); Site --> assemble([grow], steps = 1) box(4, 4, 2);\nrewrite grow: box(4, 4, 2) ==> place(0, 0, 2) box(2, 2, 2);\n";
  const editor = await Editor.start(t, { "t.rule": rules });
  await editor.panel("Rewrites");
  await press(editor, "Open grow");
  await change(editor, tag(editor, "right", "box").click());
  const values = async (...names) =>
    Promise.all(names.map(async (name) => Number(await editor.label(name).inputValue())));
  // The handles along z point straight up from the origin.
  const dragAbove = async (height, by) => {
    const { x, y } = await middleOf(editor.page.locator(".origin.selected"));
    await change(editor, editor.drag({ x, y: y - height }, by));
  };

  await dragAbove(40, { x: 0, y: -25 });
  const [x, y, z] = await values("x", "y", "z");
  assert.ok(x === 0 && y === 0 && z > 2.3, `${x} ${y} ${z}`);
  await press(editor, "Size");
  await dragAbove(40, { x: 0, y: -20 });
  const [l, w, h] = await values("l", "w", "h");
  assert.ok(l === 2 && w === 2 && h > 2.5, `${l} ${w} ${h}`);
  await press(editor, "Turn");
  await dragAbove(0, { x: 25, y: 0 });
  assert.notDeepEqual(await values("yaw", "pitch", "roll"), [0, 0, 0]);
  assert.ok(Math.abs((await editor.statisticsOfCommand()).volume - 4 * h) < 1e-9);

  for (let step = 0; step < 3; ++step) await press(editor, "Undo");
  await editor.save();
  assert.equal(editor.read("t.rule"), rules);
});

test("another reference, copies and a new name leave the model as it was", async (t) => {
  const pair = "box(4, 4, 2) | place(1, 2, 3, 30, 20, 10) cone(1, 0.5, 2)";
  const rules = `Site = origin(); Site --> assemble([grow], steps = 1) rotate_z(40) { ${pair} };\nrewrite grow: { ${pair} } ==> { keep | move(5, 0, 0) rotate_y(15) pyramid(1, 2, 3) };\n`;
  const editor = await Editor.start(t, { "t.rule": rules });
  const first = await editor.statisticsOfCommand();
  await editor.panel("Rewrites");
  await press(editor, "Open grow");
  await change(editor, tag(editor, "left", "cone").click());
  await press(editor, "Make reference");
  await change(editor, editor.label("Keep").uncheck());
  await press(editor, "Copy to the right");
  await editor.enter("Name of the rewrite", "sprout");
  await editor.page.locator(".cm-line", { hasText: "assemble([sprout]" }).waitFor();
  const last = await editor.statisticsOfCommand();
  assert.match(editor.read("t.rule"), /rewrite sprout:\s+\{\s+cone\(1, 0.5, 2\)/);
  assert.equal(last.reports["rewrite.sprout"].count, 1);
  const numbers = ({ bounds, volume }) => [...bounds.min, ...bounds.max, volume];
  numbers(first).forEach((number, i) => assert.ok(Math.abs(number - numbers(last)[i]) < 1e-6));
});

test("a rewrite runs from its own left side, and a faulty equation is refused", async (t) => {
  const editor = await Editor.start(t, { "t.rule": "Site = origin(); Site --> move(9, 0, 0) box(1, 1, 1);" });
  await editor.panel("Rewrites");
  await press(editor, "New rewrite");
  await change(editor, editor.label("Keep").uncheck());
  await press(editor, "Copy to the right");
  await choose(editor, "Freedom of h", "equation");
  await change(editor, editor.enter("Equation of h", "3); Evil --> box("));
  await editor.page.getByText("Type one expression").waitFor();
  await change(editor, editor.enter("Equation of h", "1 + 2"));
  await editor.button("Run from its left side").click();
  assert.equal((await editor.statisticsOfCommand()).volume, 1 + 4 * 4 * 3);
});

test("every rewrite of the examples opens and is drawn, or says why it is text only", async (t) => {
  const names = fs
    .readdirSync(`${root}/grammars`)
    .filter((name) => name.endsWith(".rule") && /^rewrite /m.test(example(name)));
  const editor = await Editor.start(
    t,
    { "t.rule": example(names[0]) },
    { words: ["-I", `${root}/grammars/models`], context: { viewport: { width: 1100, height: 520 } } },
  );
  await editor.panel("Rewrites");
  const counts = { opened: 0, text: 0 };
  for (const name of names) {
    await editor.replaceText(example(name));
    await editor.settled();
    for (const [, rewrite] of example(name).matchAll(/^rewrite (\w+)/gm)) {
      const row = editor.page.locator(`#definitions [data-name="${rewrite}"]`);
      if ((await row.getByRole("button").count()) === 0) {
        assert.match(await row.textContent(), /Text only: its pattern leaves a profile open/);
        ++counts.text;
        continue;
      }
      await press(editor, `Open ${rewrite}`);
      assert.equal(await editor.page.locator("#designer > .fault").textContent(), "", rewrite);
      await editor.button("Done").click();
      ++counts.opened;
    }
  }
  assert.ok(counts.opened > 5 * counts.text, JSON.stringify(counts));
});
