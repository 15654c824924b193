// MathJax 3 breaks no lines. So a formula that is too wide is given places to break. If that is not
// enough it shrinks, and what still sticks out can be scrolled to.
"use strict";

const SMALLEST = 0.75;
const glyph = (atom) => parseInt(atom.querySelector("mjx-c")?.className.match(/mjx-c([0-9A-F]+)/)?.[1], 16);
const startsWith = (atom, signs) => glyph(atom) && signs.includes(String.fromCodePoint(glyph(atom)));
const isSign = (atom, signs) => atom.matches("mjx-mo") && startsWith(atom, signs);

// Whether a line may break before an atom, from the best place to the worst: after a \quad, before a
// relation, before a plus or minus.
const BREAKS = [
  (atom, before) => before.matches("mjx-mstyle") && parseFloat(before.firstChild?.style?.width) >= 1,
  (atom) => isSign(atom, "=≤≥<>≈⟹⟺"),
  (atom) => isSign(atom, "+−") && atom.hasAttribute("space"),
];

// Each piece is a block that moves to the next line whole, and breaks inside only if it must.
function pieces(atoms, [mayBreak, ...worse]) {
  if (!mayBreak) return [Object.assign(wrapped(atoms), { className: "formula-piece unbroken" })];
  const groups = [];
  let depth = 0;
  atoms.forEach((atom, i) => {
    if (i === 0 || (depth === 0 && mayBreak(atom, atoms[i - 1]))) groups.push([]);
    groups.at(-1).push(atom);
    const glyphs = atom.querySelectorAll("mjx-c").length;
    if (glyphs === 1 && startsWith(atom, "([{⟨")) depth++;
    if (startsWith(atom, ")]}⟩")) depth = Math.max(depth - 1, 0);
  });
  return groups.map((group) => wrapped(pieces(group, worse)));
}

function wrapped(nodes) {
  const piece = Object.assign(document.createElement("span"), { className: "formula-piece" });
  piece.append(...nodes);
  return piece;
}

// How much of a formula there is room for. One that is folded away has no width, and gives NaN.
function share(box) {
  const room = box.closest("div, p, li, td, th").clientWidth;
  return room / box.querySelector("mjx-math").offsetWidth;
}

const isTooWide = (box) => share(box) < 1;
const hasMore = (box) => box.scrollWidth - box.clientWidth - box.scrollLeft > 2;

// Each pass covers all the formulas, so that the page is laid out a few times and not hundreds.
function fit(boxes) {
  for (const box of boxes) {
    box.style.fontSize = "";
    box.classList.remove("has-more");
  }
  for (const box of boxes.filter(isTooWide)) {
    const row = box.querySelector("mjx-math:not(.breakable)");
    row?.classList.add("breakable");
    row?.append(...pieces([...row.children], BREAKS));
  }
  for (const [box, size] of boxes.filter(isTooWide).map((box) => [box, share(box)])) {
    box.style.fontSize = `${Math.max(0.98 * size, SMALLEST)}em`;
  }
  for (const box of boxes.filter(isTooWide)) box.classList.add("has-more");
}

// A comma or an 's stays on the line of the formula that it follows.
for (const formula of document.querySelectorAll("span.math")) {
  const text = formula.nextSibling;
  const ending = text?.nodeType === Node.TEXT_NODE && text.data.match(/^[,.;:?)’]+s?/)?.[0];
  if (!ending) continue;
  const together = Object.assign(document.createElement("span"), { className: "text-nowrap" });
  formula.replaceWith(together);
  together.append(formula, ending);
  text.data = text.data.slice(ending.length);
}

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const boxes = [...document.querySelectorAll(".math:has(mjx-math)")];
  for (const box of boxes) {
    box.addEventListener("scroll", () => box.classList.toggle("has-more", hasMore(box)));
  }
  for (const fold of document.querySelectorAll("details")) {
    fold.addEventListener("toggle", () => fit(boxes.filter((box) => fold.contains(box))));
  }
  let width;
  new ResizeObserver(([{ contentRect }]) => {
    if (width !== contentRect.width) requestAnimationFrame(() => fit(boxes));
    width = contentRect.width;
  }).observe(document.querySelector("main"));
});
