// The bar at the bottom: how the run is going, and the command that rebuilds what is on screen.

import { request } from "./api";
import type { Builder } from "./builder";
import { button, counted, fill, html, toast } from "./dom";
import type { Project } from "./project";
import type { Storage } from "./storage";

const progressMilliseconds = 250;

/** The words as a POSIX shell must be given them. */
export function commandLine(words: string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}

export async function copy(text: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  toast("The command is copied.");
}

export function footer(project: Project, builder: Builder, storage: Storage): HTMLElement {
  const status = html("span", { id: "status" });
  const hash = html("code", { id: "hash", title: "The hash of the geometry, which the command prints too" });
  const command = html("code", { id: "command", title: "This command builds what is on screen" });
  const caveat = html("span", { id: "caveat" });
  const stop = button("Stop", () => builder.stop(), { hidden: true });
  const element = html(
    "footer",
    {},
    status,
    stop,
    hash,
    command,
    caveat,
    button("Copy", () => copy(command.textContent)),
  );
  let polling = 0;

  const showCommand = (): void => {
    const { session } = project;
    const { seed, settings } = builder.shown?.state ?? project.state;
    const trace = storage.tracePath();
    command.textContent = commandLine([
      ...["sgen", session.file, "--seed", seed],
      ...[...settings].flatMap(([name, text]) => ["-D", `${name}=${text}`]),
      ...(trace ? ["--replay", trace] : []),
      ...[...session.words, "-o", session.output, "--stats", "-"],
    ]);
    const unsaved = storage.unsavedNames();
    caveat.textContent = unsaved.length > 0 ? `once you save ${unsaved.join(", ")}` : "";
    hash.textContent = builder.shown?.statistics?.hash ?? "";
  };

  const showProgress = async (): Promise<void> => {
    const { shapes, faces } = await request("progress", { task: "scene" });
    if (builder.status !== "building") return;
    stop.hidden = false;
    element.classList.add("busy");
    status.textContent =
      shapes === undefined ? "Building…" : `Building… ${counted(shapes, "shape")}, ${counted(faces ?? 0, "face")}`;
  };

  builder.statusChanged.listen(() => {
    document.body.dataset.status = builder.status;
    showCommand();
    if (builder.status === "building") {
      polling ||= window.setInterval(() => void showProgress().catch(() => undefined), progressMilliseconds);
      return;
    }
    clearInterval(polling);
    polling = 0;
    stop.hidden = true;
    element.classList.remove("busy");
    const kept = builder.shown ? " The last good model is shown." : "";
    if (builder.status === "ready")
      fill(status, `Built in ${((builder.shown?.milliseconds ?? 0) / 1000).toFixed(2)} s`);
    else if (builder.status === "failed") fill(status, `There is an error.${kept}`);
    else
      fill(
        status,
        `Stopped.${kept} `,
        button("Build", () => builder.rebuild()),
      );
  });
  builder.measured.listen(showCommand);
  project.filesChanged.listen(showCommand);
  return element;
}
