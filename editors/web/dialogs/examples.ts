// The gallery to start from. What is chosen replaces the text of the main file, and one undo brings that back.

import { work } from "../api";
import { button, dialog, fill, html, setPressed, toast } from "../dom";
import { pictureTile } from "../pictures";
import { type Project, toText } from "../project";
import type { Model } from "../protocol";
import { ornamentPicker } from "./ornament";

const blank: Model = { texts: [], seed: "7", settings: [], scripts: null, epoch: 0 };

/** `onStart` hears that the next model is a different thing altogether. */
export function examplesDialog(project: Project, onStart: () => void): void {
  const start = (text: string, news = ""): void => {
    box.close();
    onStart();
    const edits = new Map(project.state.edits).set(project.session.file, toText(text));
    project.change({ edits, seed: blank.seed, settings: new Map(), scripts: null });
    toast(`${news}Undo brings your text back.`);
  };

  const examples = (): HTMLElement => {
    const tiles = project.session.examples.map(({ name, summary }) => {
      const adopt = async (): Promise<void> => {
        const { text, copied } = await work("example", { ...blank, example: name }, {});
        start(text, copied.length > 0 ? `Copied ${copied.join(", ")} into your folder. ` : "");
      };
      return Object.assign(pictureTile({ ...blank, example: name }, name, adopt), { title: summary });
    });
    return html("div", { class: "grid" }, ...tiles);
  };

  const content = html("div", { class: "gallery" });
  const tabs = Object.entries({ Examples: examples, Ornament: () => ornamentPicker(blank, start) }).map(
    ([title, page]) => {
      const tab = button(title, () => {
        for (const other of tabs) setPressed(other, other === tab);
        fill(content, page());
      });
      return tab;
    },
  );
  const box = dialog("Start from", html("div", { class: "actions switch" }, ...tabs), content);
  tabs[0]?.click();
}
