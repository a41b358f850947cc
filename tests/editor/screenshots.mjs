// Takes the pictures of the editor for the docs. Usage: node screenshots.mjs FOLDER

import { Editor, closeBrowser, example } from "./harness.mjs";

const endings = [];
const run = { after: (ending) => endings.push(ending) };

// The command would show the scratch folder, which means nothing to a reader.
async function shoot(editor, name) {
  await editor.hash();
  await editor.page
    .locator("#command")
    .evaluate((code, folder) => (code.textContent = code.textContent.replaceAll(`${folder}/`, "")), editor.folder);
  await editor.drawn();
  await editor.page.screenshot({ path: `${process.argv[2]}/${name}.png` });
  await endings.pop()();
}

async function picking() {
  const editor = await Editor.start(run, { "castle.rule": example("castle.rule") }, { words: ["--seed", "7"] });
  await editor.page.mouse.click(760, 400);
  await editor.page.locator("#trail .terminal").waitFor();
  await editor.page.mouse.move(775, 330);
  for (let turn = 0; turn < 4; ++turn) await editor.page.mouse.wheel(0, -180);
  await editor.page.waitForTimeout(1500);
  await shoot(editor, "editor");
}

async function recombining() {
  const editor = await Editor.start(
    run,
    { "pavilion.rule": example("pavilion.rule") },
    { context: { colorScheme: "dark" } },
  );
  for (const [state, values] of [
    {},
    { "sides as a number": "5", "tiers as a number": "2", "pitch as a number": "48", paint: "#2f5d50" },
  ].entries()) {
    await editor.panel("Attributes");
    for (const [name, value] of Object.entries(values)) await editor.enter(name, value);
    await editor.panel("Variants");
    await editor.button("Record this state").click();
    await editor
      .button(`state ${state + 1}`)
      .locator("img[src]")
      .waitFor();
  }
  await editor.page.getByRole("checkbox", { name: "tiers 1" }).dispatchEvent("click");
  await editor.page.locator("#variants img[src]").nth(1).waitFor();
  await shoot(editor, "editor-variants");
}

async function defining() {
  const rules = `Site = origin();
Site --> color("#c9b48f") assemble([turret], steps = 4)
  { box(8, 8, 4) | move(0, 0, 4) label("top") };

rewrite turret:
  // Drawn with w = 8, h = 4, r = 2.5
  { box(?w, w, ?h) | place(0, 0, h) label("top") }
  where h >= 2
  ==> let (r = rand(2, w / 2)) {
    keep(1)
    | color("#c9b48f") place(0, 0, h) cylinder(r, h)
    | color("#9c3b2a") place(0, 0, 2 * h) cone(r + 1, 0, 4)
  };
`;
  const editor = await Editor.start(run, { "turret.rule": rules });
  await editor.panel("Rewrites");
  await editor.button("Open turret").click();
  await editor.button("cylinder").click();
  await shoot(editor, "editor-rewrite");
}

try {
  for (const scene of [picking, recombining, defining]) await scene();
} finally {
  for (const ending of endings) await ending();
  await closeBrowser();
}
