// The light and the floor around a model.

import {
  type Box3,
  Color,
  DataTexture,
  DirectionalLight,
  EquirectangularReflectionMapping,
  GridHelper,
  Group,
  HemisphereLight,
  Mesh,
  PlaneGeometry,
  SRGBColorSpace,
  ShadowMaterial,
  Sphere,
  type Texture,
  Vector3,
} from "three";

import { replaceChildren } from "./meshes";

/** A pale sky over a warm ground, for metals to mirror. Its pole is y, as three.js has it. */
function gradientSky(): Texture {
  const [width, height] = [64, 32];
  const [ground, horizon, zenith] = [new Color("#8d867c"), new Color("#f4f1ea"), new Color("#e3ecfa")];
  const pixels = new Uint8Array(4 * width * height).fill(255);
  for (let i = 0; i < width * height; ++i) {
    const rise = (2 * Math.floor(i / width)) / (height - 1) - 1;
    const hex = horizon
      .clone()
      .lerp(rise < 0 ? ground : zenith, Math.min(1, 3 * Math.abs(rise)))
      .getHex();
    pixels.set([hex >> 16, (hex >> 8) & 255, hex & 255], 4 * i);
  }
  return Object.assign(new DataTexture(pixels, width, height), {
    mapping: EquirectangularReflectionMapping,
    colorSpace: SRGBColorSpace,
    needsUpdate: true,
  });
}

export const sky = gradientSky();

/** The power of ten that is nearest below a length. */
export function roundLength(length: number): number {
  return 10 ** Math.floor(Math.log10(length));
}

export class Studio extends Group {
  readonly sun = new DirectionalLight("#fff6e8", 2.1);
  private readonly floor = new Group();

  constructor() {
    super();
    this.sun.shadow.mapSize.set(2048, 2048);
    this.sun.shadow.radius = 2;
    const daylight = new HemisphereLight("#eef3fc", "#a39c92", 2.1);
    daylight.position.set(0, 0, 1);
    this.add(daylight, this.sun, this.sun.target, this.floor);
  }

  surround(bounds: Box3): void {
    const { center, radius } = bounds.getBoundingSphere(new Sphere());
    this.sun.target.position.copy(center);
    this.sun.position.copy(center).addScaledVector(new Vector3(-0.35, -0.6, 0.72), 2 * radius);
    Object.assign(this.sun.shadow.camera, {
      left: -radius,
      right: radius,
      top: radius,
      bottom: -radius,
      near: radius / 2,
      far: 6 * radius,
    }).updateProjectionMatrix();
    this.sun.shadow.normalBias = radius / 250;

    const cell = roundLength(radius / 2);
    const count = 2 * Math.ceil((1.3 * radius) / cell);
    const grid = new GridHelper(count * cell, count, "#808a96", "#808a96").rotateX(Math.PI / 2);
    Object.assign(grid.material, { transparent: true, opacity: 0.18, depthWrite: false });
    const shade = new Mesh(
      new PlaneGeometry(6 * radius, 6 * radius),
      new ShadowMaterial({ opacity: 0.16, depthWrite: false }),
    );
    shade.receiveShadow = true;
    replaceChildren(this.floor, [grid, shade]);
    this.floor.position.set(
      Math.round(center.x / cell) * cell,
      Math.round(center.y / cell) * cell,
      bounds.min.z - radius / 500,
    );
  }
}
