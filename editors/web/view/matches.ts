// Draws the working set of an assemble over the model: obstacles, labels, and the matches that a click can apply.

import { Box3, BufferAttribute, BufferGeometry, Group, Mesh, Raycaster, Vector3 } from "three";

import type { Arrays } from "../api";
import { button, fill, html } from "../dom";
import type { Assembly, Offer } from "../protocol";
import { accentColor, axes, originOf } from "./marks";
import { tint } from "./materials";
import { replaceChildren } from "./meshes";
import type { Stage } from "./stage";

const mostPins = 150;

export class MatchView {
  private readonly group = new Group();
  private readonly pins = html("div");
  private readonly looks = {
    obstacle: tint("#e5484d", 0.16),
    match: tint(accentColor, 0.3),
    pointed: tint(accentColor, 0.8),
  };
  private solids = new Map<number, Mesh>();
  private offers: Offer[] = [];

  /** `choose` gets the offers at a spot that the user has clicked. */
  constructor(
    private readonly stage: Stage,
    private readonly choose: (offers: Offer[], event: MouseEvent) => unknown,
  ) {
    stage.scene.add(this.group);
    stage.element.append(this.pins);
  }

  clear(): void {
    if (this.group.children.length > 0) this.stage.redraw();
    replaceChildren(this.group, []);
    fill(this.pins);
    this.solids = new Map();
    this.offers = [];
  }

  /** Returns the box around its labels, which the model itself lacks. */
  show({ objects }: Assembly, arrays: Arrays, offers: Offer[]): Box3 {
    this.clear();
    this.offers = offers;
    const matched = new Set(offers.flatMap((offer) => offer.match));
    const spots = new Map<number, Vector3>();
    for (const { id, frame, positions, isObstacle } of objects) {
      spots.set(id, originOf(frame));
      if (positions[1] === 0 || (!isObstacle && !matched.has(id))) continue;
      const mesh = new Mesh(
        new BufferGeometry().setAttribute("position", new BufferAttribute(arrays.floats(positions), 3)),
        isObstacle ? this.looks.obstacle : this.looks.match,
      );
      mesh.position.copy(originOf(frame));
      this.group.add(mesh);
      if (isObstacle) continue;
      this.solids.set(id, mesh);
      spots.set(id, new Box3().setFromObject(mesh).getCenter(new Vector3()));
    }
    const labels = objects.filter((object) => object.isLabel).map((object) => object.frame);
    const bounds = new Box3().setFromPoints(labels.map(originOf));
    this.group.add(axes(labels, Math.max(this.stage.extent.radius, bounds.getSize(new Vector3()).length() / 2) / 9));

    // A match is pinned to its first object, which is the reference of its pattern.
    const groups = [...Map.groupBy(offers, (offer) => offer.match[0] ?? 0)].slice(0, mostPins);
    const pins = groups.map(([id, here]) => {
      const label = `Match of ${[...new Set(here.map((offer) => offer.rewrite))].join(", ")}`;
      const events = {
        onclick: (event: MouseEvent) => this.choose(here, event),
        onpointerenter: () => this.point(here[0]),
        onpointerleave: () => this.point(),
      };
      return this.stage.pin(
        button(here.length > 1 ? String(here.length) : "", () => undefined, {
          class: "match",
          title: label,
          "aria-label": label,
          ...events,
        }),
        spots.get(id) ?? new Vector3(),
      );
    });
    fill(this.pins, ...pins);
    this.stage.redraw();
    return bounds;
  }

  /** Lights up one match more than the others. */
  point(offer?: Offer): void {
    for (const [id, mesh] of this.solids)
      mesh.material = offer?.match.includes(id) ? this.looks.pointed : this.looks.match;
    this.stage.redraw();
  }

  /** Returns whether the click was on a solid of a match. */
  click(event: MouseEvent): boolean {
    const { origin, direction } = this.stage.rayAt(event);
    const [nearest] = new Raycaster(origin, direction).intersectObjects([...this.solids.values()]);
    const [id] = [...this.solids].find(([, mesh]) => mesh === nearest?.object) ?? [];
    if (id !== undefined)
      this.choose(
        this.offers.filter((offer) => offer.match.includes(id)),
        event,
      );
    return id !== undefined;
  }
}
