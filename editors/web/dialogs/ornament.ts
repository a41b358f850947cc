// Sayed's two pickers: a motif, and the structure that it covers. Together they give a rule file to start from.

import { button, fill, html, setPressed } from "../dom";
import { pictureTile } from "../pictures";
import type { Model } from "../protocol";

/** The arguments of `Motif`, for a cell with four or with six sides. */
type Motif = [sides: number, folds: number, offset: number, size: number, border: 4 | 6];

// prettier-ignore
const motifs: Motif[] = [
  [8, 8, 0.55, 0.4, 4], [4, 4, 0.5, 0.5, 4], [4, 8, 0.5, 0.55, 4], [8, 4, 0.6, 0.6, 4], [8, 8, 0.6, 0.75, 4], [0, 4, 0.7, 0.7, 4],
  [0, 8, 0.6, 0.6, 4], [12, 12, 0.55, 0.45, 4], [3, 12, 0.45, 0.6, 4], [6, 4, 0.6, 0.6, 4], [5, 8, 0.55, 0.5, 4], [12, 4, 0.8, 0.75, 4],
  [6, 6, 0.667, 1, 6], [6, 6, 0.5, 0.5, 6], [3, 6, 0.35, 1, 6], [6, 12, 0.8, 1, 6], [0, 6, 1, 1, 6], [12, 12, 0.8, 1, 6],
  [4, 6, 0.55, 0.55, 6], [12, 6, 0.7, 0.6, 6], [0, 12, 0.5, 0.5, 6], [5, 6, 0.6, 0.55, 6], [9, 6, 0.75, 0.7, 6], [8, 12, 0.65, 0.5, 6],
];

/** Each has its attributes, its tiling without the last arguments, and the view that shows it best. */
const structures: Record<string, { attributes: string; tiling: string; view: [number, number] }> = {
  wall: {
    attributes: "attr columns = 5 in 1..16;\nattr rows = 4 in 1..16;",
    tiling: "tile_wall(columns, rows, 1",
    view: [20, 10],
  },
  column: {
    attributes: "attr around = 8 in [6, 8, 10, 12, 16];\nattr rows = 5 in 1..16;",
    tiling: "tile_column(around, rows, 1",
    view: [35, 15],
  },
  star: {
    attributes: "attr around = 12 in [8, 10, 12, 16, 20];\nattr rings = 3 in 1..6;",
    tiling: "tile_star(around, rings, 1",
    view: [0, 65],
  },
  dome: { attributes: "attr around = 12 in [8, 12, 16, 20, 24];", tiling: "tile_dome(around, 1", view: [35, 25] },
};

function ornamentText([sides, folds, offset, size, border]: Motif, structure: string): string {
  const { attributes = "", tiling = "" } = structures[structure] ?? {};
  return `// A ${structure} of motifs after Sayed. With 0 sides the initial shape is a circle.
import "motifs.rule";

attr sides = ${sides} in [3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 0];
attr folds = ${folds} in 2..24;
attr offset = ${offset} in 0..1.5;
attr size = ${size} in 0.1..1.5;
${attributes}
attr framed = true;  // Without its border, a motif runs on into the next.
attr paint = "#d9b77e";

Site = origin();
Site --> color(paint) ${tiling}, thickness = 0.06, grid = "${border === 6 ? "hex" : "square"}")
  Motif(sides, folds, offset, size = size, border = ${border}, framed = framed);
`;
}

export function ornamentPicker(blank: Model, take: (text: string) => void): HTMLElement {
  let [motif, structure] = [motifs[0] as Motif, "wall"];
  const structureGrid = html("div", { class: "grid", role: "group", "aria-label": "Structures" });

  const show = (): void => {
    motifTiles.forEach((tile, i) => setPressed(tile, motifs[i] === motif));
    const tiles = Object.entries(structures).map(([name, { view }]) => {
      const choose = (): void => {
        structure = name;
        tiles.forEach((tile) => setPressed(tile, tile.title === name));
      };
      return pictureTile({ ...blank, scratch: ornamentText(motif, name) }, name, choose, { view });
    });
    tiles.forEach((tile) => setPressed(tile, tile.title === structure));
    fill(structureGrid, ...tiles);
  };

  const motifTiles = motifs.map((one) => {
    const [sides, folds, offset, size, border] = one;
    const scratch = `import "motifs.rule"; Site = origin(); Site --> color("#b5703f") resize(1, 1, 0.04) Motif(${sides}, ${folds}, ${offset}, size = ${size}, border = ${border});`;
    const choose = (): void => {
      motif = one;
      show();
    };
    return pictureTile({ ...blank, scratch }, `${folds} × ${sides === 0 ? "circle" : `${sides} sides`}`, choose, {
      view: [0, 89],
    });
  });
  show();
  const start = button("Start from this", () => take(ornamentText(motif, structure)), { class: "primary" });
  return html(
    "div",
    {},
    html("h3", {}, "Motif"),
    html("div", { class: "grid small", role: "group", "aria-label": "Motifs" }, ...motifTiles),
    html("h3", {}, "Structure"),
    structureGrid,
    html("div", { class: "actions" }, start),
  );
}
