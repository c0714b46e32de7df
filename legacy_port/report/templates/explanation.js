"use strict";
const { texts, numbers } = JSON.parse(document.getElementById("data").textContent);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

const labelsOf = (number) => Object.entries(JSON.parse(texts[number.at]));

// A number's name, with those of its labels that differ from the equation's own.
function shortName(number, beside) {
  const own = JSON.parse(texts[beside.at]);
  const others = labelsOf(number).filter(([dim, label]) => own[dim] !== label).map((pair) => pair.join("="));
  return texts[number.name] + (others.length ? `[${others}]` : "");
}

// A button that shows what `make` gives at the start of `place`, and hides it again.
function opener(text, place, make) {
  const button = element("button", "", text);
  let opened = null;
  const toggle = () => {
    if (opened) {
      opened.remove();
      opened = null;
    } else {
      opened = make();
      opened.addEventListener("keydown", closeOnEscape);
      place.prepend(opened);
    }
    button.setAttribute("aria-expanded", opened !== null);
  };
  const closeOnEscape = (event) => {
    if (event.key !== "Escape" || !opened) return;
    event.stopPropagation();
    toggle();
    button.focus();
  };
  button.setAttribute("aria-expanded", false);
  button.addEventListener("click", toggle);
  button.addEventListener("keydown", closeOnEscape);
  return button;
}

function operand(position, beside, place) {
  const number = numbers[position];
  const button = opener(shortName(number, beside), place, () => account(number));
  button.title = `${number.value}: ${texts[number.about]}`;
  button.classList.toggle("guessed", "guess" in number);
  return button;
}

// A formula holds {0}, {1} and so on where its operands go.
const filled = (formula, fill) => texts[formula].split(/\{(\d+)\}/).map((part, n) => (n % 2 ? fill(Number(part)) : part));

const inNames = ([names, , operands], beside, place) => filled(names, (n) => operand(operands[n], beside, place));

function inValues([, values, operands]) {
  return filled(values, (n) => {
    const value = numbers[operands[n]].value;
    return value.startsWith("-") ? `(${value})` : value;
  }).join("");
}

function terms(number) {
  const list = element("div", "account");
  for (const term of number.terms) {
    const place = element("div", "");
    const values = inValues(term);
    const outcome = values === term[3] ? ` = ${values}` : ` = ${values} = ${term[3]}`;
    list.append(element("p", "formula", ...inNames(term, number, place), outcome), place);
  }
  return list;
}

function account(number) {
  const name = texts[number.name];
  const labels = labelsOf(number).map((pair) => pair.join(" ")).join(", ");
  const title = element("b", "", `${name}${labels ? ` (${labels})` : ""} = ${number.value}`);
  const block = element("div", "account", element("p", "", title, " ", element("span", "quiet", texts[number.about])));
  if (!("head" in number)) {
    const at = labelsOf(number).map((pair) => pair.join("=")).join(",");
    const how = at ? ["explain again with ", element("code", "", `--of ${name} --at '${at}'`)] : ["give a greater --depth"];
    block.append(element("p", "quiet", "This page ends here. To go further back, ", ...how, "."));
    return block;
  }
  const place = element("div", "");
  block.append(element("p", "guess" in number ? "guess" : "quiet", texts[number.head]));
  if (number.terms) {
    block.append(element("p", "formula", `${name} = `, opener(texts[number.sum], place, () => terms(number))));
  } else if (number.side) {
    block.append(element("p", "formula", `${name} = `, ...inNames(number.side, number, place)));
    if (number.side[2].length) block.append(element("p", "formula", `${"\u00a0".repeat(name.length)} = ${inValues(number.side)}`));
  }
  for (const [words, operands] of number.cases ?? []) {
    const buttons = operands.flatMap((position) => [" ", operand(position, number, place)]);
    block.append(element("p", "case", element("span", "label", "case"), texts[words], ...buttons));
  }
  for (const [label, remark] of number.remarks ?? []) {
    block.append(element("p", texts[label] === "fault" ? "fault" : "", element("span", "label", texts[label]), texts[remark]));
  }
  block.append(place);
  return block;
}

document.getElementById("root").append(account(numbers[0]));
