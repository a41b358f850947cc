// Steering attributes: controls, grips, the graph, the recorder and the dialer.

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { Editor, closeBrowser, middleOf } from "./harness.mjs";

after(closeBrowser);

const shed = `import "base.rule";
attr width = 4 in 2..10;  // in metres
attr height = rand(2, 3);
attr area = width * depth;
attr cost = 2 * area;
attr roof = "flat" in ["flat", "it's steep"];
attr door = false;
attr paint = "#aa3311";
attr spot = [1, 0];
Site = origin();
Site --> color(paint) move(width / 2, 0, 0) box(width, depth, height);
Site --> move(width, 0, 1) grip(width);
Site --> rotate_x(90) move(spot[0], spot[1], 0) grip(spot);
Site --> if (door) move(-1, 0, 0) box(1, 1, 2);
`;
const files = { "my shed.rule": shed, "base.rule": "attr depth = 3 in 1..9;\n" };

test("each control sets its attribute, and the command on screen gives the hash on screen", async (t) => {
  const editor = await Editor.start(t, files, { words: ["--seed", "3", "-D", "height=2", "--merge"] });
  const { page } = editor;
  const slider = await editor.label("width").boundingBox();
  await editor.drag({ x: slider.x + slider.width / 4, y: slider.y + slider.height / 2 }, { x: slider.width, y: 0 });
  await editor.settled();
  const lit = await page.locator("#graph g.lit").evaluateAll((nodes) => nodes.map((node) => node.dataset.name));
  assert.deepEqual(lit, ["width", "area", "cost"]);

  await editor.label("roof").selectOption("it's steep");
  await editor.label("door").check();
  await editor.enter("paint", "#112233");
  await editor.enter("spot 2", "0.5");
  await editor.button("Next seed").click();
  const statistics = await editor.statisticsOfCommand();
  assert.deepEqual(statistics.attrs, {
    depth: 3,
    width: 10,
    height: 2,
    area: 30,
    cost: 60,
    roof: "it's steep",
    door: true,
    paint: "#112233",
    spot: [1, 0.5],
  });
  assert.deepEqual([statistics.seed, statistics.volume, statistics.hash], [4, 10 * 3 * 2 + 2, await editor.hash()]);

  // The whole drag is one step.
  for (let step = 0; step < 6; ++step) await page.keyboard.press("Control+z");
  assert.match(await editor.command(), /--seed 3 -D height=2 --merge -o/);
  await page.keyboard.press("Control+Shift+z");
  assert.match(await editor.command(), /-D width=10/);
});

test("a value outside the domain is an error with a way back", async (t) => {
  const editor = await Editor.start(t, files, { words: ["-D", "gone=1"], status: "failed" });
  await editor.button("Reset gone").click();
  await editor.enter("width as a number", "99");
  await editor.page.locator("#problems", { hasText: "must be in 2..10" }).waitFor();
  await editor.button("Reset width").click();
  assert.doesNotMatch(await editor.command(), /-D/);
});

test("dragging a grip by a length changes its attribute by as much", async (t) => {
  const editor = await Editor.start(t, files, { words: ["-D", "height=4"] });
  await editor.button("Front").click();
  await editor.drawn();
  const { scale } = await editor.inFrontView({ min: [0, 0, 0], max: [4, 0, 4] }, 0, 0);
  await editor.drag(await middleOf(editor.label("Grip for width").locator("circle")), { x: -1.5 * scale, y: 30 });
  await editor.settled();
  await editor.drag(await middleOf(editor.label("Grip for spot").locator("circle")), { x: 0.5 * scale, y: -2 * scale });
  const { width, spot } = (await editor.statisticsOfCommand()).attrs;
  for (const error of [width - 2.5, spot[0] - 1.5, spot[1] - 2]) assert.ok(Math.abs(error) < 0.03, `${width} ${spot}`);

  await editor.drag(await middleOf(editor.label("Grip for width").locator("circle")), { x: -2 * scale, y: 0 });
  assert.match(await editor.command(), /-D width=2 /);
});

test("one button writes the values into the file, and changes nothing else", async (t) => {
  const editor = await Editor.start(t, files, {
    words: ["-D", "height=2.5", "-D", "depth=5", "-D", "roof=it's steep", "-D", "width=6"],
  });
  const hash = await editor.hash();
  await editor.button("Write into the file").click();
  await editor.page.locator("#command", { hasNotText: "-D" }).waitFor();
  assert.equal((await editor.statisticsOfCommand()).hash, hash);
  const written = shed.replace("= 4 in", "= 6 in").replace("rand(2, 3)", "2.5").replace('= "flat"', '= "it\'s steep"');
  assert.equal(editor.read("my shed.rule"), `${written}\nattr depth = 5 in 1..9;\n`);
  assert.equal(editor.read("base.rule"), files["base.rule"]);
});

test("two recorded states recombine as they do on the command line", async (t) => {
  const editor = await Editor.start(t, files);
  const { page } = editor;
  await editor.panel("Variants");
  await editor.button("Record this state").click();
  await editor.button("state 1").waitFor();
  await editor.panel("Attributes");
  for (const [name, value] of [
    ["width", "7"],
    ["depth", "2"],
    ["cost", "1"],
  ])
    await editor.enter(`${name} as a number`, value);
  await editor.label("door").check();
  const second = await editor.hash();
  await editor.panel("Variants");
  await editor.button("Record this state").click();

  const tiles = page.locator("#variants .tile");
  await page.getByText("8 combinations chosen").waitFor();
  await editor.button("depth 3, width 4, door false").locator("img[src]").waitFor();
  editor.shell(await editor.button("Copy the sweep").getAttribute("title"));
  const { variants } = JSON.parse(editor.read("variants/manifest.json"));
  assert.equal(variants.length, await tiles.count());

  await page.getByRole("checkbox", { name: "width 4" }).dispatchEvent("click");
  await page.getByRole("checkbox", { name: "door true" }).dispatchEvent("click");
  assert.deepEqual(await tiles.allTextContents(), ["depth 3, width 7, door false", "depth 2, width 7, door false"]);
  assert.equal(await page.locator("#dialer .rim.lit").count(), 2);
  await tiles.first().click();
  const mixed = variants.find(({ attrs }) => attrs.depth === 3 && attrs.width === 7 && !attrs.door);
  assert.equal(await editor.hash(), mixed.stats.hash);

  await editor.button("state 2").click();
  assert.equal(await editor.hash(), second);
  assert.deepEqual((await editor.command()).match(/-D \S+/g).sort(), [
    "-D cost=1",
    "-D depth=2",
    "-D door=true",
    "-D width=7",
  ]);

  await editor.button("Seeds").click();
  await editor.button("seed 3").click();
  assert.match(await editor.command(), /--seed 3 /);
});

test("undo works from within a field, and half a value is not taken", async (t) => {
  const editor = await Editor.start(t, files);
  await editor.enter("Seed", "5");
  await editor.enter("paint", "#112233");
  await editor.page.keyboard.press("Control+z");
  await editor.settled();
  assert.equal(await editor.label("paint").inputValue(), "#aa3311");
  await editor.label("paint").fill("#12");
  await editor.page.keyboard.press("Alt+n");
  assert.match(await editor.command(), /--seed 6 -o/);
  assert.equal(await editor.label("paint").inputValue(), "#12");
});
