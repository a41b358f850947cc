// The changes that the designer makes to whole items. Each changes the sketch that it is given, or throws.

import { shortNumber } from "../dom";
import type { Value } from "../protocol";
import { literal } from "../text/tokens";
import { roundLength } from "../view/studio";
import { derivable, matrixOf, patternSamples, placeOf, typicalSize } from "./drawing";
import { retire } from "./freedom";
import {
  type Item,
  type Side,
  type Sketch,
  bindersIn,
  isNumber,
  newItem,
  parametersOf,
  setParameter,
  solids,
  textsOf,
} from "./sketch";

/** What can be added, with its sizes in units of the sketch's typical size. */
export const additions = {
  box: [1, 1, 0.5],
  cylinder: [0.25, 1],
  cone: [0.5, 0.25, 1],
  sphere: [0.5],
  pyramid: [1, 1, 0.75],
  torus: [0.5, 0.125],
  ellipsoid: [0.5, 0.25, 0.25],
  label: [],
};

/** A new item stands at this height, unless it is the first of the pattern. */
export function addItem(sketch: Sketch, side: Side, head: keyof typeof additions, height: number): void {
  const size = Number(shortNumber(typicalSize(sketch), 1));
  const item = newItem(head, head === "label" ? ['"mark"'] : additions[head].map((share) => shortNumber(share * size)));
  const step = roundLength(size / 10);
  if (side === "right" || sketch.left.length > 0) item.place[2] = shortNumber(Math.round(height / step) * step);
  sketch[side].push(item);
}

/** `values` are those of the left side's items. */
export function removeItem(sketch: Sketch, side: Side, index: number, values: Value[][]): void {
  if (side === "left" && sketch.left.length === 1) throw new Error("The left side needs an object. Add another first.");
  const samples = new Map(patternSamples(sketch));
  if (side === "left" && index === 0) makeReference(sketch, 1, values);
  const removed = sketch[side].splice(side === "left" && index === 0 ? 1 : index, 1);
  for (const name of textsOf(removed).flatMap(bindersIn)) retire(sketch, name, samples.get(name) ?? "0");
}

/** A copy on the right follows the names of the pattern. One on the left gets the values that are drawn. */
export function copyAcross(sketch: Sketch, side: Side, item: Item, values: Value[]): void {
  if (side === "left") {
    sketch.right.push({ ...derivable(sketch, item), isKept: false });
    return;
  }
  if (!solids[item.head]) throw new Error("Only a solid or a label can be copied into a pattern.");
  const copy = { ...structuredClone(item), look: "" };
  parametersOf(item).forEach((_, i) => setParameter(copy, i, literal(values[i] ?? 0)));
  sketch.left.push(copy);
}

/** Makes an item of the left side the first, and measures all places from it. Nothing moves against anything else. */
export function makeReference(sketch: Sketch, index: number, values: Value[][]): void {
  const reference = sketch.left[index];
  if (!reference) return;
  if (!reference.place.every(isNumber))
    throw new Error("The reference needs a fixed place. Fix this object's place first.");
  const inverse = matrixOf(values[index] ?? []).invert();
  const shift = reference.place.map(Number);
  const isTurned = shift.slice(3).some((angle) => angle !== 0);
  for (const item of [...sketch.left, ...sketch.right]) {
    if (item.place.every(isNumber)) {
      item.place = placeOf(inverse.clone().multiply(matrixOf(item.place.map(Number)))).map(String);
      continue;
    }
    if (isTurned || item.place.some((text, i) => shift[i] !== 0 && /^\?/.test(text)))
      throw new Error("Another object has a free place, which would change its meaning. Fix that place first.");
    item.place = item.place.map((text, i) => {
      const amount = shift[i] ?? 0;
      if (amount === 0 || text === "_") return text;
      return isNumber(text)
        ? shortNumber(Number(text) - amount, 12)
        : `${/^[\w.]+$/.test(text) ? text : `(${text})`} ${amount > 0 ? "-" : "+"} ${Math.abs(amount)}`;
    });
  }
  sketch.left.unshift(...sketch.left.splice(index, 1));
}
