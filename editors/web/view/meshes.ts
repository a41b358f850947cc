// A scene's draws as meshes of three.js, and the ways between their triangles and the scene's faces.

import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  InstancedBufferAttribute,
  InstancedMesh,
  Line,
  type Material,
  Matrix4,
  Mesh,
  type Object3D,
  type Plane,
  type Ray,
  Vector3,
} from "three";

import type { Answer } from "../api";
import type { Draw, Scene } from "../protocol";

export interface Piece {
  draw: Draw;
  mesh: Mesh;
  positions: Float32Array;
  indices: Uint32Array;
  faces: Uint32Array;
  instances: Uint32Array;
  matrices: Float32Array;
}

export interface Hit {
  instance: number;
  face: number;
}

function meshOf(geometry: BufferGeometry, matrices: Float32Array, material?: Material): Mesh {
  const mesh = matrices.length > 0 ? new InstancedMesh(geometry, material, 0) : new Mesh(geometry, material);
  if (mesh instanceof InstancedMesh)
    Object.assign(mesh, { instanceMatrix: new InstancedBufferAttribute(matrices, 16), count: matrices.length / 16 });
  // To cull or to sort a mesh, three.js would first go through all its copies.
  if (mesh instanceof InstancedMesh) {
    geometry.computeBoundingSphere();
    mesh.boundingSphere = geometry.boundingSphere;
  }
  mesh.frustumCulled = false;
  return mesh;
}

/** The meshes are measured from the scene's origin, and have no materials yet. */
export function piecesOf({ draws, arrays }: Answer<"scene">): Piece[] {
  return draws.map((draw) => {
    const [positions, matrices, indices] = [
      arrays.floats(draw.positions),
      arrays.floats(draw.matrices),
      arrays.integers(draw.indices),
    ];
    const geometry = new BufferGeometry()
      .setIndex(new BufferAttribute(indices, 1))
      .setAttribute("position", new BufferAttribute(positions, 3));
    for (const [name, attachment, size] of [
      ["normal", draw.normals, 3],
      ["uv", draw.uvs, 2],
      ["color", draw.colors, 3],
    ] as const) {
      if (attachment[1] > 0) geometry.setAttribute(name, new BufferAttribute(arrays.floats(attachment), size));
    }
    const mesh = Object.assign(meshOf(geometry, matrices), { castShadow: true, receiveShadow: true });
    return {
      draw,
      mesh,
      positions,
      indices,
      matrices,
      faces: arrays.integers(draw.faces),
      instances: arrays.integers(draw.instances),
    };
  });
}

export function boundsOf({ bounds }: Scene): Box3 {
  return bounds ? new Box3(new Vector3(...bounds[0]), new Vector3(...bounds[1])) : new Box3();
}

/** Gives an object new children, and frees the memory that the old ones had on the graphics card. */
export function replaceChildren(parent: Object3D, children: Object3D[]): void {
  parent.traverse((object) => {
    if (object instanceof Mesh || object instanceof Line) (object.geometry as BufferGeometry).dispose();
    if (object instanceof InstancedMesh) object.dispose();
  });
  parent.clear();
  for (const child of children) parent.add(child);
}

// Whether a ray comes near a copy of a mesh that reaches `reach` from its own origin.
function comesNear(ray: Ray, matrices: Float32Array, start: number, reach: number, scratch: Vector3): boolean {
  let stretch = 0;
  for (let axis = 0; axis < 3; ++axis) stretch += scratch.fromArray(matrices, start + 4 * axis).lengthSq();
  return ray.distanceSqToPoint(scratch.fromArray(matrices, start + 12)) <= stretch * reach * reach;
}

/** The nearest face on a ray that the planes have not cut away. Ray and planes are measured from the scene's origin. */
export function pick(pieces: Piece[], ray: Ray, planes: Plane[]): Hit | null {
  const [a, b, c, point] = [new Vector3(), new Vector3(), new Vector3(), new Vector3()];
  const matrix = new Matrix4();
  let nearest = Infinity;
  let hit: Hit | null = null;
  for (const { mesh, positions, indices, faces, instances, matrices } of pieces) {
    const test = (copy: number | null): void => {
      if (copy === null) matrix.identity();
      else matrix.fromArray(matrices, 16 * copy);
      const own = ray.clone().applyMatrix4(matrix.clone().invert());
      const corner = (target: Vector3, at: number): Vector3 => target.fromArray(positions, 3 * (indices[at] ?? 0));
      for (let i = 0; i < faces.length; ++i) {
        if (!own.intersectTriangle(corner(a, 3 * i), corner(b, 3 * i + 1), corner(c, 3 * i + 2), false, point))
          continue;
        const distance = point.applyMatrix4(matrix).distanceTo(ray.origin);
        if (distance >= nearest || planes.some((plane) => plane.distanceToPoint(point) < 0)) continue;
        nearest = distance;
        hit = { instance: instances[copy ?? i] ?? 0, face: faces[i] ?? 0 };
      }
    };
    if (matrices.length === 0) test(null);
    const sphere = mesh.geometry.boundingSphere;
    const reach = sphere ? sphere.center.length() + sphere.radius : 0;
    for (let copy = 0; 16 * copy < matrices.length; ++copy) {
      if (comesNear(ray, matrices, 16 * copy, reach, point)) test(copy);
    }
  }
  return hit;
}

/** Meshes that cover some faces. `runs` has an instance, a first face and a count for each run, in rising order. */
export function covers(pieces: Piece[], instanceCount: number, runs: Uint32Array, material: Material): Mesh[] {
  // The runs of an instance lie from its entry to the next.
  const starts = new Uint32Array(instanceCount + 1);
  for (let instance = 0, run = 0; instance <= instanceCount; ++instance) {
    while ((runs[3 * run] ?? Infinity) < instance) ++run;
    starts[instance] = run;
  }
  const holds = (instance: number, face: number): boolean => {
    let [low, high] = [starts[instance] ?? 0, starts[instance + 1] ?? 0];
    while (low < high) {
      const middle = (low + high) >> 1;
      const first = runs[3 * middle + 1] ?? 0;
      if (face < first) high = middle;
      else if (face >= first + (runs[3 * middle + 2] ?? 0)) low = middle + 1;
      else return true;
    }
    return false;
  };

  return pieces.flatMap(({ positions, indices, faces, instances, matrices }) => {
    const cover = (instanceOf: (triangle: number) => number, copies: number[]): Mesh[] => {
      const kept = indices.filter((_, i) => holds(instanceOf(Math.floor(i / 3)), faces[Math.floor(i / 3)] ?? 0));
      if (kept.length === 0) return [];
      const own = new Float32Array(16 * copies.length);
      copies.forEach((copy, i) => {
        for (let part = 0; part < 16; ++part) own[16 * i + part] = matrices[16 * copy + part] ?? 0;
      });
      const geometry = new BufferGeometry()
        .setIndex(new BufferAttribute(kept, 1))
        .setAttribute("position", new BufferAttribute(positions, 3));
      return [meshOf(geometry, own, material)];
    };
    if (matrices.length === 0) return cover((triangle) => instances[triangle] ?? 0, []);
    // Copies with the same runs share a cover.
    const alike = new Map<string | number, number[]>();
    instances.forEach((instance, copy) => {
      const [from, to] = [starts[instance] ?? 0, starts[instance + 1] ?? 0];
      if (from === to) return;
      // Nearly always it is one run from the first face, and its length is key enough.
      const isPlain = to === from + 1 && runs[3 * from + 1] === 0;
      const key = isPlain
        ? (runs[3 * from + 2] ?? 0)
        : runs
            .subarray(3 * from, 3 * to)
            .filter((_, i) => i % 3 > 0)
            .join();
      if (!alike.get(key)?.push(copy)) alike.set(key, [copy]);
    });
    return [...alike.values()].flatMap((copies) => cover(() => instances[copies[0] ?? 0] ?? 0, copies));
  });
}
