"use strict";

// Search quotes a page by fetching it, which a browser forbids on disk.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;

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
