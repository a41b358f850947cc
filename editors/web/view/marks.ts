// Lines that are drawn over a model: the axes of a frame, and the box of a scope.

import { BufferGeometry, Color, Float32BufferAttribute, LineBasicMaterial, LineSegments, Vector3 } from "three";

import type { Frame } from "../protocol";

export const axisColors = ["#e5484d", "#30a46c", "#3e7bfa"] as const;
export const accentColor = "#ff9f1c";

export function originOf(frame: Frame): Vector3 {
  return new Vector3().fromArray(frame, 9);
}

export function axisOf(frame: Frame, axis: number): Vector3 {
  return new Vector3().fromArray(frame, 3 * axis);
}

type Segment = [from: Vector3, to: Vector3, color: string];

function lines(segments: Segment[], opacity: number): LineSegments {
  const start = segments[0]?.[0] ?? new Vector3();
  const positions = segments.flatMap(([from, to]) => [...from.clone().sub(start), ...to.clone().sub(start)]);
  const colors = segments.flatMap(([, , color]) => [...new Color(color), ...new Color(color)]);
  const geometry = new BufferGeometry()
    .setAttribute("position", new Float32BufferAttribute(positions, 3))
    .setAttribute("color", new Float32BufferAttribute(colors, 3));
  const made = new LineSegments(
    geometry,
    new LineBasicMaterial({ vertexColors: true, depthTest: false, transparent: true, opacity, toneMapped: false }),
  );
  made.position.copy(start);
  made.renderOrder = 2;
  return made;
}

/** x is red, y green and z blue. Without a `length`, each is half as long as the frame's own axis. */
export function axes(frames: Frame[], length?: number): LineSegments {
  const segments = frames.flatMap((frame) =>
    axisColors.map((color, i): Segment => {
      const axis = axisOf(frame, i);
      return [
        originOf(frame),
        originOf(frame).add(length === undefined ? axis.multiplyScalar(0.5) : axis.setLength(length)),
        color,
      ];
    }),
  );
  return lines(segments, 1);
}

/** A scope is centred on its origin in x and y, and stands on it. */
export function scopeBoxes(scopes: Frame[]): LineSegments {
  const segments = scopes.flatMap((scope) => {
    const corner = (bits: number): Vector3 =>
      [0, 1, 2].reduce(
        (sum, i) => sum.addScaledVector(axisOf(scope, i), ((bits >> i) & 1) - (i < 2 ? 0.5 : 0)),
        originOf(scope),
      );
    return [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) =>
      [1, 2, 4]
        .filter((bit) => (bits & bit) === 0)
        .map((bit): Segment => [corner(bits), corner(bits | bit), accentColor]),
    );
  });
  return lines(segments, 0.55);
}
