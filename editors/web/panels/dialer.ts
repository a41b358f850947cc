// The dialer, after Woodbury's chapter 9: a ring for each attribute with its recorded values, and around them a ring of
// all their combinations. Those of the chosen values are lit.

import { shortNumber, svg } from "../dom";
import type { Ring } from "../protocol";

/** An index into each ring's values. */
export type Combination = number[];

// More would be too thin to see or to hit.
const mostOuterSectors = 360;
const [innerRadius, outerRadius, rimWidth] = [22, 122, 12];

/** The style that colours a ring, and its name in the legend. */
export function hueOfRing(level: number): string {
  return `--hue: ${205 + 47 * level}`;
}

export function shortValue(text: string): string {
  return text.trim() !== "" && Number.isFinite(Number(text)) ? shortNumber(Number(text), 4) : text;
}

/** Every way to take one index from each list, with the last list changing fastest. */
export function* combinations(lists: number[][]): Generator<Combination> {
  const [first, ...rest] = lists;
  if (!first) yield [];
  for (const index of first ?? []) for (const others of combinations(rest)) yield [index, ...others];
}

export function describe(rings: Ring[], combination: Combination): string {
  return rings
    .flatMap(({ name, values }, i) =>
      values.length > 1 ? [`${name} ${shortValue(values[combination[i] ?? 0] ?? "")}`] : [],
    )
    .join(", ");
}

function point(radius: number, turn: number): string {
  return `${(radius * Math.sin(2 * Math.PI * turn)).toFixed(2)} ${(-radius * Math.cos(2 * Math.PI * turn)).toFixed(2)}`;
}

function sector(inner: number, outer: number, index: number, count: number): string {
  const [from, to] = [index / count, (index + 1) / count];
  return `M${point(outer, from)}A${outer} ${outer} 0 0 1 ${point(outer, to)}L${point(inner, to)}A${inner} ${inner} 0 0 0 ${point(inner, from)}Z`;
}

export function dialer(
  rings: Ring[],
  chosen: number[][],
  toggle: (ring: Ring, value: string) => void,
  take: (combination: Combination) => void,
): SVGElement {
  const varied = rings.filter(({ values }) => values.length > 1);
  const width = (outerRadius - innerRadius) / varied.length;
  const parts = varied.flatMap((ring, level) =>
    ring.values.map((value, i) => {
      const inner = innerRadius + level * width;
      const isChosen = chosen[rings.indexOf(ring)]?.includes(i) ?? false;
      // Each ring's captions are staggered, so that they do not run into those of the next.
      const spot = (i + 0.5 + (level % 2 === 0 ? -0.17 : 0.17)) / ring.values.length;
      const label = `${ring.name} ${shortValue(value)}`;
      return svg(
        "g",
        {
          role: "checkbox",
          "aria-checked": String(isChosen),
          "aria-label": label,
          style: hueOfRing(level),
          onclick: () => toggle(ring, value),
        },
        svg("title", {}, label),
        svg("path", { d: sector(inner, inner + width, i, ring.values.length) }),
        /^#[\da-f]{6}$/i.test(value)
          ? svg("circle", { transform: `translate(${point(inner + width / 2, spot)})`, r: width / 3, fill: value })
          : width > 11 &&
              svg("text", { transform: `translate(${point(inner + width / 2, spot)})` }, shortValue(value).slice(0, 7)),
      );
    }),
  );
  const count = varied.reduce((product, { values }) => product * values.length, 1);
  const all = count <= mostOuterSectors ? [...combinations(rings.map(({ values }) => [...values.keys()]))] : [];
  const rim = all.map((combination, i) =>
    svg(
      "path",
      {
        class: combination.every((index, ring) => chosen[ring]?.includes(index)) ? "rim lit" : "rim",
        d: sector(outerRadius + 3, outerRadius + 3 + rimWidth, i, count),
        onclick: () => take(combination),
      },
      svg("title", {}, describe(rings, combination)),
    ),
  );
  return svg(
    "svg",
    { id: "dialer", viewBox: "-140 -140 280 280", role: "group", "aria-label": "Dialer" },
    ...parts,
    ...rim,
  );
}
