// The control for one attribute, chosen by its kind and its domain.

import { checkbox, choice, field, html, isBeingEdited, numberField, shortNumber } from "../dom";
import type { Gesture } from "../project";
import type { Attribute, Value } from "../protocol";
import { literal, typed } from "../text/tokens";
import { roundLength } from "../view/studio";

export interface Control {
  elements: HTMLElement[];
  show(attribute: Attribute): void;
}

/** Takes a value as it is typed after `-D name=`. */
type Take = (text: string, gesture?: Gesture) => void;

const mostChoices = 200;

function isColor(value: Value | null): value is string {
  return typeof value === "string" && /^#[\da-f]{6}$/i.test(value);
}

function isVector(value: Value | null): value is number[] {
  return (
    Array.isArray(value) && value.length >= 2 && value.length <= 4 && value.every((part) => typeof part === "number")
  );
}

// What the user is typing or dragging is ahead of the model, and is left alone.
function setValue(input: HTMLInputElement, value: string): void {
  if (!input.matches(":active") && !isBeingEdited(input)) input.value = value;
}

// All that one press on a control does is one step of the history.
function live(input: HTMLInputElement, take: Take): HTMLInputElement {
  let gesture = {};
  input.addEventListener("input", () => take(input.value, gesture));
  input.addEventListener("change", () => (gesture = {}));
  return input;
}

/** The slider moves by whole numbers if the value and the bounds are whole. The field beside it takes any number. */
function numberControl({ name, interval }: Attribute, first: number, take: Take): Control {
  const reach = 2 * Math.abs(first) || 1;
  const [min, max] = interval ?? [first > 0 ? 0 : -reach, first < 0 ? 0 : reach];
  const isWhole = [first, min, max].every(Number.isInteger) && max - min >= 2;
  const step = isWhole ? 1 : roundLength((max - min || 1) / 100);
  const bounds = interval
    ? { min, max }
    : { min: shortNumber(Math.floor(min / step) * step), max: shortNumber(Math.ceil(max / step) * step) };
  const slider = live(html("input", { type: "range", "aria-label": name, ...bounds, step }), take);
  const number = numberField(`${name} as a number`, first, (value) => take(String(value)));
  slider.addEventListener("input", () => (number.value = slider.value));
  return {
    elements: [slider, number],
    show: ({ value }) => {
      if (slider.matches(":active")) return;
      if (Number(value) > Number(slider.max)) slider.max = String(2 * Math.ceil(Number(value)));
      if (Number(value) < Number(slider.min)) slider.min = String(2 * Math.floor(Number(value)));
      slider.value = String(value);
      setValue(number, shortNumber(Number(value), 5));
    },
  };
}

function vectorControl(name: string, first: number[], take: Take): Control {
  let parts = first;
  const inputs = first.map((part, i) =>
    numberField(`${name} ${i + 1}`, part, (value) => take(literal(parts.with(i, value)))),
  );
  return {
    elements: inputs,
    show: ({ value }) => {
      parts = value as number[];
      inputs.forEach((input, i) => setValue(input, shortNumber(parts[i] ?? 0, 5)));
    },
  };
}

function textControl({ name, value: first }: Attribute, take: Take): Control {
  const input = field(name, "", (text) => take(typeof first === "string" ? typed(text) : text));
  const picker = isColor(first)
    ? live(html("input", { type: "color", "aria-label": `${name} as a colour` }), take)
    : null;
  return {
    elements: picker ? [picker, input] : [input],
    show: ({ value, summary }) => {
      setValue(input, typeof value === "string" ? value : value === null ? summary : literal(value));
      if (picker && isColor(value)) picker.value = value;
    },
  };
}

/** Attributes with the same form can share one control from one model to the next. */
export function formOf({ name, value, interval, choices }: Attribute): string {
  return JSON.stringify([name, isVector(value) ? value.length : isColor(value) || typeof value, interval, choices]);
}

export function controlFor(attribute: Attribute, take: Take): Control {
  const { name, value, choices } = attribute;
  if (typeof value === "boolean") {
    const box = checkbox(name, value, (isChecked) => take(String(isChecked)));
    return { elements: [box], show: (now) => (box.checked = now.value === true) };
  }
  if (choices && choices.length <= mostChoices) {
    const select = choice(
      name,
      choices.map((one): [string, string] => [typed(one), typeof one === "string" ? one : literal(one)]),
      "",
      take,
    );
    return { elements: [select], show: (now) => (select.value = typed(now.value ?? "")) };
  }
  if (typeof value === "number" && !choices) return numberControl(attribute, value, take);
  return isVector(value) ? vectorControl(name, value, take) : textControl(attribute, take);
}
