// Building elements. A string child is always text, never markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  for (const child of children.flat()) element.append(child);
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function japanese(text, attributes = {}) {
  return html("span", { lang: "ja", ...attributes }, text);
}

export function button(text, action, attributes = {}) {
  const click = () => element.getAttribute("aria-disabled") !== "true" && action();
  const element = html("button", { type: "button", click, ...attributes }, text);
  return element;
}

// Unlike `disabled`, this lets a button keep the keyboard's focus.
export function enable(element, enabled) {
  element.setAttribute("aria-disabled", !enabled);
}

export function onEnter(field, action) {
  field.addEventListener("keydown", (event) => {
    // Safari ends the composition before the Enter that confirms it, but gives that key code 229.
    const composing = event.isComposing || event.keyCode === 229;
    if (event.key !== "Enter" || event.shiftKey || composing) return;
    event.preventDefault();
    action();
  });
}
