// One of the designer's two views. It draws the items of a side, and lets the selected one be dragged.

import {
  Box3,
  EdgesGeometry,
  Group,
  LineBasicMaterial,
  LineSegments,
  MathUtils,
  type Mesh,
  type Object3D,
  Raycaster,
} from "three";
import { TransformControls } from "three/addons/controls/TransformControls.js";

import { attempt, button, fill, html, setPressed } from "../dom";
import { accentColor, axes } from "../view/marks";
import { materialsOf, tint } from "../view/materials";
import { piecesOf, replaceChildren } from "../view/meshes";
import { Stage } from "../view/stage";
import { roundLength } from "../view/studio";
import type { Tool } from "./dragging";
import { type Drawing, itemOfGroup, matrixOf } from "./drawing";

const identity = [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0];

/** Each item as a group that stands at its place. `ghostly` says how clear each is, or is null for its own look. */
export function itemGroups(drawing: Drawing, axisLength: number, ghostly: ((index: number) => number) | null): Group[] {
  const { scene, values } = drawing;
  const groups = values.map((own) => {
    const group = new Group();
    group.applyMatrix4(matrixOf(own));
    return group;
  });
  const materials = materialsOf(scene, "textured", []);
  for (const { draw, mesh } of piecesOf(scene)) {
    const index = itemOfGroup(drawing, draw.group);
    mesh.material = ghostly ? tint("#7f93ad", ghostly(index)) : (materials[draw.material] ?? mesh.material);
    mesh.castShadow = !ghostly;
    groups[index]?.add(mesh);
    mesh.position.fromArray(scene.origin);
  }
  for (const { frame, group } of scene.labels) groups[itemOfGroup(drawing, group)]?.add(axes([frame], axisLength));
  return groups;
}

/** The box around the solids and the origins of items. */
export function boxAround(groups: Group[]): Box3 {
  const box = new Box3();
  for (const group of groups) {
    group.updateMatrixWorld(true);
    box.expandByPoint(group.position);
    for (const child of group.children) if (child.type === "Mesh") box.expandByObject(child, true);
  }
  return box;
}

export class SideView {
  readonly stage: Stage;
  private readonly content = new Group();
  private readonly outline = new Group();
  private readonly tags = html("div", { class: "bar tags" });
  private readonly origins = html("div");
  private readonly gizmo: TransformControls;
  private items: Group[] = [];

  constructor(
    label: string,
    private readonly onSelect: (index: number | null) => void,
    onDrop: (item: Object3D) => unknown,
  ) {
    const stage = (this.stage = new Stage(label));
    const gizmo = (this.gizmo = new TransformControls(stage.camera, stage.canvas));
    let hasMoved = false;
    gizmo.setRotationSnap(MathUtils.degToRad(5));
    gizmo.setSize(1.15);
    gizmo.addEventListener("change", () => stage.redraw());
    gizmo.addEventListener("objectChange", () => (hasMoved = true));
    gizmo.addEventListener("dragging-changed", ({ value }) => {
      stage.controls.enabled = !value;
      if (!value && hasMoved) attempt(() => onDrop(gizmo.object));
      hasMoved = false;
    });
    stage.scene.add(this.content, gizmo.getHelper());
    stage.element.append(this.origins, this.tags);
    stage.clicked.listen((event) => {
      if (gizmo.axis === null) this.selectAt(event);
    });
  }

  /** `ghosts` are drawn but cannot be selected. */
  show(items: Group[], titles: string[], ghosts: Group[], bounds: Box3): void {
    this.gizmo.detach();
    this.items = items;
    replaceChildren(this.content, [...items, ...ghosts]);
    this.stage.surround(bounds);
    this.gizmo.setTranslationSnap(roundLength(this.stage.extent.radius / 20));
    fill(this.tags, ...titles.map((title, i) => button(title, () => this.onSelect(i), { class: "tag" })));
    const origins = items.map((item) => this.stage.pin(html("i", { class: "origin" }), item.position));
    fill(this.origins, ...origins);
  }

  /** `axesOfTool` names the axes along which the tool may change the item. */
  select(index: number | null, tool: Tool, axesOfTool: string): void {
    const item = this.items[index ?? -1];
    [...this.tags.children].forEach((tag, i) => setPressed(tag, i === index));
    [...this.origins.children].forEach((dot, i) => dot.classList.toggle("selected", i === index));
    this.gizmo.detach();
    this.outline.removeFromParent();
    this.stage.redraw();
    if (!item) return;
    const edges = item.children
      .filter((child): child is Mesh => child.type === "Mesh")
      .map((mesh) => {
        const lines = new LineSegments(
          new EdgesGeometry(mesh.geometry, 30),
          new LineBasicMaterial({ color: accentColor, depthTest: false, toneMapped: false }),
        );
        lines.position.copy(mesh.position);
        return lines;
      });
    replaceChildren(this.outline, axesOfTool ? edges : [...edges, axes([identity], this.stage.extent.radius / 3)]);
    item.add(this.outline);
    if (!axesOfTool) return;
    Object.assign(this.gizmo, {
      mode: tool,
      showX: axesOfTool.includes("X"),
      showY: axesOfTool.includes("Y"),
      showZ: axesOfTool.includes("Z"),
    });
    this.gizmo.attach(item);
  }

  private selectAt(event: MouseEvent): void {
    const { origin, direction } = this.stage.rayAt(event);
    const meshes = this.items.flatMap((item) => item.children.filter((child) => child.type === "Mesh"));
    const [nearest] = new Raycaster(origin, direction).intersectObjects(meshes, false);
    this.onSelect(nearest ? this.items.indexOf(nearest.object.parent as Group) : null);
  }
}
