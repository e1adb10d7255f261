"use strict";
// A line's data-at is its own place in the source, and then those of the calls that pasted it.
const sections = [...document.querySelectorAll("section")];
const linesAt = new Map();
let marked = [];
let held = [];

const placesOf = (line) => line.dataset.at?.split(" ") ?? [];
const isPasted = (line) => line.closest(".pasted") !== null;

for (const line of document.querySelectorAll("li[data-at]")) {
  for (const place of placesOf(line)) {
    if (!linesAt.has(place)) linesAt.set(place, []);
    linesAt.get(place).push(line);
  }
}

function mark(line, kind) {
  line.classList.add(kind);
  marked.push(line);
}

function markRelatives(line) {
  const [own, ...calls] = placesOf(line);
  // A line that was written stands for all its copies; a copy, for itself alone.
  for (const other of linesAt.get(own) ?? []) {
    const isOtherCopy = isPasted(line) && isPasted(other) && other.dataset.at !== line.dataset.at;
    if (!isOtherCopy) mark(other, "lit");
  }
  for (const other of calls.flatMap((call) => linesAt.get(call))) {
    if (!isPasted(other)) mark(other, "call");
  }
}

function reveal(text) {
  const lit = [...text.querySelectorAll(".lit")];
  const frame = text.getBoundingClientRect();
  const isSeen = (line) => {
    const box = line.getBoundingClientRect();
    return box.top >= frame.top + box.height && box.bottom <= frame.bottom - box.height;
  };
  if (lit.length && !lit.some(isSeen)) {
    text.scrollTop += lit[0].getBoundingClientRect().top - frame.top - frame.height / 3;
  }
}

function show(lines) {
  for (const line of marked) line.className = "";
  marked = [];
  new Map(lines.map((line) => [line.dataset.at, line])).forEach(markRelatives);
  for (const line of held) mark(line, "held");
  for (const text of document.querySelectorAll(".text")) {
    if (!text.contains(lines[0] ?? null)) reveal(text);
  }
}

function hold(lines) {
  held = lines;
  show(lines);
}

function selectedLines(text) {
  const selection = getSelection();
  if (selection.isCollapsed) return [];
  return [...text.querySelectorAll("li")].filter((line) => selection.containsNode(line, true));
}

function neighbour(text, step) {
  const lines = [...text.querySelectorAll("li[data-at]")];
  const current = lines.indexOf(text.querySelector(".held") ?? text.querySelector(".lit"));
  return lines[current < 0 ? 0 : current + step];
}

document.querySelectorAll("nav input").forEach((box, number) => {
  box.addEventListener("change", () => { sections[number].hidden = !box.checked; });
});

// The code opens at the program's first line, past its data and the start-up code.
for (const text of document.querySelectorAll(".code .text")) {
  const first = text.querySelector("li[data-at]");
  if (first) text.scrollTop = first.offsetTop - text.clientHeight / 5;
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") hold([]);
});

for (const text of document.querySelectorAll(".text")) {
  text.addEventListener("mouseover", (event) => {
    const line = event.target.closest("li");
    if (line && !held.length) show([line]);
  });
  text.addEventListener("click", (event) => {
    const selected = selectedLines(text);
    const line = event.target.closest("li[data-at]");
    const isNew = line && !held.includes(line);
    hold(selected.length || !isNew ? selected : [line]);
  });
  text.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const line = step && neighbour(text, step);
    if (!line) return;
    event.preventDefault();
    hold([line]);
    line.scrollIntoView({ block: "nearest" });
  });
}
