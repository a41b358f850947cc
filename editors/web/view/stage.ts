// A canvas with a camera that orbits. It draws only when something has changed. z is up.

import {
  Box3,
  MathUtils,
  NeutralToneMapping,
  OrthographicCamera,
  PerspectiveCamera,
  type Ray,
  Raycaster,
  Scene,
  Sphere,
  Vector2,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

import { attempt, html, note } from "../dom";
import type { Triple } from "../protocol";
import { Signal } from "../signal";
import { Studio } from "./studio";

/** The azimuth and the elevation of `--view`, and whether the view is orthographic. */
export type Viewpoint = [number, number, boolean];

export const standardViews = {
  "3D": [35, 25, false],
  Front: [0, 0, true],
  Side: [90, 0, true],
  Top: [0, 90, true],
} satisfies Record<string, Viewpoint>;

const fieldOfView = 35;
// A pointer that moves further than this, in pixels, drags and does not click.
const clickSlack = 4;

// Without WebGL all but the picture still works.
function newRenderer(canvas: HTMLCanvasElement): WebGLRenderer | null {
  try {
    const renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    Object.assign(renderer, { localClippingEnabled: true, toneMapping: NeutralToneMapping });
    Object.assign(renderer.shadowMap, { enabled: true, autoUpdate: false });
    return renderer;
  } catch {
    return null;
  }
}

export class Stage {
  readonly canvas = html("canvas");
  readonly element: HTMLElement;
  readonly scene = new Scene();
  readonly studio = new Studio();
  readonly perspective = new PerspectiveCamera(fieldOfView);
  readonly controls: OrbitControls;
  /** The sphere around the model. */
  readonly extent = new Sphere(new Vector3(), 1);
  /** The camera or the model has changed, so what is pinned over the canvas must follow. */
  readonly moved = new Signal();
  readonly clicked = new Signal<PointerEvent>();
  /** While this is set, a new model does not move the camera. */
  isHeld = false;

  private readonly orthographic = new OrthographicCamera();
  private readonly renderer = newRenderer(this.canvas);
  private readonly bounds = new Box3(new Vector3(-1, -1, 0), new Vector3(1, 1, 1));
  private readonly pins = new Map<HTMLElement, Vector3>();
  private framed: Sphere | null = null;
  private isSteered = false;
  private isDrawPending = false;

  constructor(label: string) {
    this.element = html(
      "div",
      { class: "stage", tabindex: 0, role: "application", "aria-label": label },
      this.canvas,
      !this.renderer && note("This browser has no WebGL, so it cannot show the model."),
    );
    for (const camera of [this.perspective, this.orthographic]) camera.up.set(0, 0, 1);
    this.controls = new OrbitControls(this.perspective, this.canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener("change", () => this.redraw());
    this.canvas.addEventListener("wheel", () => (this.isSteered = true), { passive: true });
    this.canvas.addEventListener("pointerdown", (down) => this.watchForClick(down));
    this.scene.add(this.studio);
    new ResizeObserver(() => this.resize()).observe(this.element);
    this.lookFrom(standardViews["3D"]);
  }

  get camera(): PerspectiveCamera | OrthographicCamera {
    return this.controls.object === this.orthographic ? this.orthographic : this.perspective;
  }

  get viewpoint(): Viewpoint {
    const { x, y, z } = this.camera.position.clone().sub(this.controls.target).normalize();
    return [
      Math.round(MathUtils.radToDeg(Math.atan2(x, -y))),
      Math.round(MathUtils.radToDeg(Math.asin(z))),
      this.camera === this.orthographic,
    ];
  }

  /** The camera's place and what it faces, if it stands among the model and not before it. */
  get standpoint(): [Triple, Triple] | undefined {
    const { camera, controls, perspective } = this;
    return camera === perspective && perspective.fov !== fieldOfView
      ? [camera.position.toArray(), controls.target.toArray()]
      : undefined;
  }

  /** Tells it of a new model. The camera follows one that has left the picture or shrunk to a speck. */
  surround(bounds: Box3): void {
    if (!bounds.isEmpty()) this.bounds.copy(bounds).expandByScalar(bounds.min.equals(bounds.max) ? 1 : 0);
    this.bounds.getBoundingSphere(this.extent);
    this.studio.surround(this.bounds);
    const { framed, extent } = this;
    const slack = this.isSteered ? 6 : 1.15;
    const isLost =
      !framed ||
      framed.center.distanceTo(extent.center) + extent.radius > slack * framed.radius ||
      extent.radius * slack * 1.5 < framed.radius;
    if (isLost && !this.isHeld && !bounds.isEmpty()) this.fit();
    this.redraw(true);
  }

  /** The next model is a different thing, which the camera must find afresh. */
  forget(): void {
    this.framed = null;
  }

  lookFrom([azimuth, elevation, isOrthographic]: Viewpoint): void {
    // Straight from above, the camera would not know which way is up.
    const [around, up] = [MathUtils.degToRad(azimuth), MathUtils.degToRad(Math.min(elevation, 89.999))];
    this.controls.object = isOrthographic ? this.orthographic : this.perspective;
    this.camera.position
      .set(Math.sin(around) * Math.cos(up), -Math.cos(around) * Math.cos(up), Math.sin(up))
      .add(this.controls.target);
    this.fit();
  }

  /** Shows the whole model, from the same direction. */
  fit(): void {
    const { camera, controls, extent, perspective } = this;
    const direction = camera.position.clone().sub(controls.target).normalize();
    controls.target.copy(extent.center);
    camera.position.copy(extent.center).add(direction);
    camera.lookAt(extent.center);
    perspective.fov = fieldOfView;
    const slope = Math.tan(MathUtils.degToRad(fieldOfView / 2));
    let [distance, halfHeight] = [0, extent.radius / 1000];
    for (let bits = 0; bits < 8; ++bits) {
      const corner = this.bounds
        .getSize(new Vector3())
        .multiply({ x: (bits & 1) - 0.5, y: ((bits >> 1) & 1) - 0.5, z: (bits >> 2) - 0.5 });
      corner.applyQuaternion(camera.quaternion.clone().invert());
      const needed = 1.15 * Math.max(Math.abs(corner.x) / perspective.aspect, Math.abs(corner.y));
      [distance, halfHeight] = [Math.max(distance, corner.z + needed / slope), Math.max(halfHeight, needed)];
    }
    camera.position.copy(extent.center).addScaledVector(direction, Math.max(distance, 1.1 * extent.radius));
    this.orthographic.zoom = 1 / halfHeight;
    this.framed = extent.clone();
    this.isSteered = false;
    controls.update();
    this.redraw();
  }

  /** The user has moved the camera, so it stays where it is unless the model changes beyond recognition. */
  steer(): void {
    this.isSteered = true;
    this.controls.update();
  }

  rayAt({ clientX, clientY }: MouseEvent): Ray {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const caster = new Raycaster();
    caster.setFromCamera(
      new Vector2((2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / height),
      this.camera,
    );
    return caster.ray.recast(this.camera === this.orthographic ? this.orthographic.near : 0);
  }

  /** Where a point is seen, in pixels from the top left. Null if it is behind the camera. */
  project(point: Vector3): Vector2 | null {
    const { x, y, z } = point.clone().project(this.camera);
    return z > 1 && this.camera === this.perspective
      ? null
      : new Vector2(((1 + x) * this.element.clientWidth) / 2, ((1 - y) * this.element.clientHeight) / 2);
  }

  /** The length that one pixel stands for at a point. */
  pixelAt(point: Vector3): number {
    const depth = -point.clone().applyMatrix4(this.camera.matrixWorldInverse).z;
    const half =
      this.camera === this.orthographic
        ? 1 / this.orthographic.zoom
        : Math.abs(depth) * Math.tan(MathUtils.degToRad(this.perspective.fov / 2));
    return (2 * half) / Math.max(1, this.element.clientHeight);
  }

  /** Keeps an element over a point of the model, until the element is removed. */
  pin(element: HTMLElement, point: Vector3): HTMLElement {
    element.classList.add("pin");
    this.pins.set(element, point);
    this.redraw();
    return element;
  }

  redraw(withShadows = false): void {
    if (withShadows && this.renderer) this.renderer.shadowMap.needsUpdate = true;
    if (this.isDrawPending) return;
    this.isDrawPending = true;
    requestAnimationFrame(() => {
      this.isDrawPending = false;
      if (this.element.clientWidth > 0) this.draw();
    });
  }

  private draw(): void {
    const { camera, extent } = this;
    const distance = camera.position.distanceTo(extent.center);
    camera.far = distance + 5 * extent.radius;
    camera.near =
      camera === this.orthographic
        ? distance - 5 * extent.radius
        : Math.max(extent.radius / 2000, (distance - 2 * extent.radius) / 2);
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
    for (const [element, point] of this.pins) {
      const place = this.project(point);
      if (!element.isConnected) this.pins.delete(element);
      element.style.translate = place ? `${place.x}px ${place.y}px` : "-999px";
    }
    this.moved.emit();
    this.renderer?.render(this.scene, camera);
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (width === 0 || height === 0) return;
    this.renderer?.setPixelRatio(devicePixelRatio);
    this.renderer?.setSize(width, height, false);
    this.perspective.aspect = width / height;
    Object.assign(this.orthographic, { left: -width / height, right: width / height });
    if (!this.isSteered) this.fit();
    this.draw();
  }

  private watchForClick(down: PointerEvent): void {
    this.element.focus();
    const lift = (up: PointerEvent): void => {
      if (Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > clickSlack)
        this.isSteered ||= this.controls.enabled;
      else if (down.button === 0) attempt(() => this.clicked.emit(up));
    };
    addEventListener("pointerup", lift, { once: true, capture: true });
  }
}
