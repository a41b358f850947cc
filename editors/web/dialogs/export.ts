// Writes the model into the folder of the rule file, in any format.

import { work } from "../api";
import { baseName, button, dialog, field, fill, html, messageOf, note, toast } from "../dom";
import type { Project } from "../project";
import type { Stage } from "../view/stage";

const formats = {
  glb: "one file for engines and the web",
  gltf: "the same, with its images beside it",
  obj: "polygons and materials, for modellers",
  stl: "for printing",
  ply: "polygons, for mesh tools",
  off: "polygons, for geometry tools",
  png: "a picture from this direction, or from where you walk",
};

export function exportDialog(project: Project, stage: Stage): void {
  const name = field("File name", baseName(project.session.output), () => undefined);
  const outcome = html("div", { role: "status" });

  const write = async (replaces: boolean): Promise<void> => {
    fill(outcome, note("Writing…"));
    try {
      const { written = [], wouldReplace } = await work("export", project.model(), {
        name: name.value.trim(),
        replaces,
        view: stage.viewpoint,
        camera: stage.standpoint,
      });
      if (wouldReplace) {
        fill(
          outcome,
          note(
            `This would replace ${wouldReplace.join(" and ")}. `,
            button("Replace", () => write(true)),
          ),
        );
        return;
      }
      box.close();
      toast(`Wrote ${written.join(", ")} beside the rule file.`);
    } catch (error) {
      fill(outcome, html("p", { class: "fault" }, messageOf(error)));
    }
  };

  const choices = Object.entries(formats).map(([extension, purpose]) => {
    const take = (): void => {
      name.value = `${name.value.replace(/\.[^./]*$/, "")}.${extension}`;
      fill(outcome);
    };
    return html(
      "label",
      { class: "row" },
      html("input", { type: "radio", name: "format", checked: name.value.endsWith(`.${extension}`), onchange: take }),
      html("b", { class: "name" }, extension.toUpperCase()),
      purpose,
    );
  });
  name.addEventListener("input", () => fill(outcome));
  const box = dialog(
    "Export",
    ...choices,
    html(
      "div",
      { class: "row" },
      name,
      button("Export", () => write(false), { class: "primary" }),
    ),
    outcome,
  );
}
