// The dependency graph of the attributes. Each has a row, below and to the right of all that it reads.

import { svg } from "../dom";
import type { Attribute } from "../protocol";

const rowHeight = 24;
const indent = 20;

/** The attributes that have changed, with all that follow from them. */
export function followers(attributes: Attribute[], changed: Iterable<string>): Set<string> {
  const found = new Set(changed);
  for (const name of found) {
    for (const attribute of attributes) if (attribute.dependencies.includes(name)) found.add(attribute.name);
  }
  return found;
}

export function graph(attributes: Attribute[], lit: Set<string>, visit: (attribute: Attribute) => unknown): SVGElement {
  const places = new Map<string, { x: number; y: number; attribute: Attribute }>();
  // Each attribute comes as soon as all that it reads has come, which keeps it close to them.
  const place = (attribute: Attribute): void => {
    if (places.has(attribute.name) || !attribute.dependencies.every((name) => places.has(name))) return;
    const x = Math.min(
      8 * indent,
      Math.max(8, ...attribute.dependencies.map((name) => (places.get(name)?.x ?? 0) + indent)),
    );
    places.set(attribute.name, { x, y: (places.size + 0.5) * rowHeight, attribute });
    attributes.filter((other) => other.dependencies.includes(attribute.name)).forEach(place);
  };
  attributes.forEach(place);

  const edges = [...places.values()].flatMap(({ x, y, attribute }) =>
    attribute.dependencies.map((name) => {
      const from = places.get(name) ?? { x, y };
      return svg("path", {
        class: lit.has(name) && "lit",
        d: `M${from.x} ${from.y}C${from.x - 8} ${y} ${from.x} ${y} ${x} ${y}`,
      });
    }),
  );
  const nodes = [...places.values()].map(({ x, y, attribute }) =>
    svg(
      "g",
      {
        class: lit.has(attribute.name) && "lit",
        transform: `translate(${x} ${y})`,
        "data-name": attribute.name,
        onclick: () => visit(attribute),
      },
      svg("circle", { r: 4.5 }),
      svg(
        "text",
        { x: 10, y: 4 },
        attribute.name,
        svg("tspan", { dx: 6 }, attribute.summary.replace(/(\.\d{4})\d+/g, "$1").replace(/(?<=^.{22}).{2,}/, "…")),
      ),
    ),
  );
  return svg(
    "svg",
    { id: "graph", role: "img", "aria-label": "Dependencies", height: places.size * rowHeight },
    ...edges,
    ...nodes,
  );
}
