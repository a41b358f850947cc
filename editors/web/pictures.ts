// Small pictures of models, for grids to choose from. They are made one after another, and only while they can be seen.

import { work } from "./api";
import { html, messageOf } from "./dom";
import type { Model, Tasks } from "./protocol";

const mostKept = 400;
const kept = new Map<string, string>();
let queue = Promise.resolve();

async function paint(
  tile: HTMLElement,
  image: HTMLImageElement,
  model: Model,
  body: Tasks["picture"][0],
  key: string,
): Promise<void> {
  if (!tile.checkVisibility()) return;
  try {
    const { png, arrays } = await work("picture", model, body);
    kept.set(key, (image.src = URL.createObjectURL(arrays.blob(png))));
  } catch (error) {
    tile.classList.add("failed");
    tile.title = messageOf(error);
  }
  for (const [oldest, address] of kept) {
    if (kept.size <= mostKept) break;
    URL.revokeObjectURL(address);
    kept.delete(oldest);
  }
}

/** A button with a picture of the model, and a caption. */
export function pictureTile(
  model: Model,
  caption: string,
  take: () => unknown,
  body: Tasks["picture"][0] = {},
): HTMLButtonElement {
  const key = JSON.stringify([model, body]);
  const image = html("img", { alt: "", src: kept.get(key) });
  const tile = html(
    "button",
    { type: "button", class: "tile", title: caption, onclick: take },
    image,
    html("span", {}, caption),
  );
  const watcher = new IntersectionObserver((entries) => {
    if (!entries.some((entry) => entry.isIntersecting)) return;
    watcher.disconnect();
    queue = queue.then(() => paint(tile, image, model, body, key));
  });
  if (!kept.has(key)) watcher.observe(tile);
  return tile;
}
