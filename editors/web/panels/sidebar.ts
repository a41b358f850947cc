// The panels beside the model, of which one is open.

import { button, html } from "../dom";

export interface Panel {
  readonly title: string;
  readonly element: HTMLElement;
  /** Hears whether it can be seen, so that it need not work while it cannot. */
  setOpen?(isOpen: boolean): void;
}

export class Sidebar {
  readonly element: HTMLElement;
  private readonly tabs: HTMLElement[];

  constructor(readonly panels: Panel[]) {
    this.tabs = panels.map((panel, i) =>
      button(panel.title, () => this.open(panel), { role: "tab", title: `Alt+${i + 1}` }),
    );
    this.element = html(
      "aside",
      {},
      html("nav", { class: "tabs", role: "tablist", "aria-label": "Panels" }, ...this.tabs),
      ...panels.map((panel) => panel.element),
    );
    this.open(panels[0]);
  }

  open(wanted: Panel | undefined): void {
    if (!wanted) return;
    this.panels.forEach((panel, i) => {
      this.tabs[i]?.setAttribute("aria-selected", String(panel === wanted));
      panel.element.classList.add("panel");
      panel.element.hidden = panel !== wanted;
      panel.setOpen?.(panel === wanted);
    });
  }
}
