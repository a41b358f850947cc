import { dialog, html } from "../dom";

const groups = {
  Everywhere: {
    "Ctrl+S": "save",
    "Ctrl+Z, Ctrl+Shift+Z": "undo, redo",
    "Ctrl+E": "export",
    "Ctrl+Enter": "build again",
    "Alt+N, Alt+P": "next seed, previous seed",
    "Alt+1 to Alt+5": "a panel",
    Escape: "put out the lights",
  },
  "In the text": {
    "Ctrl+Space": "complete",
    "F12, Ctrl+click": "go to the definition",
    "Shift+F12": "list the references",
    "Ctrl+Shift+O": "list the symbols",
    F2: "rename",
    "Ctrl+F": "find and replace",
    "Ctrl+/": "comment out",
  },
  "In the model": {
    "drag, right drag, wheel": "orbit, pan, zoom",
    "0, 1, 2, 3": "3D, front, side, top",
    "F, T, X": "fit, shading, section",
    G: "stand on the ground",
    "W A S D, Q E": "walk, sink and rise; Shift hurries",
    arrows: "turn the head",
  },
};

export function keysDialog(): void {
  const tables = Object.entries(groups).flatMap(([title, keys]) => [
    html("h3", {}, title),
    html(
      "table",
      {},
      ...Object.entries(keys).map(([key, effect]) =>
        html("tr", {}, html("th", {}, html("kbd", {}, key)), html("td", {}, effect)),
      ),
    ),
  ]);
  dialog("Keys", html("div", { class: "keys" }, ...tables));
}
