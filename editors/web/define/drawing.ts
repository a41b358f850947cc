// Has sgen itself draw a side of a sketch, through a scratch file that imports the user's. So equations, attributes and
// handles mean in the designer just what they mean in the model.

import { Euler, MathUtils, Matrix4, Quaternion, Vector3 } from "three";

import { type Answer, work } from "../api";
import type { Project } from "../project";
import type { Value } from "../protocol";
import { literal } from "../text/tokens";
import { knownImages, loadImages } from "../view/materials";
import { Parameter } from "./freedom";
import {
  type Item,
  type Side,
  type Sketch,
  bindersIn,
  isNumber,
  parameterName,
  parametersOf,
  placeNames,
  randBounds,
  setParameter,
  substituted,
  tokensOf,
} from "./sketch";
import { bindingsText, bodyText, usedLets } from "./write";

export interface Drawing {
  /** Each item lies at the origin, in a group that is named by its index. */
  scene: Answer<"sketch">;
  /** For each item, the value of each parameter. */
  values: Value[][];
}

/** A length that suits the sketch: the middle one of the sizes that it states, or 4 if there is none. */
export function typicalSize(sketch: Sketch): number {
  const texts = [...sketch.left, ...sketch.right].flatMap((item) =>
    item.arguments.filter(({ name }) => !name).map(({ text }) => text),
  );
  const bounds = [...sketch.lets.values()].flatMap((text) => randBounds(text) ?? []);
  const sizes = [...texts, ...bounds, ...sketch.samples.values()]
    .filter(isNumber)
    .map(Number)
    .filter((size) => size > 0);
  return sizes.sort((a, b) => a - b)[sizes.length >> 1] ?? 4;
}

function standIn(sketch: Sketch, item: Item, index: number): string {
  const name = parameterName(item, index);
  const special: Record<string, string | undefined> = {
    name: '"label"',
    color: '"#888888"',
    segments: "32",
    angle: "360",
  };
  return index < placeNames.length
    ? "0"
    : (special[name] ??
        String(typicalSize(sketch) * (/^r/.test(name) ? 0.5 : name === "h" && item.head !== "box" ? 4 : 1)));
}

/** The value that each name of the pattern is drawn with. */
export function patternSamples(sketch: Sketch): [string, string][] {
  return sketch.left.flatMap((item) => [
    ...parametersOf(item).flatMap((text, i) => {
      const bounds = new Parameter(sketch, "left", item, i).bounds.filter(isNumber).map(Number);
      const usual =
        bounds.length > 0
          ? String(bounds.reduce((a, b) => a + b) / bounds.length)
          : text.startsWith("?")
            ? standIn(sketch, item, i)
            : String(typicalSize(sketch));
      return bindersIn(text).map((name): [string, string] => [name, sketch.samples.get(name) ?? usual]);
    }),
    ...bindersIn(item.chain).map((name): [string, string] => [
      name,
      sketch.samples.get(name) ?? String(typicalSize(sketch)),
    ]),
  ]);
}

/** An item of the pattern as one that can be derived. Its names stay, unless `values` has them. */
export function derivable(sketch: Sketch, item: Item, values = new Map<string, string>()): Item {
  const made = structuredClone(item);
  const filled = (text: string, blank: string): string =>
    substituted(text, (name) => (name === "_" ? blank : values.get(name)), true);
  parametersOf(item).forEach((text, i) => setParameter(made, i, filled(text, standIn(sketch, item, i))));
  return { ...made, chain: filled(item.chain, String(typicalSize(sketch) / 10)) };
}

function scratchText(sketch: Sketch, side: Side, main: string): string {
  const drawn = ([name, text]: [string, string]): [string, string] => {
    const [low, high] = randBounds(text) ?? [];
    const sample = sketch.samples.get(name);
    return [
      name,
      !low || !high ? text : sample ? `max(${low}, min(${high}, ${sample}))` : `((${low}) + (${high})) / 2`,
    ];
  };
  const bindings = [...patternSamples(sketch), ...(side === "right" ? usedLets(sketch).map(drawn) : [])];
  const chains = sketch[side].map((written, index) => {
    const item = derivable(sketch, written);
    const values = parametersOf(item).map((text, i) => drawn([`sketched_${i}`, text]));
    values.forEach(([name], i) => setParameter(item, i, name));
    return `group("${index}") let (${bindingsText(values)}) meta("values", [${values.map(([name]) => name).join(", ")}]) ${item.look} ${bodyText(item)}`;
  });
  const lets = bindings.length > 0 ? `let (${bindingsText(bindings)})` : "";
  return `import ${literal(main)}; SketchedSide = origin(); SketchedSide --> ${lets} color("#aeb6c2") { ${chains.join(" | ") || "Nil"} };`;
}

export async function draw(project: Project, sketch: Sketch, side: Side): Promise<Drawing> {
  const model = { ...project.model(), scripts: null, scratch: scratchText(sketch, side, project.session.file) };
  const scene = await loadImages(await work("sketch", model, { knownImages: knownImages(), splitsGroups: true }));
  const values = sketch[side].map(
    (_, i) => scene.groups.find(({ name, parent }) => parent < 0 && name === String(i))?.meta.values as Value[],
  );
  return { scene, values };
}

/** The index of the item that a group belongs to. */
export function itemOfGroup({ scene }: Drawing, index: number): number {
  let group = scene.groups[index];
  while (group && group.parent >= 0) group = scene.groups[group.parent];
  return Number(group?.name);
}

/** The transform of `place` with these values. */
export function matrixOf(values: Value[]): Matrix4 {
  const [x, y, z, yaw = 0, pitch = 0, roll = 0] = values.slice(0, placeNames.length).map((value) => Number(value) || 0);
  return new Matrix4()
    .makeRotationFromEuler(
      new Euler(...([roll, pitch, yaw].map(MathUtils.degToRad) as [number, number, number]), "ZYX"),
    )
    .setPosition(new Vector3(x, y, z));
}

/** The reverse of `matrixOf`. A pattern is matched to a millionth, so only the noise beyond that is rounded away. */
export function placeOf(matrix: Matrix4): number[] {
  const [position, turn] = [new Vector3(), new Quaternion()];
  matrix.decompose(position, turn, new Vector3());
  const { x, y, z } = new Euler().setFromQuaternion(turn, "ZYX");
  return [...position, ...[z, y, x].map(MathUtils.radToDeg)].map((value) => Number(value.toFixed(8)) + 0);
}

export function titleOf(item: Item): string {
  const name = item.head === "label" ? item.arguments[0]?.text : "";
  return name
    ? `label ${name}`
    : item.head ||
        (/^(union|difference|intersection)\b/.test(item.chain) ? (tokensOf(item.chain)[0]?.text ?? "") : "chain");
}
