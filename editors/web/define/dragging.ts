// What a drag in a view does to the parameters of an item.

import type { Object3D } from "three";

import { shortNumber } from "../dom";
import type { Value } from "../protocol";
import { placeOf } from "./drawing";
import { Parameter } from "./freedom";
import { type Selection, type Sketch, parameterName, parametersOf, placeNames, solids } from "./sketch";

export type Tool = "translate" | "rotate" | "scale";

const axesOfPlace = { translate: ["X", "Y", "Z"], rotate: ["", "", "", "Z", "Y", "X"], scale: [] };

/** For each parameter, the axes along which the tool changes it. An equation and the reference's place have none. */
export function draggable(sketch: Sketch, { side, index }: Selection, tool: Tool): string[] {
  const item = sketch[side][index];
  if (!item) return [];
  return parametersOf(item).map((_, i) => {
    if (new Parameter(sketch, side, item, i).mode === "equation") return "";
    if (i < placeNames.length) return item === sketch.left[0] ? "" : (axesOfPlace[tool][i] ?? "");
    return tool === "scale" ? (solids[item.head]?.[parameterName(item, i)] ?? "") : "";
  });
}

/** `object` has been dragged, and `values` are those that it was drawn with. `taken` are the names of the file. */
export function applyDrag(
  sketch: Sketch,
  selection: Selection,
  tool: Tool,
  object: Object3D,
  values: Value[],
  taken: string[],
): void {
  const item = sketch[selection.side][selection.index];
  object.updateMatrix();
  const place = placeOf(object.matrix);
  draggable(sketch, selection, tool).forEach((axes, i) => {
    const factors = Array.from(axes, (axis) => Math.abs(object.scale.getComponent("XYZ".indexOf(axis))));
    const factor = factors.find((one) => Math.abs(one - 1) > 1e-9) ?? 1;
    const value = place[i] ?? Number(shortNumber(Number(values[i]) * factor, 3));
    const hasChanged = i < placeNames.length ? Math.abs(value - Number(values[i])) > 1e-6 : factor !== 1;
    if (item && axes && hasChanged)
      new Parameter(sketch, selection.side, item, i).setValue(Number(value.toFixed(6)), taken);
  });
}
