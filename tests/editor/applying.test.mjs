// Applying rewrites by hand.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { Editor, closeBrowser, example } from "./harness.mjs";

after(closeBrowser);

const stacks = `Site = origin();
Site --> assemble([stack, cap], steps = 6) {
  for (x in [-6, 6]) move(x, 0, 0) label("top") | obstacle move(6, 0, 5) box(6, 6, 1)
};
rewrite stack: label("top") ==> let (h = rand(1, 3)) { box(4, 4, h) | move(0, 0, h) label("top") };
rewrite cap: { box(4, 4, ?h) | place(0, 0, h) label("top") } ==> { keep(1) | move(0, 0, h) pyramid(4, 4, 1) };
`;

async function steps(editor, count) {
  await editor.page.locator("#steps", { hasText: new RegExp(`^${count} step`) }).waitFor();
  await editor.settled();
}

test("clicks apply matches, draws can be typed, and the trace repeats it all", async (t) => {
  const editor = await Editor.start(t, { "s.rule": stacks, "s.trace.json": "somebody's own" });
  await editor.panel("Rewrites");
  await editor.button("Start by hand").click();
  await steps(editor, 0);
  await editor.label("Match of stack").first().click();
  await steps(editor, 1);
  await editor.enter("Draw 1", "2.5");
  await editor.page.locator('[aria-label="Draw 1"][value="2.5"]').waitFor();
  await editor.settled();

  // A click on the solid itself applies its one match.
  await editor.button("Front").click();
  await editor.drawn();
  const { x, y } = await editor.inFrontView({ min: [-8, 0, 0], max: [6, 0, 2.5] }, -7.5, 0.5);
  await editor.page.mouse.click(x, y);
  await steps(editor, 2);
  await editor.label("Match of stack").click();
  await steps(editor, 3);
  await editor.page.keyboard.press("Control+z");
  await steps(editor, 2);

  const statistics = await editor.statisticsOfCommand();
  assert.ok(Math.abs(statistics.volume - (16 * 2.5 + 16 / 3)) < 1e-9);
  assert.equal(statistics.hash, await editor.hash());
  assert.match(await editor.command(), /--replay \S+s-2\.trace\.json/);
  assert.equal(editor.read("s.trace.json"), "somebody's own");

  const again = await Editor.start(
    t,
    { "s.rule": stacks, "t.json": editor.read("s-2.trace.json") },
    { words: ["--replay", "t.json"] },
  );
  assert.equal(await again.hash(), statistics.hash);
  assert.equal((await again.statisticsOfCommand()).hash, statistics.hash);
  await again.panel("Rewrites");
  await again.button("Undo step").click();
  await steps(again, 1);
  assert.equal((await again.statisticsOfCommand()).volume, 16 * 2.5);
});

test("chance applies only the rewrites that are left to it, and an obstacle refuses a step", async (t) => {
  const editor = await Editor.start(t, { "s.rule": stacks });
  await editor.panel("Rewrites");
  await editor.button("Start by hand").click();
  await steps(editor, 0);
  await editor.label("Match of stack").nth(1).click();
  await steps(editor, 1);
  await editor.enter("Draw 1", "3");
  await editor.page.locator('[aria-label="Draw 1"][value="3"]').waitFor();
  await editor.settled();
  await editor.page.locator(".offer", { hasText: 'stack label("top") at (6, 0, 3)' }).click();
  await steps(editor, 2);
  await editor.enter("Draw 1", "2.5");
  await editor.page.locator("#applying .fault", { hasText: "obstacle" }).waitFor();
  await editor.enter("Draw 1", "7");
  await editor.page.getByText("This draw takes a number from 1 to 3").waitFor();

  await editor.label("Mode of cap").selectOption("off");
  assert.equal(await editor.page.locator(".offer", { hasText: /^cap/ }).count(), 0);
  await editor.button("Step").click();
  await steps(editor, 3);
  await editor.label("Mode of cap").selectOption("manual");
  assert.ok((await editor.page.locator(".offer", { hasText: /^cap/ }).count()) > 0);
  await editor.button("Run to the end").click();
  await steps(editor, 6);
  const { reports } = await editor.statisticsOfCommand();
  assert.deepEqual([reports["rewrite.stack"].count, reports["rewrite.cap"]], [6, undefined]);
});

test("running to the end, or going on from chance, gives the seed's own model", async (t) => {
  for (const [name, way] of [
    ["gears.rule", "Start by hand"],
    ["robot_arm.rule", "Go on from here"],
  ]) {
    const editor = await Editor.start(t, { [name]: example(name) }, { words: ["--seed", "7"] });
    const hash = await editor.hash();
    await editor.panel("Rewrites");
    await editor.button(way).click();
    if (way === "Start by hand") await editor.button("Run to the end").click();
    await steps(editor, "[1-9]\\d*");
    assert.equal((await editor.statisticsOfCommand()).hash, hash);
    assert.match(await editor.command(), /--replay/);
  }
});
