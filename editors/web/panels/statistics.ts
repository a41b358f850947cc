// The statistics of the model on screen, as `--stats` gives them.

import type { Builder } from "../builder";
import { fill, html, note, shortNumber } from "../dom";
import type { Statistics } from "../protocol";
import type { Panel } from "./sidebar";

const fields = [
  "shapes",
  "vertices",
  "faces",
  "triangles",
  "materials",
  "area",
  "volume",
  "closed",
  "manifold",
  "parts",
  "genus",
  "convexity",
  "hash",
];

function shown(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "number"
    ? value.toLocaleString("en", Number.isInteger(value) ? {} : { maximumSignificantDigits: 6 })
    : String(value);
}

function row(name: string, ...cells: unknown[]): HTMLElement {
  return html("tr", {}, html("th", {}, name), ...cells.map((cell) => html("td", {}, shown(cell))));
}

function tables(statistics: Statistics): HTMLElement[] {
  const { min, max } = statistics.bounds;
  const size = max.map((high, i) => shortNumber(high - (min[i] ?? 0), 4)).join(" × ");
  const main = html("table", {}, row("size", size), ...fields.map((name) => row(name, statistics[name])));
  const reports = Object.entries(statistics.reports).map(([name, report]) =>
    row(name, report.count, report.sum, report.min, report.max),
  );
  return reports.length === 0
    ? [main]
    : [main, html("h3", {}, "Reports"), html("table", {}, row("", "count", "sum", "min", "max"), ...reports)];
}

export function statisticsPanel(builder: Builder): Panel {
  const element = html("div", { id: "statistics" }, note("They come with the first model."));
  builder.built.listen(() => element.classList.add("stale"));
  builder.measured.listen(() => {
    if (!builder.shown?.statistics) return;
    element.classList.remove("stale");
    fill(element, ...tables(builder.shown.statistics));
  });
  return { title: "Stats", element };
}
