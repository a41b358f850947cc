// Applies rewrites by hand, after Hoisl's section 5.3. Each step is a decision that is added to the project, and the
// model is derived again from all of them. So a step can be undone like any edit, and the decisions are the trace.

import { work } from "../api";
import type { Builder } from "../builder";
import {
  type Child,
  attempt,
  button,
  choice,
  counted,
  html,
  note,
  numberField,
  refill,
  shortNumber,
  toast,
} from "../dom";
import type { Project, RewriteMode } from "../project";
import type { Assembly, Decision, Offer, RandomDraw, Tasks } from "../protocol";
import { MatchView } from "../view/matches";
import { boundsOf } from "../view/meshes";
import type { Stage } from "../view/stage";

const modes: RewriteMode[] = ["chance", "manual", "off"];
const mostListedOffers = 40;

/** A step whose draws can be typed: the last one, or one that a collision has refused. */
interface OpenStep {
  decision: Decision;
  draws: RandomDraw[];
  earlier: Decision[];
  refusal: string;
}

export class Applying {
  readonly element = html("div", { id: "applying" });
  readonly matches: MatchView;
  private isOpen = false;
  private refused: OpenStep | null = null;

  constructor(
    private readonly project: Project,
    private readonly builder: Builder,
    private readonly stage: Stage,
  ) {
    this.matches = new MatchView(stage, (offers, event) => this.offerMenu(offers, event));
    project.changed.listen((before) => {
      this.refused = null;
      if (before.modes !== project.state.modes) this.show();
    });
    builder.statusChanged.listen(() => {
      if (builder.status !== "building") this.show();
    });
  }

  setOpen(isOpen: boolean): void {
    this.isOpen = isOpen;
    this.show();
  }

  private modeOf(rewrite: string): RewriteMode {
    return this.project.state.modes.get(rewrite) ?? "chance";
  }

  private show(): void {
    const { project, builder } = this;
    const scene = builder.shown?.scene;
    const assembly = project.state.scripts && scene?.assemblies.find((one) => one.isShown);
    this.matches.clear();
    if (!this.isOpen) return;
    const restart = button(
      project.state.scripts ? "Start again" : "Start by hand",
      () => {
        project.change({ scripts: {} });
      },
      { class: !project.state.scripts && "primary" },
    );
    const leave = project.state.scripts
      ? button("Leave to chance", () => project.change({ scripts: null }))
      : button(
          "Go on from here",
          async () => {
            project.change({ scripts: (await work("chance", project.model(), {})).scripts });
          },
          { title: "Take over the steps that chance has taken, to undo or change them" },
        );
    const actions = html("div", { class: "actions" }, restart, leave);
    if (!scene || !assembly || builder.status !== "ready") {
      const reason = !project.state.scripts
        ? "Chance applies the rewrites of each assemble. You can choose the steps instead."
        : builder.status === "ready"
          ? "This model has no assemble."
          : "If your steps no longer fit the rules, undo or start again.";
      refill(this.element, note(reason), actions);
      return;
    }
    const offers = assembly.offers.filter((offer) => this.modeOf(offer.rewrite) !== "off");
    this.stage.surround(this.matches.show(assembly, scene.arrays, offers).union(boundsOf(scene)));
    refill(
      this.element,
      this.chooser(scene.assemblies, assembly),
      ...this.controls(assembly),
      ...this.drawFields(assembly),
      ...this.offerList(assembly, offers),
      actions,
    );
  }

  private chooser(all: Assembly[], shown: Assembly): Child {
    const names = all.map(({ key, place, decisions }): [string, string] => [
      key,
      `${place}, ${counted(decisions.length, "step")}`,
    ]);
    const take = (key: string): void => {
      this.builder.assembly = key;
      const decisions = all.find((one) => one.key === key)?.decisions ?? [];
      this.project.change({ scripts: { ...this.project.state.scripts, [key]: decisions } });
    };
    return (
      all.length > 1 &&
      html(
        "div",
        { class: "row" },
        html("span", { class: "name" }, "assemble"),
        choice("Assemble", names, shown.key, take),
      )
    );
  }

  private controls(assembly: Assembly): Child[] {
    const withheld = assembly.rewrites.map(({ name }) => name).filter((name) => this.modeOf(name) !== "chance");
    const isStuck = !assembly.offers.some((offer) => !withheld.includes(offer.rewrite));
    const rows = assembly.rewrites.map(({ name, matchCount }) =>
      html(
        "div",
        { class: "row" },
        html("span", { class: "name wide" }, name),
        html("small", {}, counted(matchCount, "match", "matches")),
        choice(`Mode of ${name}`, modes, this.modeOf(name), (mode) =>
          this.project.change({ modes: new Map(this.project.state.modes).set(name, mode) }),
        ),
      ),
    );
    const actions = html(
      "div",
      { class: "actions" },
      button("Undo step", () => this.commit(assembly, assembly.decisions.slice(0, -1)), {
        disabled: assembly.decisions.length === 0,
      }),
      button("Step", () => this.advance(assembly, assembly.decisions, { withheld, count: 1 }), {
        disabled: isStuck,
        title: "Let chance apply one rewrite",
      }),
      button("Run to the end", () => this.advance(assembly, assembly.decisions, { withheld }), { disabled: isStuck }),
      html("small", { id: "steps" }, counted(assembly.decisions.length, "step")),
    );
    return [...rows, actions];
  }

  private drawFields(assembly: Assembly): Child[] {
    const last = assembly.decisions.at(-1);
    const step = this.refused ?? (last && { ...assembly, decision: last, earlier: assembly.decisions.slice(0, -1) });
    if (!step || (step.draws.length === 0 && !step.refusal)) return [];
    const retype = async (index: number, value: number, { low, high, isWhole }: RandomDraw): Promise<void> => {
      if (value < low || value > high || (isWhole && !Number.isInteger(value))) {
        this.show();
        throw new Error(
          `This draw takes a ${isWhole ? "whole " : ""}number from ${shortNumber(low)} to ${shortNumber(high)}.`,
        );
      }
      const values = step.draws.map((draw) => draw.value).with(index, value);
      const apply = (kept: number[]): Promise<void> =>
        this.advance(assembly, step.earlier, { decision: { ...step.decision, values: kept } });
      // The bounds of later draws may follow this one, and no longer hold their old values.
      await apply(values).catch(() => apply(values.slice(0, index + 1)));
    };
    const rows = step.draws.map((draw, i) =>
      html(
        "div",
        { class: "row" },
        html("span", { class: "name wide" }, `${shortNumber(draw.low, 4)} to ${shortNumber(draw.high, 4)}`),
        numberField(`Draw ${i + 1}`, draw.value, (value) => retype(i, value, draw)),
      ),
    );
    return [
      html("h3", {}, `Draws of ${step.decision.rewrite}`),
      step.refusal && html("p", { class: "fault" }, `Refused: ${step.refusal}`),
      ...rows,
    ];
  }

  private offerButton(offer: Offer): HTMLElement {
    const apply = async (): Promise<void> => {
      const assembly = this.builder.current().scene.assemblies.find((one) => one.isShown);
      if (assembly)
        await this.advance(assembly, assembly.decisions, {
          decision: { rewrite: offer.rewrite, match: offer.match, attempt: 0, values: [] },
        });
    };
    const pointing = {
      onpointerenter: () => this.matches.point(offer),
      onpointerleave: () => this.matches.point(),
    };
    return html(
      "button",
      { type: "button", class: "offer", title: offer.text, onclick: apply, ...pointing },
      html("b", {}, offer.rewrite),
      ` ${offer.text}`,
    );
  }

  private offerList(assembly: Assembly, offers: Offer[]): Child[] {
    const none = assembly.offers.length > 0 ? "Only rewrites that are off could apply." : "No step is left.";
    return [
      html("h3", {}, "Matches"),
      offers.length === 0
        ? note(none)
        : html(
            "div",
            { class: "places" },
            ...offers.slice(0, mostListedOffers).map((offer) => this.offerButton(offer)),
          ),
    ];
  }

  // One match applies at once, and several are offered at the pointer.
  private offerMenu(offers: Offer[], { clientX, clientY }: MouseEvent): void {
    const buttons = offers.slice(0, mostListedOffers).map((offer) => this.offerButton(offer));
    if (buttons.length === 1) {
      buttons[0]?.click();
      return;
    }
    const menu: HTMLElement = html(
      "div",
      {
        class: "places menu",
        popover: "auto",
        role: "menu",
        style: `left: min(${clientX}px, 100vw - 330px); top: min(${clientY}px, 100vh - 240px)`,
        onclick: () => menu.remove(),
      },
      ...buttons,
    );
    menu.addEventListener("toggle", () => {
      if (!menu.matches(":popover-open")) menu.remove();
    });
    document.body.append(menu);
    // The click that has asked for the menu must be over first, or it would close it.
    setTimeout(() => {
      attempt(() => menu.showPopover());
    });
  }

  private async advance(
    assembly: Assembly,
    earlier: Decision[],
    step: Omit<Tasks["steps"][0], "assembly">,
  ): Promise<void> {
    const { state } = this.project;
    const model = { ...this.builder.current().model, scripts: this.scriptsWith(assembly, earlier) };
    const { decisions, draws, refusal } = await work("steps", model, { ...step, assembly: assembly.key });
    if (this.project.state !== state) return;
    if (step.decision && refusal) {
      this.refused = { decision: step.decision, draws, earlier, refusal };
      this.show();
    } else if (decisions.length === earlier.length) {
      toast("Each match that chance has tried collides.");
    } else {
      this.commit(assembly, decisions);
    }
  }

  // An assemble that ends later may hold this one, and then has other objects. So its decisions are dropped.
  private scriptsWith(assembly: Assembly, decisions: Decision[]): Record<string, Decision[]> {
    const all = this.builder.shown?.scene.assemblies ?? [];
    const earlier = new Set(all.slice(0, all.indexOf(assembly)).map(({ key }) => key));
    const kept = Object.entries(this.project.state.scripts ?? {}).filter(([key]) => earlier.has(key));
    return { ...Object.fromEntries(kept), [assembly.key]: decisions };
  }

  private commit(assembly: Assembly, decisions: Decision[]): void {
    this.builder.assembly = assembly.key;
    this.project.change({ scripts: this.scriptsWith(assembly, decisions) });
  }
}
