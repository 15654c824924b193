// What is wrong with the book's page that is open. test_book_site.py runs this in Chromium.
async () => {
  await window.MathJax?.startup?.promise;
  const article = document.querySelector("article"), faults = [];
  const all = (selector) => [...article.querySelectorAll(selector)];
  const note = (what, nodes) => faults.push(...nodes.map((n) => `${what}: ${n.textContent.slice(0, 80)}`));
  const folds = all("details");
  note("starts unfolded", folds.filter((fold) => fold.open));
  for (const fold of folds) fold.open = true;

  note("not typeset", all(".math").filter((formula) => !formula.querySelector("mjx-math")));
  note("bad TeX", all("mjx-merror, mtext[mathcolor=red]"));
  const walker = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  for (let text; (text = walker.nextNode()); ) {
    const isProse = !text.parentElement.closest("pre, code, mjx-container, script, style, .sig, .field-list strong, summary");
    if (isProse && /\$|\\[a-zA-Z]{2}|\*\*|\]\(/.test(text.data)) note("raw markup", [text]);
  }
  faults.push(...all("img").filter((image) => !image.alt).map((image) => `no alt text: ${image.src}`));
  note("no label", all("input").filter((input) => !input.labels.length).map((i) => i.parentElement));
  if (document.documentElement.scrollWidth > screen.width) faults.push("wider than the screen");
  await document.fonts.ready;
  return { faults, formulas: all("mjx-container").length };
}
