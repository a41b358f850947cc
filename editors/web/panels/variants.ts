// The recorder of states, the dialer of their values, and a grid of their recombinations or of further seeds.

import { Latest, work } from "../api";
import type { Builder } from "../builder";
import { attempt, baseName, button, checkbox, counted, fill, html, note, setPressed } from "../dom";
import { commandLine, copy } from "../footer";
import { pictureTile } from "../pictures";
import type { Project } from "../project";
import type { Model, RecordedStates, Ring, Setting } from "../protocol";
import { type Combination, combinations, describe, dialer, hueOfRing } from "./dialer";
import type { Panel } from "./sidebar";

type Mode = "recombinations" | "seeds";

const tilesAtOnce = 12;

export class VariantPanel implements Panel {
  readonly title = "Variants";
  readonly element: HTMLElement;

  private readonly recorder = html("div", { id: "states", class: "grid" });
  private readonly dial = html("div");
  private readonly grid = html("div", { id: "variants", class: "grid" });
  private readonly more = button("More", () => this.showGrid(this.tileCount + tilesAtOnce));
  private readonly modes: Record<Mode, HTMLButtonElement> = {
    recombinations: button("Recombinations", () => this.setMode("recombinations")),
    seeds: button("Seeds", () => this.setMode("seeds")),
  };
  private mode: Mode = "seeds";
  private recorded: RecordedStates = { states: [], rings: [], seed: "0" };
  private readonly leftOut = new Set<string>();
  private readonly unchosen = new Set<string>();
  private readonly latest = new Latest();
  private isOpen = false;
  private tileCount = tilesAtOnce;
  private firstSeed = 0n;
  private shownFor = "";

  constructor(
    private readonly project: Project,
    private readonly builder: Builder,
  ) {
    const record = button("Record this state", () => this.record(), {
      class: "primary",
      title: "Keep the seed and the values as a statistics file",
    });
    this.element = html(
      "div",
      {},
      html("div", { class: "actions" }, record),
      this.recorder,
      this.dial,
      html("div", { class: "actions switch" }, ...Object.values(this.modes)),
      this.grid,
      html("div", { class: "actions" }, this.more),
    );
    builder.statusChanged.listen(() => this.setOpen(this.isOpen));
  }

  // Taking one of the variants leaves the grid as it is, so that the next can be tried.
  setOpen(isOpen: boolean): void {
    if (isOpen && !this.isOpen) this.shownFor = "";
    this.isOpen = isOpen;
    const model = this.builder.shown?.model;
    if (!isOpen || !model || this.builder.status !== "ready") return;
    const subject = JSON.stringify([model.texts, model.epoch, this.mode === "seeds" && model.settings]);
    if (subject === this.shownFor) return;
    if (!this.shownFor) this.firstSeed = BigInt(model.seed) + 1n;
    this.shownFor = subject;
    attempt(() => this.load());
  }

  private setMode(mode: Mode): void {
    this.mode = mode;
    this.firstSeed = BigInt(this.project.state.seed) + 1n;
    this.showGrid(tilesAtOnce);
  }

  private modelWith(seed: string, settings: Setting[]): Model {
    return { ...(this.builder.shown?.model ?? this.project.model()), seed, settings, scripts: null };
  }

  private tile(seed: string, settings: Setting[], caption: string): HTMLButtonElement {
    return pictureTile(this.modelWith(seed, settings), caption, () => this.take(seed, settings));
  }

  // A variant's picture shows the rewrites as chance applies them.
  private take(seed: string, settings: Setting[]): void {
    this.project.change({ seed, settings: new Map(settings), scripts: null });
  }

  private async record(): Promise<void> {
    await work("record", this.project.model(), {});
    await this.load();
    if (this.recorded.rings.some(({ values }) => values.length > 1)) this.setMode("recombinations");
  }

  private async load(): Promise<void> {
    this.recorded = await this.latest.take(
      work("states", this.modelWith(this.project.state.seed, []), { leftOut: [...this.leftOut] }),
    );
    const cards = this.recorded.states.map(({ path, seed, settings, fault }) => {
      const name = `state ${baseName(path).replace(/\.json$/, "")}`;
      if (fault) return note(`${name}: ${fault}`);
      const include = checkbox(`Recombine ${name}`, !this.leftOut.has(path), async () => {
        if (!this.leftOut.delete(path)) this.leftOut.add(path);
        await this.load();
      });
      return html("div", { class: "card" }, this.tile(seed, settings, name), include);
    });
    fill(this.recorder, ...cards);
    this.showDialer();
  }

  private chosen(): number[][] {
    return this.recorded.rings.map(({ name, values }) =>
      [...values.keys()].filter((i) => values.length === 1 || !this.unchosen.has(`${name}=${values[i] ?? ""}`)),
    );
  }

  private settingsOf(combination: Combination): Setting[] {
    return this.recorded.rings.map(({ name, values }, i) => [name, values[combination[i] ?? 0] ?? ""]);
  }

  private showDialer(): void {
    const { rings, seed, states } = this.recorded;
    const varied = rings.filter(({ values }) => values.length > 1);
    const toggle = ({ name }: Ring, value: string): void => {
      if (!this.unchosen.delete(`${name}=${value}`)) this.unchosen.add(`${name}=${value}`);
      this.mode = "recombinations";
      this.showDialer();
    };
    const { file, words } = this.project.session;
    const sweep = commandLine([
      "sgen",
      "sweep",
      file,
      "--recombine",
      ...states.filter(({ path, fault }) => !fault && !this.leftOut.has(path)).map(({ path }) => path),
      ...words,
      "-o",
      "variants",
    ]);
    const count = this.chosen().reduce((product, list) => product * list.length, 1);
    this.modes.recombinations.disabled = varied.length === 0;
    if (varied.length === 0) {
      this.mode = "seeds";
      fill(this.dial, note("Record two states that you like. Their values can then be mixed here."));
    } else {
      fill(
        this.dial,
        dialer(rings, this.chosen(), toggle, (combination) => this.take(seed, this.settingsOf(combination))),
        html(
          "p",
          { class: "legend" },
          ...varied.map(({ name }, level) => html("span", { style: hueOfRing(level) }, name)),
        ),
        note(
          `${counted(count, "combination")} chosen. `,
          button("Copy the sweep", () => copy(sweep), { title: sweep }),
        ),
      );
    }
    this.showGrid(tilesAtOnce);
  }

  private showGrid(count: number): void {
    this.tileCount = count;
    for (const [mode, element] of Object.entries(this.modes)) setPressed(element, mode === this.mode);
    const tiles: HTMLElement[] = [];
    if (this.mode === "seeds") {
      const settings = [...this.project.state.settings];
      for (let seed = this.firstSeed; tiles.length <= count; ++seed)
        tiles.push(this.tile(String(seed), settings, `seed ${seed}`));
    } else {
      for (const combination of combinations(this.chosen())) {
        if (
          tiles.push(
            this.tile(this.recorded.seed, this.settingsOf(combination), describe(this.recorded.rings, combination)),
          ) > count
        )
          break;
      }
    }
    this.more.hidden = tiles.length <= count;
    fill(this.grid, ...tiles.slice(0, count));
  }
}
