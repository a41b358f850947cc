// The model's side of the page: the stage with the latest scene, and the bar that says how to look at it.

import { Box3, Group, Plane, Vector3 } from "three";

import type { Build, Builder } from "../builder";
import { button, checkbox, choice, html, setPressed } from "../dom";
import type { Frame } from "../protocol";
import { accentColor, axes, scopeBoxes } from "./marks";
import { type Shading, materialsOf, tint } from "./materials";
import { type Hit, type Piece, boundsOf, covers, pick, piecesOf, replaceChildren } from "./meshes";
import { Stage, standardViews } from "./stage";
import { Walker } from "./walking";

const shadings: Shading[] = ["textured", "plain", "wireframe"];
// Shadows draw the model twice.
const mostTrianglesWithShadows = 600_000;

export class ModelPane {
  readonly stage = new Stage("Model");
  readonly element: HTMLElement;

  private readonly model = new Group();
  private readonly lit = new Group();
  private readonly scopes = new Group();
  private readonly walker = new Walker(this.stage);
  private readonly planes: Plane[] = [];
  private readonly section = { isOn: false, axis: 1, share: 0.5, isFlipped: false };
  private readonly shadingChoice = choice("Shading", shadings, "textured", () => this.shade());
  private readonly sectionButton = button("Section", () => this.cut({ isOn: !this.section.isOn }), {
    title: "Cut the model open (X)",
  });
  private readonly sectionBar: HTMLElement;
  private pieces: Piece[] = [];
  private bounds = new Box3();

  constructor(private readonly builder: Builder) {
    const { stage } = this;
    const slider: HTMLInputElement = html("input", {
      type: "range",
      "aria-label": "Place of the section",
      min: 0,
      max: 1,
      step: 0.002,
      value: 0.5,
      oninput: () => this.cut({ share: slider.valueAsNumber }),
    });
    this.sectionBar = html(
      "div",
      { class: "bar", hidden: true },
      choice("Axis of the section", ["x", "y", "z"], "y", (name) => this.cut({ axis: "xyz".indexOf(name) })),
      slider,
      html(
        "label",
        {},
        checkbox("Flip the section", false, (isFlipped) => this.cut({ isFlipped })),
        "flip",
      ),
    );
    const views = Object.entries(standardViews).map(([name, view], i) =>
      button(name, () => stage.lookFrom(view), { title: `${name} view (${i})` }),
    );
    const fit = button("Fit", () => stage.fit(), { title: "Show the whole model (F)" });
    const walk = button(
      "Walk",
      () => this.walker.start(this.bounds.isEmpty() ? 0 : Math.max(this.bounds.min.z, Math.min(0, this.bounds.max.z))),
      { title: "Stand on the ground, and walk with W, A, S and D (G)" },
    );
    const bars = html(
      "div",
      { class: "bars" },
      html("div", { class: "bar" }, ...views, fit, walk),
      html("div", { class: "bar" }, this.shadingChoice, this.sectionButton),
      this.sectionBar,
    );
    this.element = html("section", { id: "model" }, stage.element, bars);

    const keys: Record<string, HTMLElement | undefined> = {
      ...Object.fromEntries(views.entries()),
      f: fit,
      g: walk,
      x: this.sectionButton,
    };
    stage.element.addEventListener("keydown", ({ key, ctrlKey, metaKey, altKey }) => {
      if (ctrlKey || metaKey || altKey) return;
      keys[key]?.click();
      if (key !== "t") return;
      this.shadingChoice.selectedIndex = (this.shadingChoice.selectedIndex + 1) % shadings.length;
      this.shade();
    });
    stage.scene.add(this.model, this.lit, this.scopes);
    builder.built.listen((build) => this.show(build));
  }

  faceAt(event: MouseEvent): Hit | null {
    const shift = this.model.position.clone().negate();
    const ray = this.stage.rayAt(event);
    ray.origin.add(shift);
    return pick(
      this.pieces,
      ray,
      this.planes.map((plane) => plane.clone().translate(shift)),
    );
  }

  /** Lights up runs of faces, as the server lists them, and draws scopes with their axes. */
  light(runs: Uint32Array = new Uint32Array(), scopes: Frame[] = []): void {
    if (runs.length + scopes.length + this.lit.children.length + this.scopes.children.length === 0) return;
    const count = this.builder.shown?.scene.instanceCount ?? 0;
    replaceChildren(
      this.lit,
      runs.length > 0 ? covers(this.pieces, count, runs, tint(accentColor, 0.4, this.planes)) : [],
    );
    replaceChildren(this.scopes, scopes.length > 0 ? [scopeBoxes(scopes), axes(scopes)] : []);
    this.stage.redraw();
  }

  private show({ scene }: Build): void {
    this.light();
    this.pieces = piecesOf(scene);
    this.bounds = boundsOf(scene);
    replaceChildren(
      this.model,
      this.pieces.map((piece) => piece.mesh),
    );
    for (const group of [this.model, this.lit]) group.position.fromArray(scene.origin);
    this.shade();
    this.cut({});
    this.stage.surround(this.bounds);
  }

  private shade(): void {
    const scene = this.builder.shown?.scene;
    if (!scene) return;
    const shading = this.shadingChoice.value as Shading;
    const materials = materialsOf(scene, shading, this.planes);
    let triangles = 0;
    for (const { draw, mesh, faces, matrices } of this.pieces) {
      mesh.material = materials[draw.material] ?? mesh.material;
      triangles += faces.length * Math.max(1, matrices.length / 16);
    }
    this.stage.studio.sun.castShadow = shading !== "wireframe" && triangles <= mostTrianglesWithShadows;
    this.stage.redraw(true);
  }

  // What is cut away at first is what faces the camera of the 3D view.
  private cut(change: Partial<ModelPane["section"]>): void {
    const { isOn, axis, share, isFlipped } = Object.assign(this.section, change);
    const normal = new Vector3().setComponent(axis, (axis === 1) !== isFlipped ? 1 : -1);
    this.planes.length = 0;
    if (isOn && !this.bounds.isEmpty())
      this.planes.push(
        new Plane().setFromNormalAndCoplanarPoint(normal, this.bounds.min.clone().lerp(this.bounds.max, share)),
      );
    this.sectionBar.hidden = !isOn;
    setPressed(this.sectionButton, isOn);
    this.stage.redraw(true);
  }
}
