// The search on the page of curves. Its rows are in the page, so it needs no network.
"use strict";

const PAGE = 25;
const rows = JSON.parse(document.getElementById("curve-data").textContent);
const form = document.getElementById("curve-search");
const more = document.getElementById("curve-more");
let shown = PAGE;

const gcd = (a, b) => (b ? gcd(b, a % b) : a);

// The group that some involutions generate, as the rows list it.
function generated(indices) {
  const group = new Set([1]);
  for (const m of indices) {
    for (const n of [...group]) group.add((m * n) / gcd(m, n) ** 2);
  }
  return [...group].sort((a, b) => a - b);
}

// The rows that the form asks for; or, as text, why it cannot be read.
function matches() {
  let found = rows.filter((row) => row.unpublished || !form.elements.unpublished.checked);
  for (const name of ["D", "N", "genus"]) {
    const text = form.elements[name].value.trim();
    if (!/^\d*$/.test(text)) return `${name} must be a whole number.`;
    if (text) found = found.filter((row) => row[name] === Number(text));
  }
  const words = form.elements.W.value.split(/[\s,<>[\]{}w_]+/).filter(Boolean);
  if (!words.every((word) => /^[1-9]\d{0,5}$/.test(word))) return "List W by its indices, as 2 15.";
  if (!words.length) return found;
  const indices = words.map(Number);
  const containing = found.filter((row) => indices.every((m) => row.W.includes(m)));
  const size = containing.length && generated(indices).length;
  return containing.filter((row) => row.W.length === size);
}

function element(tag, text, ...children) {
  const made = document.createElement(tag);
  made.append(text, ...children);
  return made;
}

function entry(row) {
  const about = row.failure
    ? `, genus ${row.genus}: no model. ${row.failure}`
    : `, genus ${row.genus}: a conjectural ${row.model} model, ${row.standing}.`;
  return element(
    "div",
    element("p", element("strong", row.name), about),
    ...row.equations.map((equation) => element("code", equation)),
    element("samp", row.command),
  );
}

function show() {
  const found = matches();
  const list = typeof found === "string" ? [] : found;
  document.getElementById("curve-count").textContent =
    list === found ? `${list.length} of ${rows.length} curves` : found;
  document.getElementById("curve-rows").replaceChildren(...list.slice(0, shown).map(entry));
  more.hidden = list.length <= shown;
}

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("input", () => {
  shown = PAGE;
  show();
});
more.addEventListener("click", () => {
  shown *= 2;
  show();
});
show();
