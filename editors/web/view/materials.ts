// The materials of a scene for three.js. Images are decoded once, and kept for all later scenes.

import {
  Color,
  DoubleSide,
  type Material,
  MeshBasicMaterial,
  MeshStandardMaterial,
  type Plane,
  RepeatWrapping,
  SRGBColorSpace,
  Texture,
} from "three";

import type { Answer } from "../api";
import type { ImageRole, Scene } from "../protocol";
import { sky } from "./studio";

export type Shading = "textured" | "plain" | "wireframe";

const textures = new Map<string, { color: Texture; data: Texture }>();

export function knownImages(): string[] {
  return [...textures.keys()];
}

export async function loadImages(scene: Answer<"scene">): Promise<Answer<"scene">> {
  const load = async ({ key, bytes }: Scene["images"][number]): Promise<void> => {
    const bitmap = await createImageBitmap(scene.arrays.blob(bytes), {
      imageOrientation: "flipY",
      colorSpaceConversion: "none",
      premultiplyAlpha: "none",
    });
    const data = new Texture(bitmap);
    Object.assign(data, {
      wrapS: RepeatWrapping,
      wrapT: RepeatWrapping,
      anisotropy: 4,
      flipY: false,
      needsUpdate: true,
    });
    textures.set(key, { data, color: Object.assign(data.clone(), { colorSpace: SRGBColorSpace }) });
  };
  // An image that the browser cannot decode leaves its material plain.
  await Promise.allSettled(scene.images.filter(({ key }) => !textures.has(key)).map(load));
  return scene;
}

export function materialsOf(scene: Scene, shading: Shading, clippingPlanes: Plane[]): Material[] {
  const shared = { side: DoubleSide, clippingPlanes, clipShadows: true };
  if (shading !== "textured") {
    const one =
      shading === "plain"
        ? new MeshStandardMaterial({ ...shared, color: "#c9c4bb", roughness: 0.85 })
        : new MeshBasicMaterial({ ...shared, color: "#6b7d92", wireframe: true });
    return scene.materials.map(() => one);
  }
  return scene.materials.map(({ color, alpha, metallic, roughness, emission, hasVertexColors, images }) => {
    const material = new MeshStandardMaterial({
      ...shared,
      color: new Color().setRGB(...color, SRGBColorSpace),
      emissive: new Color(...emission),
      metalness: metallic,
      roughness,
      vertexColors: hasVertexColors,
      opacity: alpha,
      transparent: alpha < 1,
      depthWrite: alpha === 1,
      alphaTest: images.map >= 0 && alpha === 1 ? 0.5 : 0,
    });
    // Preparing a reflection takes a weak graphics card seconds, so only metals get one.
    if (metallic > 0) {
      material.envMap = sky;
      material.envMapIntensity = 0.8 * metallic;
      material.envMapRotation.x = Math.PI / 2;
    }
    for (const [role, index] of Object.entries(images) as [ImageRole, number][]) {
      const pair = textures.get(scene.images[index]?.key ?? "");
      if (pair) material[role] = role === "map" || role === "emissiveMap" ? pair.color : pair.data;
    }
    return material;
  });
}

/** A clear colour that lies just over the faces that it shares with the model. */
export function tint(color: string, opacity: number, clippingPlanes: Plane[] = []): MeshBasicMaterial {
  const over = { polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -2 };
  return new MeshBasicMaterial({
    color,
    opacity,
    transparent: true,
    depthWrite: false,
    side: DoubleSide,
    forceSinglePass: true,
    clippingPlanes,
    ...over,
  });
}
