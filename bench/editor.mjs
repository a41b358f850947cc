// Measures the editor's page in headless Chromium, and prints the figures as JSON for editor.py.

import { Editor, closeBrowser, example } from "../tests/editor/harness.mjs";

const endings = [];
const run = { after: (ending) => endings.push(ending) };

/** Types at the end of the text. The page marks the change, and the moment at which the new scene is ready to draw. */
async function millisecondsOfEdit(editor, text) {
  await editor.page.keyboard.insertText(text);
  await editor.page.waitForFunction(() => performance.getEntriesByName("scene").length > 0, null, { polling: 500 });
  return editor.page.evaluate(() => performance.measure("edit", "change", "scene").duration);
}

async function castle() {
  const editor = await Editor.start(run, { "castle.rule": example("castle.rule") });
  await editor.label("Rules").press("Control+End");
  const times = [];
  for (let i = 0; i < 9; ++i) {
    // Without a graphics card, drawing the last model would take the processors from the next run.
    await editor.hash();
    await editor.page.waitForTimeout(1000);
    times.push(await millisecondsOfEdit(editor, `attr unused${i} = 1;`));
  }
  await endings.pop()();
  return times.sort((a, b) => a - b)[times.length >> 1];
}

/** A key waits as long as a timer does. `stall` is the longest such wait from the start of a run until its scene. */
async function skyscrapers() {
  // The text lacks its last semicolon, so that one key starts the first run.
  const editor = await Editor.start(
    run,
    { "towers.rule": `${example("skyscrapers.rule")}attr last = 1` },
    { status: "failed" },
  );
  const { page } = editor;
  await editor.label("Rules").press("Control+End");
  await page.waitForTimeout(1000);
  await page.evaluate(() => {
    performance.clearMarks();
    let last = performance.now();
    window.longest = 0;
    const tick = () => {
      const scene = performance.getEntriesByName("scene")[0]?.startTime;
      if (performance.getEntriesByName("change")[0]?.startTime < last && !(scene < last))
        window.longest = Math.max(window.longest, (scene ?? performance.now()) - last);
      last = performance.now();
      setTimeout(tick, 4);
    };
    tick();
  });
  const response = page.waitForResponse(/api\/scene/);
  const milliseconds = await millisecondsOfEdit(editor, ";");
  const bytes = Number((await response).headers()["content-length"]);
  return { milliseconds, bytes, stall: await page.evaluate(() => window.longest) };
}

try {
  console.log(JSON.stringify({ castle: await castle(), skyscrapers: await skyscrapers() }));
} finally {
  for (const ending of endings) await ending();
  await closeBrowser();
}
