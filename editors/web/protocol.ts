// What the server and the page say to each other. apps/sgen/editor/ writes and reads the other side.

export type Triple = [number, number, number];
/** Three axes and then an origin. */
export type Frame = number[];
/** The offset and the length in bytes of an array that follows the JSON of an answer. */
export type Attachment = [number, number];
export type Value = number | boolean | string | Value[];
/** An attribute's name, and its value as it would be typed after `-D name=`. */
export type Setting = [string, string];

/** Lines and columns count from 1, in code points. A line of 0 means the whole file. */
export interface TextRange {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Message {
  severity: "error" | "warning" | "hint" | "print";
  message: string;
  notes: string[];
  range: TextRange;
}

export interface Decision {
  rewrite: string;
  match: number[];
  attempt: number;
  values: number[];
}
/** The decisions of each assemble, by its key. */
export type Scripts = Readonly<Record<string, Decision[]>>;

/** All that decides a model. */
export interface Model {
  texts: [path: string, text: string][];
  seed: string;
  settings: Setting[];
  /** Null leaves all rewrites to chance. */
  scripts: Scripts | null;
  /** It counts changes on the disk, after which no earlier model may be used again. */
  epoch: number;
  /** Either of these stands in for the session's file. */
  example?: string;
  scratch?: string;
}

export interface Session {
  file: string;
  seed: string;
  settings: Setting[];
  scripts: Scripts | null;
  replay: string;
  /** A path at which there is no trace yet. */
  trace: string;
  /** The other options of the command line. */
  words: string[];
  output: string;
  examples: { name: string; summary: string }[];
}

export interface FileContent {
  path: string;
  text: string;
  /** It is empty where there is no file. */
  version: string;
  stamp: string;
  writable: boolean;
}

export interface Attribute {
  name: string;
  /** Null for one that can only be typed, such as a function or a very long list. */
  value: Value | null;
  summary: string;
  interval: [number, number] | null;
  choices: Value[] | null;
  dependencies: string[];
  range: TextRange;
}

export interface Draw {
  material: number;
  group: number;
  positions: Attachment;
  normals: Attachment;
  uvs: Attachment;
  colors: Attachment;
  indices: Attachment;
  /** The face of each triangle, within its instance. */
  faces: Attachment;
  /** The instance of each matrix, or of each triangle if there are no matrices. */
  instances: Attachment;
  matrices: Attachment;
}

export type ImageRole = "map" | "normalMap" | "roughnessMap" | "metalnessMap" | "aoMap" | "emissiveMap";

export interface Material {
  color: Triple;
  alpha: number;
  metallic: number;
  roughness: number;
  emission: Triple;
  hasVertexColors: boolean;
  /** Each is -1 for none. */
  images: Record<ImageRole, number>;
}

/** One `rand` or `rand_int` of a rewrite. */
export interface RandomDraw {
  low: number;
  high: number;
  isWhole: boolean;
  value: number;
}

export interface Offer {
  rewrite: string;
  match: number[];
  text: string;
}

export interface Steps {
  decisions: Decision[];
  /** Those of the last decision, or of the one that was refused. */
  draws: RandomDraw[];
  refusal: string;
}

export interface Assembly extends Steps {
  key: string;
  place: string;
  /** Only the assemble that is shown has offers and objects. */
  isShown: boolean;
  rewrites: { name: string; matchCount: number }[];
  offers: Offer[];
  /** Positions are measured from the frame's origin, along the world's axes. */
  objects: { id: number; isLabel: boolean; isObstacle: boolean; frame: Frame; positions: Attachment }[];
}

export interface Scene {
  /** The draws are measured from here. */
  origin: Triple;
  bounds: [Triple, Triple] | null;
  instanceCount: number;
  draws: Draw[];
  materials: Material[];
  images: { key: string; bytes: Attachment }[];
  groups: { name: string; parent: number; meta: Record<string, Value> }[];
  attributes: Attribute[];
  grips: { name: string; frame: Frame }[];
  labels: { name: string; frame: Frame; group: number }[];
  assemblies: Assembly[];
  trace: string;
}

export interface Statistics {
  hash: string;
  faces: number;
  bounds: { min: Triple; max: Triple };
  reports: Record<string, { count: number; sum: number; min: number; max: number }>;
  [field: string]: unknown;
}

export interface TreeNode {
  name: string;
  scope: Frame;
  /** Only a terminal has them. */
  faces: number | null;
  hasChildren: boolean;
}

export interface Ring {
  name: string;
  values: string[];
}

export interface RecordedStates {
  states: { path: string; seed: string; settings: Setting[]; fault: string }[];
  rings: Ring[];
  seed: string;
}

/** What the server answers by itself, with each request's body and answer. */
export interface Requests {
  session: [object, Session];
  read: [{ path: string }, FileContent];
  save: [{ path: string; text: string; version: string }, { version?: string; conflict?: true }];
  stamps: [{ paths: string[] }, { stamps: [string, string][] }];
  progress: [{ task: keyof Tasks }, { shapes?: number; faces?: number }];
  stop: [{ task: keyof Tasks }, object];
}

/** What a worker answers. Each body also has a `model`. */
export interface Tasks {
  scene: [{ knownImages: string[]; assembly: string }, Scene];
  sketch: [{ knownImages: string[]; splitsGroups: true }, Scene];
  statistics: [object, { statistics: Statistics }];
  source: [
    { instance: number; face: number },
    { path: { name: string; range: TextRange }[]; placedBy: TextRange | null },
  ];
  /** Each run is an instance, its first face and a count of faces. */
  made: [{ range: TextRange; handle: string }, { runs: Attachment; scopes: Frame[]; shapeCount: number }];
  tree: [{ path: number[] }, { children: TreeNode[]; count: number }];
  steps: [{ assembly: string; decision?: Decision; withheld?: string[]; count?: number }, Steps];
  /** The bindings give, for each rewrite, the values that the names of its pattern had at its first match. */
  chance: [object, { scripts: Scripts; bindings: Record<string, Record<string, string> | undefined> }];
  picture: [{ view?: [number, number] }, { png: Attachment }];
  export: [
    { name: string; replaces: boolean; view?: [number, number, boolean]; camera?: [Triple, Triple] },
    { written?: string[]; wouldReplace?: string[] },
  ];
  example: [object, { text: string; copied: string[] }];
  record: [object, object];
  states: [{ leftOut: string[] }, RecordedStates];
  language: [{ file: string; method: string; parameters: object }, { result: unknown; warnings: string[] }];
}

/** What every answer of a worker has. */
export interface Report {
  messages: Message[];
  /** The files that the grammar has read or looked for, with their stamps. */
  files: [string, string][];
}
