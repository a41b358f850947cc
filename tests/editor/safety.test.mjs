// The guards of the server, each against a server of the test's own on loopback.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as http from "node:http";
import { after, test } from "node:test";

import { Editor, Server, closeBrowser } from "./harness.mjs";

after(closeBrowser);

const cube = "Site = origin();\nSite --> box(2, 2, 2);\n";
const model = { texts: [], seed: "0", settings: [], scripts: null, epoch: 0 };

/** Gives the status, and the JSON of a packet or else the text. */
function send(server, target, { body, headers = {}, token = new URL(server.address).search } = {}) {
  return new Promise((resolve, reject) => {
    const options = {
      host: "127.0.0.1",
      port: new URL(server.address).port,
      path: target + token,
      method: body === undefined ? "GET" : "POST",
      headers,
    };
    const request = http.request(options, async (response) => {
      const bytes = Buffer.concat(await response.toArray().catch(() => []));
      const isPacket = response.headers["content-type"] === "application/octet-stream";
      resolve({
        status: response.statusCode,
        headers: response.headers,
        answer: isPacket ? JSON.parse(bytes.subarray(4, 4 + bytes.readUInt32LE(0))) : bytes.toString(),
      });
    });
    request.on("error", reject).end(typeof body === "object" ? JSON.stringify(body) : body);
  });
}

const call = (server, name, body) => send(server, `/api/${name}`, { body });
const statusOf = async (answer) => (await answer).status;

function workersOf({ process: { pid } }) {
  return fs
    .readdirSync(`/proc/${pid}/task`)
    .flatMap((thread) => fs.readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? []);
}

async function until(isSo) {
  while (!(await isSo())) await new Promise((done) => setTimeout(done, 20));
}

test("it listens on loopback alone, and on a port of its own", async (t) => {
  const server = await Server.start(t, { "a.rule": cube });
  assert.match(server.address, /^http:\/\/127\.0\.0\.1:\d+\/\?token=[0-9a-f]{32}$/);
  const { port } = new URL(server.address);
  const hex = Number(port).toString(16).toUpperCase().padStart(4, "0");
  const tables = ["tcp", "tcp6"]
    .filter((name) => fs.existsSync(`/proc/net/${name}`))
    .map((name) => fs.readFileSync(`/proc/net/${name}`, "utf8"));
  const listening = [...tables.join("").matchAll(new RegExp(`(\\w+):${hex} 0+:0000 0A`, "g"))];
  assert.deepEqual(
    listening.map((match) => match[1]),
    ["0100007F"],
  );
  assert.throws(() => server.shell(`sgen edit a.rule --no-browser --port ${port}`), /cannot listen on port/);
  assert.notEqual(new URL((await Server.start(t, { "a.rule": cube })).address).search, new URL(server.address).search);
});

test("a request without the token, or with another Host or Origin, is refused", async (t) => {
  const server = await Server.start(t, { "a.rule": cube });
  const { search, port, origin } = new URL(server.address);
  const save = { path: server.path("b.rule"), text: "x", version: "" };
  for (const [target, body] of [["/"], ["/editor.js"], ["/nothing"], ["/api/save", save]]) {
    for (const token of ["", "?token=", "?token=0", `${search}0`, search.slice(0, -1), `${search}&token=1`])
      assert.equal(await statusOf(send(server, target, { body, token })), 401, token);
    for (const Host of ["example.invalid", `example.invalid:${port}`, `127.0.0.1.example.invalid:${port}`, "127.0.0.1"])
      assert.equal(await statusOf(send(server, target, { body, headers: { Host } })), 403, Host);
    for (const Origin of ["null", "http://example.invalid", "http://127.0.0.1:1", `https://127.0.0.1:${port}`])
      assert.equal(await statusOf(send(server, target, { body, headers: { Origin } })), 403, Origin);
  }
  assert.deepEqual(fs.readdirSync(server.folder), ["a.rule"]);
  const page = await send(server, "/", { headers: { Origin: origin } });
  assert.equal(page.status, 200);
  assert.match(
    page.headers["content-security-policy"],
    /default-src 'none'; script-src 'self';.*frame-ancestors 'none'/,
  );
});

test("it reads only rule files under its folder, and those that the grammar uses", async (t) => {
  const files = {
    "a.rule": `import "../used.rule"; ${cube}`,
    "sub/b.rule": cube,
    "notes.txt": "secret",
    "../used.rule": "",
    "../other.rule": "secret",
    "../work2/c.rule": "secret",
  };
  const server = await Server.start(t, files);
  fs.symlinkSync("../other.rule", server.path("link.rule"));
  fs.symlinkSync("notes.txt", server.path("notes.rule"));
  const read = (path) => statusOf(call(server, "read", { path }));
  assert.equal(await read(server.path("sub/b.rule")), 200);
  assert.equal(await read(server.path("../used.rule")), 403);
  await call(server, "scene", { model, knownImages: [] });
  assert.equal((await call(server, "read", { path: server.path("../used.rule") })).answer.writable, false);

  for (const name of [
    "notes.txt",
    "../other.rule",
    "sub/../../other.rule",
    "../work2/c.rule",
    "link.rule",
    "notes.rule",
    "notes.txt\0.rule",
  ]) {
    const path = `${server.folder}/${name}`;
    assert.equal(await read(path), 403, name);
    assert.deepEqual((await call(server, "stamps", { paths: [path] })).answer.stamps, []);
    for (const texts of [[], [[path, ""]]])
      assert.equal(
        await statusOf(
          call(server, "language", {
            model: { ...model, texts },
            file: path,
            method: "documentSymbol",
            parameters: {},
          }),
        ),
        403,
        name,
      );
  }
  for (const target of ["/a.rule", "/../a.rule", "/%2e%2e/sgen", "/licenses.txt"])
    assert.equal(await statusOf(send(server, target)), 404);
  assert.ok((await call(server, "example", { model: { ...model, example: `${server.outer}/other` } })).answer.failed);
});

test("it writes only under its folder", async (t) => {
  const server = await Server.start(t, {
    "a.rule": 'Site = origin(); Site --> color("#ff0000") box();',
    "../kept": "kept",
  });
  for (const [name, target] of Object.entries({
    out: "..",
    "link.rule": "../kept",
    "dangling.rule": "../new.rule",
    "link.glb": "../kept",
    "side.mtl": "../kept",
    "lost.mtl": "../new.mtl",
    "a.states": "..",
  }))
    fs.symlinkSync(target, server.path(name));
  const before = fs.readdirSync(server.folder);
  for (const name of ["../new.rule", "out/new.rule", "link.rule", "dangling.rule", "notes.txt", ".git/config"])
    assert.equal(
      await statusOf(call(server, "save", { path: `${server.folder}/${name}`, text: "x", version: "" })),
      403,
      name,
    );
  for (const name of ["../new.glb", `${server.outer}/new.glb`, "out/new.glb", "link.glb", "side.obj", "lost.obj"])
    assert.equal(await statusOf(call(server, "export", { model, name, replaces: true })), 403, name);
  assert.equal(await statusOf(call(server, "record", { model })), 403);
  assert.ok((await call(server, "export", { model, name: "a.rule", replaces: true })).answer.failed);
  assert.deepEqual(
    [fs.readdirSync(server.outer), fs.readdirSync(server.folder), server.read("../kept")],
    [["kept", "work"], before, "kept"],
  );
});

test("a file is written whole or not at all", async (t) => {
  const server = await Server.start(t, { "a.rule": cube, "a.obj": "old" }, { setup: "ulimit -f 8" });
  const { path, version } = (await call(server, "read", { path: server.path("a.rule") })).answer;
  assert.equal(await statusOf(call(server, "save", { path, version, text: "// long\n".repeat(9000) })), 400);
  const ball = { ...model, texts: [[path, "Site = origin(); Site --> sphere(1);"]] };
  assert.ok((await call(server, "export", { model: ball, name: "a.obj", replaces: true })).answer.failed);
  assert.ok((await call(server, "save", { path, version: "stale", text: "" })).answer.conflict);
  assert.deepEqual(
    [fs.readdirSync(server.folder), server.read("a.rule"), server.read("a.obj")],
    [["a.obj", "a.rule"], cube, "old"],
  );
});

test("saving keeps the bytes of the lines that have not changed", async (t) => {
  const server = await Server.start(t, { "a.rule": cube });
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const forms = [
    (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
    (text) => Buffer.from(text.replaceAll("\n", "\r")),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(text.replace(" \u{1f3f0}", ""), "latin1"),
    (text) => Buffer.from(text.replace("\n", "\r\n")),
    (text) => utf16(text.replaceAll("\n", "\r\n")),
    (text) => utf16(text).swap16(),
  ];
  const text = "// Caf\u00e9 \u{1f3f0}\n\nSite = origin();\n\nSite --> box();\n// the end";
  for (const form of forms) {
    server.write("a.rule", form(text));
    const read = (await call(server, "read", { path: server.path("a.rule") })).answer;
    await call(server, "save", { ...read, text: read.text.replace("box();", "\n  sphere();") });
    assert.deepEqual(server.read("a.rule", null), form(text.replace("box();", "\n  sphere();")));
  }
});

test("a faulty request is refused, and the server goes on", async (t) => {
  const server = await Server.start(t, { "a.rule": cube });
  const odd = [null, -1, 1e300, "", "x", [], [[]], [null, 1], {}, { x: [{}] }];
  const names =
    "read save stamps progress stop scene statistics source made tree steps chance picture export example states language".split(
      " ",
    );
  const fields =
    "path text version paths task knownImages instance face range handle assembly decision withheld count view name leftOut file method parameters".split(
      " ",
    );
  for (const name of names) {
    const bodies = [
      "",
      "{",
      "[".repeat(100_000),
      "[]",
      "\xff",
      ...odd.map((value) => ({ ...Object.fromEntries(fields.map((field) => [field, value])), model })),
    ];
    for (const body of bodies) {
      const { status, answer } = await call(server, name, body);
      assert.ok(
        [200, 400, 403].includes(status) && !/crashed|memory/.test(JSON.stringify(answer)),
        `${name} ${JSON.stringify(body).slice(0, 60)}: ${answer}`,
      );
    }
  }
  for (const [name, field] of Object.entries({ steps: "assembly", made: "range", tree: "path", read: "path" }))
    assert.match(JSON.stringify((await call(server, name, { model })).answer), new RegExp(`'${field}' not found`));
  for (const field of Object.keys(model)) {
    for (const value of odd)
      assert.doesNotMatch(
        JSON.stringify((await call(server, "scene", { knownImages: [], model: { ...model, [field]: value } })).answer),
        /crashed|memory/,
      );
  }
  for (const headers of [{ "Transfer-Encoding": "chunked" }, { "Content-Encoding": "gzip" }])
    assert.equal(await statusOf(send(server, "/api/session", { body: "{}", headers })), 411);
  for (const Range of ["bytes=99999999-", "bytes=0-1,5-99999999", "bytes=-99999999"])
    await send(server, "/editor.css", { headers: { Range } });
  assert.equal((await call(server, "statistics", { model })).answer.statistics.volume, 8);
});

const endless = "Site = origin(); Site --> for (i in 1..100000) for (j in 1..100000) Nil;";
const noLimits = ["--max-shapes", "1000000000000", "--max-steps", "1000000000000", "--max-faces", "1000000000000"];

test("a newer run ends the older one, and no worker outlives the server", async (t) => {
  const server = await Server.start(t, { "a.rule": endless }, { words: noLimits });
  const start = async () => {
    const older = call(server, "scene", { model, knownImages: [] });
    await until(async () => (await call(server, "progress", { task: "scene" })).answer.shapes > 0);
    return [older];
  };
  const [older] = await start();
  const newer = await call(server, "scene", {
    model: { ...model, texts: [[server.path("a.rule"), cube]] },
    knownImages: [],
  });
  assert.deepEqual([newer.answer.instanceCount, (await older).answer], [1, { cancelled: true }]);

  const [last] = await start();
  const workers = workersOf(server);
  assert.equal(workers.length, 1);
  server.process.kill("SIGKILL");
  await assert.rejects(last);
  await until(() => !fs.existsSync(`/proc/${workers[0]}/exe`));
});

test("a limit, a lack of memory and a stop leave the editor and its unsaved text alive", async (t) => {
  const editor = await Editor.start(t, { "a.rule": cube }, { words: noLimits, setup: "ulimit -d 900000" });
  const hoard =
    [..."abcdefghijkl"].map((name) => `attr ${name} = range(9000000);`).join(" ") + " A = origin(); A --> box();";
  for (const [rules, message] of [
    ["Site = origin(); Site --> Site;", "rules deep"],
    [hoard, "out of memory"],
  ]) {
    await editor.replaceText(rules);
    await editor.page.locator("#problems .error", { hasText: message }).waitFor();
    assert.equal(await editor.label("Rules").textContent(), rules);
  }
  editor.faults = editor.faults.filter((fault) => !fault.includes("status of 400"));
  await editor.replaceText(endless);
  await editor.page.locator("#status", { hasText: /Building… [\d,]+ shapes/ }).waitFor();
  await editor.button("Stop").click();
  await editor.settled("stopped");
  await editor.replaceText(cube.replace("2, 2, 2", "1, 2, 3"));
  assert.equal((await editor.statisticsOfCommand()).volume, 6);
});

test("names, prints and messages show as text, and the page asks no other server", async (t) => {
  const markup = "<img src=x onerror=alert(1)><b id=injected>$(touch made)'";
  const rules = `import "${markup}.rule";
// ${markup} [link](javascript:alert(1))
attr name = "${markup}" in ["${markup}", "b"];
Site = origin();
Site --> print(name) report(name, 1) group(name) assemble([grow], steps = 0) {box() | label(name)};
rewrite grow: label("${markup}") ==> box(1, 1, 1);`;
  const editor = await Editor.start(
    t,
    { "a.rule": rules, [`${markup}.rule`]: "" },
    { words: ["-D", `name=${markup}`] },
  );
  const { page } = editor;
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await page.reload();
  await page.locator("#problems .print", { hasText: markup }).waitFor();
  await page.getByRole("tab", { name: markup }).waitFor();
  assert.equal((await editor.statisticsOfCommand()).attrs.name, markup);
  await page.locator(".cm-line", { hasText: "print(name)" }).hover({ position: { x: 135, y: 9 } });
  await page.locator(".explanation", { hasText: markup }).waitFor();
  await editor.panel("Stats");
  await page.locator("#statistics th", { hasText: markup }).waitFor();
  await editor.panel("Rewrites");
  await editor.button("Open grow").click();
  await page.locator(".tag", { hasText: markup }).waitFor();
  assert.equal(await page.locator("#injected, img[src=x], a").count(), 0);
  assert.ok(!fs.existsSync(editor.path("made")));
  assert.deepEqual(
    requests.filter((url) => !url.replace(/^blob:/, "").startsWith(new URL(editor.address).origin)),
    [],
  );
});
