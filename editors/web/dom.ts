// Makes elements. Text from a rule file only ever becomes a text node or an attribute, and never markup.

import { Superseded } from "./api";

export type Child = Node | string | false | null | undefined;
type Listeners = { [Type in keyof HTMLElementEventMap as `on${Type}`]?: (event: HTMLElementEventMap[Type]) => unknown };
type Properties = Listeners | Record<string, string | number | boolean | undefined | ((event: never) => unknown)>;

function filled<Made extends Element>(element: Made, properties: Properties, children: Child[]): Made {
  for (const [name, value] of Object.entries(properties)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice(2), (event) => attempt(() => (value as (event: Event) => unknown)(event)));
    } else if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  fill(element, ...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Properties = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), properties, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  properties: Properties = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), properties, children);
}

export function fill(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(label: string, action: () => unknown, properties: Properties = {}): HTMLButtonElement {
  return html("button", { type: "button", onclick: () => action(), ...properties }, label);
}

/** A button whose sign needs a name beside it. */
export function signButton(sign: string, name: string, action: () => unknown): HTMLButtonElement {
  return button(sign, action, { class: "sign", title: name, "aria-label": name });
}

export function setPressed(element: Element, isPressed: boolean): void {
  element.setAttribute("aria-pressed", String(isPressed));
}

const editedFields = new WeakSet<object>();

/** Whether this is a field into which the user has typed something that it has not reported yet. */
export function isBeingEdited(element: object | null): boolean {
  return element !== null && editedFields.has(element);
}

/** A field that reports its text when the user has finished with it. */
export function field(
  label: string,
  value: string,
  take: (text: string) => unknown,
  properties: Properties = {},
): HTMLInputElement {
  const finish = (): unknown => editedFields.delete(input) && take(input.value.trim());
  const input: HTMLInputElement = html("input", {
    "aria-label": label,
    spellcheck: "false",
    value,
    oninput: () => editedFields.add(input),
    onchange: finish,
    onblur: finish,
    onkeydown: (event: KeyboardEvent) => event.key === "Enter" && finish(),
    ...properties,
  });
  return input;
}

export function numberField(
  label: string,
  value: number,
  take: (value: number) => unknown,
  properties: Properties = {},
): HTMLInputElement {
  return field(label, shortNumber(value), (text) => text !== "" && take(Number(text)), {
    type: "number",
    step: "any",
    ...properties,
  });
}

export function choice<Name extends string>(
  label: string,
  options: readonly (Name | [Name, string])[],
  value: Name,
  take: (value: Name) => unknown,
): HTMLSelectElement {
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  const select: HTMLSelectElement = html(
    "select",
    { "aria-label": label, onchange: () => take(select.value as Name) },
    ...pairs.map(([name, text]) => html("option", { value: name, selected: name === value }, text)),
  );
  return select;
}

export function checkbox(label: string, isChecked: boolean, take: (isChecked: boolean) => unknown): HTMLInputElement {
  const box: HTMLInputElement = html("input", {
    type: "checkbox",
    "aria-label": label,
    checked: isChecked,
    onchange: () => take(box.checked),
  });
  return box;
}

export function note(...children: Child[]): HTMLElement {
  return html("p", { class: "note" }, ...children);
}

/** Fills an element again. The focus, and any half-typed text, go on to the new control of the same name. */
export function refill(element: Element, ...children: Child[]): void {
  const active = element.contains(document.activeElement) ? document.activeElement : null;
  const name = active?.getAttribute("aria-label");
  const typed = active instanceof HTMLInputElement && isBeingEdited(active) ? active.value : null;
  if (active) editedFields.delete(active);
  fill(element, ...children);
  const successor = name ? element.querySelector<HTMLElement>(`[aria-label="${CSS.escape(name)}"]`) : null;
  successor?.focus();
  if (typed === null || !(successor instanceof HTMLInputElement)) return;
  successor.value = typed;
  editedFields.add(successor);
}

export function toast(text: string, kind: "news" | "fault" = "news"): void {
  const element: HTMLElement = html(
    "div",
    {
      class: `toast ${kind}`,
      role: kind === "fault" ? "alert" : "status",
      onclick: () => element.remove(),
    },
    text,
  );
  document.querySelector("#toasts")?.append(element);
  setTimeout(() => element.remove(), kind === "fault" ? 9000 : 4000);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs an action of the user's, and tells them if it fails. */
export function attempt(action: () => unknown): void {
  (async () => {
    await action();
  })().catch((error: unknown) => {
    if (!(error instanceof Superseded)) toast(messageOf(error), "fault");
  });
}

/** Shows a modal dialog, which Escape or a click beside it closes. */
export function dialog(title: string, ...children: Child[]): HTMLDialogElement {
  const close = (): void => element.close();
  const element: HTMLDialogElement = html(
    "dialog",
    {
      "aria-label": title,
      closedby: "any",
      onclose: () => element.remove(),
    },
    html("header", {}, html("h2", {}, title), signButton("✕", "Close", close)),
    ...children,
  );
  document.body.append(element);
  element.showModal();
  return element;
}

/** Calls `move` until the pointer that went down is lifted, and then `end`. */
export function followPointer(down: PointerEvent, move: (event: PointerEvent) => void, end?: () => void): void {
  down.preventDefault();
  const following = new AbortController();
  const finish = (): void => {
    following.abort();
    end?.();
  };
  addEventListener("pointermove", move, following);
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, finish, following);
}

export function shortNumber(value: number, digits = 7): string {
  return String(Number(value.toPrecision(digits)));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
