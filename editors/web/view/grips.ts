// The grips of a model, drawn over the stage. Dragging one by a length changes its attribute by as much.

import { MathUtils, Plane, type Ray, Vector3 } from "three";

import type { Builder } from "../builder";
import { fill, followPointer, shortNumber, svg } from "../dom";
import type { Project } from "../project";
import type { Attribute, Frame } from "../protocol";
import { typed } from "../text/tokens";
import { axisOf, originOf } from "./marks";
import type { Stage } from "./stage";
import { roundLength } from "./studio";

const arrowPixels = 56;
const mostGrips = 100;

/** What one handle of a grip changes: one item of the value along one axis, or the first two in their plane. */
interface Handle {
  attribute: Attribute;
  frame: Frame;
  axes: number[];
}

function handlesOf(attribute: Attribute, frame: Frame): Handle[] {
  const count = Array.isArray(attribute.value) ? attribute.value.length : 1;
  return (count === 1 ? [[0]] : count === 2 ? [[0, 1]] : [[2], [0, 1]]).map((axes) => ({ attribute, frame, axes }));
}

/** How far from the frame's origin a ray passes along each of the handle's axes. Null where it sees them end on. */
function offsetsAt(ray: Ray, { frame, axes }: Handle): number[] | null {
  const directions = axes.map((axis) => axisOf(frame, axis));
  const [first = new Vector3(), second] = directions;
  // For one axis it is the plane through that axis that faces the ray best.
  const normal = second ? first.clone().cross(second) : ray.direction.clone().projectOnPlane(first);
  if (Math.abs(normal.dot(ray.direction)) < 0.01) return null;
  const point = ray.intersectPlane(
    new Plane().setFromNormalAndCoplanarPoint(normal.normalize(), originOf(frame)),
    new Vector3(),
  );
  return point ? directions.map((direction) => direction.dot(point.clone().sub(originOf(frame)))) : null;
}

/** The attribute's value after a drag, within its domain. */
function dragged({ attribute, axes }: Handle, changes: number[]): string {
  const numbers = [attribute.value].flat() as number[];
  axes.forEach((axis, i) => (numbers[axis] = Number(shortNumber((numbers[axis] ?? 0) + (changes[i] ?? 0), 12))));
  const distance = (choice: unknown): number =>
    Math.hypot(...([choice].flat() as number[]).map((part, i) => part - (numbers[i] ?? NaN))) || 0;
  const nearest = attribute.choices
    ?.filter((choice) => typeof choice === typeof attribute.value)
    .sort((a, b) => distance(a) - distance(b))[0];
  if (nearest !== undefined) return typed(nearest);
  return typed(
    Array.isArray(attribute.value)
      ? numbers
      : MathUtils.clamp(numbers[0] ?? 0, ...(attribute.interval ?? [-Infinity, Infinity])),
  );
}

export function showGrips(project: Project, builder: Builder, stage: Stage): void {
  const layer = svg("svg", { class: "grips" });
  let shown: { handle: Handle; element: SVGGElement; arrow: SVGElement | null }[] = [];

  const drag = (handle: Handle, down: PointerEvent): void => {
    const start = offsetsAt(stage.rayAt(down), handle);
    if (!start) return;
    const step = roundLength(2 * stage.pixelAt(originOf(handle.frame)));
    stage.isHeld = true;
    const move = (event: PointerEvent): void => {
      const changes = offsetsAt(stage.rayAt(event), handle)?.map(
        (offset, i) => Math.round((offset - (start[i] ?? 0)) / step) * step,
      );
      if (changes) project.set(handle.attribute.name, dragged(handle, changes), down);
    };
    followPointer(down, move, () => {
      stage.isHeld = false;
      stage.steer();
    });
  };

  const drawn = (handle: Handle): (typeof shown)[number] => {
    const { name, value } = handle.attribute;
    const arrow =
      handle.axes.length === 1
        ? svg("path", { d: `M0 -2H${arrowPixels - 14}V-7L${arrowPixels} 0L${arrowPixels - 14} 7V2H0Z` })
        : null;
    const caption = `${name} ${([value].flat() as number[]).map((part) => shortNumber(part, 4)).join(", ")}`;
    const element = svg(
      "g",
      {
        class: "grip",
        role: "slider",
        "aria-label": `Grip for ${name}${handle.axes[0] === 2 ? " along z" : ""}`,
        onpointerdown: (down: PointerEvent) => drag(handle, down),
      },
      arrow,
      handle.axes[0] !== 2 && svg("circle", { r: arrow ? 4.5 : 8 }),
      handle.axes[0] !== 2 && svg("text", { x: 10, y: -12 }, caption),
    );
    return { handle, element, arrow };
  };

  builder.built.listen(({ scene }) => {
    const distinct = [...new Map(scene.grips.map((grip) => [JSON.stringify(grip), grip])).values()].slice(0, mostGrips);
    shown = distinct
      .flatMap(({ name, frame }) =>
        scene.attributes.filter((one) => one.name === name).flatMap((one) => handlesOf(one, frame)),
      )
      .map(drawn);
    fill(layer, ...shown.map(({ element }) => element));
    place();
  });

  const place = (): void => {
    for (const { handle, element, arrow } of shown) {
      const origin = originOf(handle.frame);
      const from = stage.project(origin);
      const to = stage.project(
        origin.clone().addScaledVector(axisOf(handle.frame, handle.axes[0] ?? 0), arrowPixels * stage.pixelAt(origin)),
      );
      element.setAttribute("transform", from && to ? `translate(${from.x} ${from.y})` : "scale(0)");
      if (from && to) arrow?.setAttribute("transform", `rotate(${MathUtils.radToDeg(to.sub(from).angle())})`);
    }
  };
  stage.moved.listen(place);
  stage.element.append(layer);
}
