// The frame of the page: its theme, and the line that divides the text from the model.

import { button, followPointer, html } from "./dom";

const themes = ["auto", "light", "dark"];

export function themeButton(): HTMLElement {
  // Each editor has its own port, and only a cookie is shared between ports.
  let theme = /\bsgen-theme=(light|dark)\b/.exec(document.cookie)?.[1] ?? "auto";
  const apply = (): void => {
    document.documentElement.dataset.theme = theme;
    element.textContent = `Theme: ${theme}`;
  };
  const element = button("", () => {
    theme = themes[(themes.indexOf(theme) + 1) % themes.length] ?? "auto";
    document.cookie = `sgen-theme=${theme}; max-age=31536000; samesite=strict`;
    apply();
  });
  apply();
  return element;
}

export function divider(): HTMLElement {
  const move = ({ clientX }: PointerEvent): void =>
    document.body.style.setProperty("--text-width", `${Math.min(70, Math.max(12, (100 * clientX) / innerWidth))}vw`);
  return html("div", {
    id: "divider",
    role: "separator",
    "aria-orientation": "vertical",
    onpointerdown: (down: PointerEvent) => followPointer(down, move),
  });
}
