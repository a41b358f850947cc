// Sends requests to the server, and unpacks its answers.

import type { Attachment, Model, Report, Requests, Tasks } from "./protocol";

/** The model has an error. */
export class Failure extends Error {
  constructor(readonly report: Report) {
    super(report.messages[0]?.message);
  }
}

/** A newer request has taken this one's place, so nobody need hear of it. */
export class Superseded extends Error {}

/** The arrays that came with an answer. */
export class Arrays {
  constructor(
    private readonly buffer: ArrayBuffer,
    private readonly start: number,
  ) {}

  floats([offset, length]: Attachment): Float32Array {
    return new Float32Array(this.buffer, this.start + offset, length / 4);
  }
  integers([offset, length]: Attachment): Uint32Array {
    return new Uint32Array(this.buffer, this.start + offset, length / 4);
  }
  blob([offset, length]: Attachment): Blob {
    return new Blob([new Uint8Array(this.buffer, this.start + offset, length)]);
  }
}

export type Answer<Name extends keyof Tasks> = Tasks[Name][1] & Report & { arrays: Arrays };

// The browser's own `arrayBuffer` joins a large answer in one go, and typing would wait for that.
async function bodyOf(response: Response): Promise<ArrayBuffer> {
  const bytes = new Uint8Array(Number(response.headers.get("Content-Length")));
  const reader = response.body?.getReader();
  for (let filled = 0, chunk; (chunk = (await reader?.read())?.value); filled += chunk.length) bytes.set(chunk, filled);
  return bytes.buffer;
}

async function post(name: string, body: object): Promise<{ arrays: Arrays; failed?: true; cancelled?: true }> {
  const token = new URLSearchParams(location.search).get("token") ?? "";
  const response = await fetch(`/api/${name}?token=${encodeURIComponent(token)}`, {
    method: "POST",
    body: JSON.stringify(body, (_, value: unknown) => (typeof value === "string" ? value.toWellFormed() : value)),
  }).catch(() => {
    throw new Error("sgen edit does not answer. Your text is still here, so copy what you have not saved.");
  });
  if (!response.ok) throw new Error((await response.text()) || `the request was refused: ${response.statusText}`);
  const buffer = await bodyOf(response);
  const length = new DataView(buffer).getUint32(0, true);
  const answer = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length))) as object;
  return { ...answer, arrays: new Arrays(buffer, 4 + length) };
}

export async function request<Name extends keyof Requests>(
  name: Name,
  body: Requests[Name][0],
): Promise<Requests[Name][1]> {
  return post(name, body);
}

/** Throws `Failure`, `Superseded`, or an `Error` if the worker or the server has gone. */
export async function work<Name extends keyof Tasks>(
  name: Name,
  model: Model,
  body: Tasks[Name][0],
): Promise<Answer<Name>> {
  const answer = await post(name, { ...body, model });
  if (answer.cancelled) throw new Superseded();
  if (answer.failed) throw new Failure(answer as unknown as Report);
  return answer as Answer<Name>;
}

/** Lets only the latest of several requests go on, whichever is answered first. */
export class Latest {
  private count = 0;

  async take<Result>(pending: Promise<Result>): Promise<Result> {
    const number = ++this.count;
    return pending.finally(() => {
      if (number !== this.count) throw new Superseded();
    });
  }
  drop(): void {
    ++this.count;
  }
}
