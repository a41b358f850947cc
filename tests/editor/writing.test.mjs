// Writing and looking: the text, the files on the disk, and both ways between text and model.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import { after, test } from "node:test";

import { Editor, closeBrowser, example, root } from "./harness.mjs";

after(closeBrowser);

const cube = "Site = origin();\nSite --> box(2, 2, 2);\n";
// A wall of 6 by 3 with a window in its middle, which stands out towards the front.
const facade = `import "parts.rule";
Site = origin();
Site --> resize(6, 1, 3) divide_x(2, 2, 2){Wall | Bay};
Bay --> divide_z(1, 1, 1){Wall | Window};
Wall --> box();
`;
const parts = 'Window --> color("#2f6fb0") scale(1, 1.2, 1) box();\n';
const facadeBounds = { min: [-3, 0, 0], max: [3, 0, 3] };

const selectedTab = (page) => page.getByRole("tablist", { name: "Files" }).getByRole("tab", { selected: true });
const activeLine = (page) => page.locator(".cm-activeLineGutter");

test("an error is underlined while the last good model stays, and goes when it is mended", async (t) => {
  const editor = await Editor.start(t, { "a.rule": cube });
  const { page } = editor;
  const good = await editor.hash();
  await editor.label("Rules").click();
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText("Site --> move(0, 0, 2) bxo(1, 1, 1);");
  await page.locator("#problems .error", { hasText: "did you mean 'box'" }).waitFor();
  assert.match(await page.locator(".cm-lintRange-error").first().textContent(), /^bxo/);
  assert.equal(await page.locator("#hash").textContent(), good);

  await page.getByText("bxo", { exact: true }).dblclick();
  await page.keyboard.insertText("box");
  const statistics = await editor.statisticsOfCommand();
  assert.equal(statistics.volume, 9);
  assert.equal(statistics.hash, await editor.hash());
  assert.equal(await page.locator(".cm-lintRange-error, #problems li").count(), 0);
});

test("a click on a window lands on its rule, and the cursor in a rule lights up what it made", async (t) => {
  const editor = await Editor.start(t, { "a.rule": facade, "parts.rule": parts });
  const { page } = editor;
  await editor.button("Front").click();
  await editor.drawn();
  const window = await editor.inFrontView(facadeBounds, 0, 1.5);
  await page.mouse.click(window.x, window.y);
  await selectedTab(page).filter({ hasText: "parts.rule" }).waitFor();
  assert.deepEqual(await page.locator("#trail button").allTextContents(), ["Site", "Bay", "Window", "box"]);
  await editor.button("Bay").click();
  await selectedTab(page).filter({ hasText: "a.rule" }).waitFor();
  await activeLine(page).filter({ hasText: "4" }).waitFor();

  // Two whole bays and two pieces of the middle one are walls, of six faces each.
  const canvas = editor.label("Model").locator("canvas");
  await page.keyboard.press("Escape");
  const spot = await editor.inFrontView(facadeBounds, -2.3, 2.2);
  const wall = () => page.screenshot({ clip: { ...spot, width: 2, height: 2 } });
  await editor.drawn();
  const unlit = await wall();
  await page.locator(".cm-line", { hasText: "Wall --> box" }).click();
  await page.locator("#trail", { hasText: "Wall: 4 shapes, 24 faces" }).waitFor();
  await editor.drawn();
  assert.notDeepEqual(await wall(), unlit);

  // A face that the section has cut away cannot be picked.
  await editor.button("Section").click();
  await editor.label("Axis of the section").selectOption("z");
  await editor.label("Place of the section").fill("0.2");
  await canvas.hover();
  await page.mouse.click(window.x, window.y);
  await page.locator("#trail:empty").waitFor({ state: "attached" });
});

test("a face of a mesh with many copies is traced to the rule of its own copy", async (t) => {
  const rules = `Site = origin();
Site --> for (i in 0..49) move(2 * i, 0, 0) if (i == 31) Odd else Even;
Even --> box(1, 1, 20);
Odd --> box(1, 1, 20);`;
  const editor = await Editor.start(t, { "a.rule": rules });
  await editor.button("Front").click();
  await editor.drawn();
  const { x, y } = await editor.inFrontView({ min: [-0.5, 0, 0], max: [98.5, 0, 20] }, 62, 10);
  await editor.page.mouse.click(x, y);
  await editor.page.locator("#trail button", { hasText: "Odd" }).waitFor();
});

test("the tree unfolds, the statistics show, and each way of looking changes the picture", async (t) => {
  const editor = await Editor.start(t, { "a.rule": facade, "parts.rule": parts });
  const { page } = editor;
  await editor.panel("Tree");
  await editor.button("Unfold Bay").click();
  await page.locator("#tree").getByRole("button", { name: "Window", exact: true }).waitFor();
  assert.deepEqual(await page.locator("#tree .handle").allTextContents(), [
    "Site",
    "Wall",
    "Bay",
    "Wall",
    "Window",
    "Wall",
    "Wall",
  ]);
  await editor.panel("Stats");
  await page.locator("#statistics tr", { hasText: /^volume18\.4$/ }).waitFor();

  const seen = new Set();
  for (const key of ["f", "t", "t", "1", "3", "x", "g", "w", "ArrowLeft"]) {
    await editor.label("Model").press(key);
    await editor.drawn();
    const picture = await page.screenshot({ clip: { x: 500, y: 150, width: 520, height: 480 } });
    assert.ok(!seen.has(picture.toString("base64")), key);
    seen.add(picture.toString("base64"));
  }
});

test("the language server completes, explains and renames across files", async (t) => {
  const editor = await Editor.start(t, { "a.rule": facade, "parts.rule": parts });
  const { page } = editor;
  await page.getByText("divide_z", { exact: true }).hover();
  await page.locator(".explanation", { hasText: "divide_z(" }).waitFor();
  await page.getByText("Window", { exact: true }).click();
  await page.keyboard.press("F2");
  await editor.enter("New name", "Pane");
  await page.locator(".cm-line", { hasText: "Wall | Pane" }).waitFor();

  await editor.label("Rules").press("Control+End");
  await page.keyboard.type("Site --> cylin");
  await page.getByRole("option", { name: "cylinder", exact: true }).click();
  await page.keyboard.type("(1, ");
  await page.locator(".signature b", { hasText: "h" }).waitFor();
  await page.keyboard.type("2);");
  await editor.save();
  assert.equal(editor.read("a.rule"), `${facade.replace("Window", "Pane")}Site --> cylinder(1, 2);`);
  assert.equal(editor.read("parts.rule"), parts.replace("Window", "Pane"));

  await page.getByText("Pane", { exact: true }).click();
  await page.keyboard.press("F12");
  await selectedTab(page).filter({ hasText: "parts.rule" }).waitFor();
});

test("a change on the disk is loaded, and one that meets an unsaved edit is never overwritten", async (t) => {
  const editor = await Editor.start(t, { "a.rule": `${cube}Site --> move(5, 0, 0) part("p");`, "p.rule": cube });
  const { page } = editor;
  const first = await editor.hash();
  editor.write("p.rule", cube.replace("2, 2, 2", "1, 2, 3"));
  await page.locator("#hash:not(:empty)", { hasNotText: first }).waitFor();
  editor.write("a.rule", `// theirs\n${cube}`);
  await page.getByText("// theirs").waitFor();

  await editor.replaceText(`// mine\n${cube}`);
  editor.write("a.rule", `// theirs again\n${cube}`);
  await page.keyboard.press("Control+s");
  await page.getByText("was not saved").waitFor();
  assert.match(editor.read("a.rule"), /theirs again/);
  await editor.button("Take the disk's").click();
  await page.getByText("// theirs again").waitFor();
  await page.keyboard.press("Control+z");
  await page.getByText("// mine").waitFor();

  editor.write("a.rule", `// theirs at last\n${cube}`);
  await editor.button("Keep mine").click();
  await editor.save();
  assert.match(editor.read("a.rule"), /mine/);
});

test("a new file starts from a house, is written only when saved, and outlasts a reload unsaved", async (t) => {
  const editor = await Editor.start(t, { "new.rule": null });
  assert.deepEqual(fs.readdirSync(editor.folder), []);
  assert.equal(await editor.page.locator("#problems li").count(), 0);
  await editor.label("Grip for width").waitFor();
  await editor.replaceText(cube);
  await editor.page.reload();
  await editor.page.getByText("box", { exact: true }).waitFor();
  assert.equal((await editor.statisticsOfCommand()).volume, 8);
});

test("each format is exported as the command line writes it, and nothing is replaced unasked", async (t) => {
  const editor = await Editor.start(t, { "a.rule": facade, "parts.rule": parts }, { words: ["--up", "y"] });
  const exported = async (format) => {
    await editor.button("Export").click();
    await editor.page.getByRole("radio", { name: new RegExp(`^${format}`, "i") }).check();
    await editor.page.getByRole("dialog").getByRole("button", { name: "Export" }).click();
  };
  for (const format of ["glb", "gltf", "obj", "stl", "ply", "off", "png"]) {
    await exported(format);
    await editor.page.getByRole("dialog").waitFor({ state: "detached" });
    editor.shell(`sgen a.rule --up y -o direct/a.${format} && cmp a.${format} direct/a.${format}`);
  }
  editor.write("a.stl", "precious");
  await exported("stl");
  await editor.button("Replace").waitFor();
  assert.equal(editor.read("a.stl"), "precious");
  await editor.button("Replace").click();
  await editor.page.getByRole("dialog").waitFor({ state: "detached" });
  editor.shell("cmp a.stl direct/a.stl");

  await editor.button("Walk").click();
  await exported("png");
  await editor.button("Replace").click();
  await editor.page.getByRole("dialog").waitFor({ state: "detached" });
  assert.notDeepEqual(editor.read("a.png", null), editor.read("direct/a.png", null));
});

test("an example comes with the files that it needs, and the pickers give an ornament", async (t) => {
  const editor = await Editor.start(t, { "a.rule": cube });
  await editor.button("Examples").click();
  await editor.button("lantern").click();
  await editor.page.getByText("Undo brings your text back").waitFor();
  const direct = JSON.parse(editor.shell(`sgen '${root}/grammars/lantern.rule' --seed 7 -o direct.glb --stats -`));
  assert.equal((await editor.statisticsOfCommand()).hash, direct.hash);
  assert.equal(editor.read("a.rule"), example("lantern.rule"));

  await editor.button("Examples").click();
  await editor.button("Ornament").click();
  await editor.button("6 × 3 sides").click();
  await editor.button("column").click();
  await editor.button("Start from this").click();
  const { attrs, closed } = await editor.statisticsOfCommand();
  assert.deepEqual([attrs.sides, attrs.folds, attrs.around, closed], [3, 6, 8, true]);

  await editor.button("Undo").click();
  await editor.button("Undo").click();
  await editor.save();
  assert.equal(editor.read("a.rule"), cube);
});

test("each step of the tutorial builds without a message", async (t) => {
  const editor = await Editor.start(t, { "mine.rule": null }, { words: ["-I", `${root}/grammars/models`] });
  const tutorial = fs.readFileSync(`${root}/docs/tutorial.md`, "utf8");
  const hashes = new Set();
  for (const [, rules] of tutorial.matchAll(/```rule\n([^]*?)```/g)) {
    await editor.replaceText(rules);
    hashes.add(await editor.hash());
    assert.equal(await editor.page.locator("#problems li").count(), 0, rules);
  }
  assert.ok(hashes.size >= 6);
});
