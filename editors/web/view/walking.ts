// Moves the camera by the keyboard: W, A, S and D go, Q and E sink and rise, and the arrows turn the head.

import { Vector3 } from "three";

import { type Stage, standardViews } from "./stage";

const up = new Vector3(0, 0, 1);
const walkingKeys = /^(Key[WASDQE]|Arrow(Left|Right|Up|Down))$/;
// In radii of the model, and in radians, for each second.
const pace = 0.35;
const turning = 1.3;

export class Walker {
  private readonly held = new Set<string>();
  private isHurried = false;

  constructor(private readonly stage: Stage) {
    stage.element.addEventListener("keydown", (event) => this.press(event));
    stage.element.addEventListener("keyup", (event) => this.held.delete(event.code));
    stage.element.addEventListener("blur", () => this.held.clear());
  }

  /** Puts the camera on the ground before the model, with a wide view. Dragging then looks around. */
  start(ground: number): void {
    const { stage } = this;
    const { center, radius } = stage.extent;
    stage.lookFrom(standardViews["3D"]);
    // A model of a building's size is taken to be in metres.
    const eyes = radius > 3 && radius < 3000 ? 1.7 : radius / 10;
    stage.camera.position.set(center.x, center.y - radius, ground + eyes);
    stage.perspective.fov = 65;
    this.face(new Vector3(0, 1, 0.15));
    stage.element.focus();
  }

  private face(direction: Vector3): void {
    const { camera, controls, extent } = this.stage;
    controls.target.copy(camera.position).addScaledVector(direction.normalize(), extent.radius / 100);
    this.stage.steer();
  }

  private press(event: KeyboardEvent): void {
    this.isHurried = event.shiftKey;
    if (
      event.target !== this.stage.element ||
      !walkingKeys.test(event.code) ||
      event.ctrlKey ||
      event.metaKey ||
      event.altKey
    )
      return;
    event.preventDefault();
    const wasStill = this.held.size === 0;
    this.held.add(event.code);
    if (wasStill) this.step(performance.now() - 16);
  }

  private step(since: number): void {
    if (this.held.size === 0) return;
    const now = performance.now();
    const seconds = Math.min(0.1, (now - since) / 1000);
    const along = (more: string, less: string): number =>
      (Number(this.held.has(more)) - Number(this.held.has(less))) * seconds;
    const { camera, controls, extent } = this.stage;
    const gaze = controls.target.clone().sub(camera.position);
    const right = gaze.clone().cross(up).normalize();
    const move = up
      .clone()
      .cross(right)
      .multiplyScalar(along("KeyW", "KeyS"))
      .addScaledVector(right, along("KeyD", "KeyA"))
      .addScaledVector(up, along("KeyE", "KeyQ"));
    camera.position.addScaledVector(move, pace * extent.radius * (this.isHurried ? 3 : 1));
    const raised = gaze.clone().applyAxisAngle(right, turning * along("ArrowUp", "ArrowDown"));
    if (raised.clone().cross(up).dot(right) > 0) gaze.copy(raised);
    controls.target.copy(camera.position).add(gaze.applyAxisAngle(up, turning * along("ArrowLeft", "ArrowRight")));
    this.stage.steer();
    requestAnimationFrame(() => this.step(now));
  }
}
