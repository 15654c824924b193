"use strict";

// From disk, a browser ignores a link's `download`, but it will load a script.
const offer = document.querySelector(".notebook-offer a[download]");

function saveNotebook(text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  Object.assign(document.createElement("a"), { href, download: offer.getAttribute("href") }).click();
}

offer?.addEventListener("click", (event) => {
  if (location.protocol !== "file:") return;
  event.preventDefault();
  document.head.append(Object.assign(document.createElement("script"), { src: `${offer.href}.js` }));
});

// On a phone the menus are drawers. One opens at the current page, and closes once a link is chosen.
for (const drawer of document.querySelectorAll("dialog[id$='sidebar-modal']")) {
  drawer.addEventListener("click", (event) => event.target.closest("a") && drawer.close());
  new MutationObserver(() => drawer.querySelector("a.current")?.scrollIntoView({ block: "center" }))
    .observe(drawer, { attributeFilter: ["open"] });
}

// On a narrow screen, a tap shows a picture at full size, to be scrolled sideways.
for (const picture of document.querySelectorAll(".picture")) {
  picture.addEventListener("click", (event) => {
    const across = (event.clientX - picture.getBoundingClientRect().left) / picture.clientWidth;
    picture.classList.toggle("enlarged");
    picture.scrollLeft = across * picture.scrollWidth - picture.clientWidth / 2;
  });
}

// A screen reader should hear a folded cell's own line, and not "Toggle hidden content".
for (const summary of document.querySelectorAll("details.hide > summary")) {
  summary.removeAttribute("aria-label");
}

// Search puts first the pages whose titles hold the words as they were typed.
if (window.Scorer) {
  Scorer.score = ([, title, , , score]) => {
    const words = new URLSearchParams(location.search).get("q")?.trim().toLowerCase();
    return words && title.toLowerCase().includes(words) ? score + 5 : score;
  };
}
