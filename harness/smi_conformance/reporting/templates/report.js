"use strict";
const byId = (id) => document.getElementById(id);
const rows = [...document.querySelectorAll("#requirements tbody tr")];
// What a reader must open to see is stored as the numbers of its lines: see folding.py.
const lines = JSON.parse(byId("lines").dataset.json);
// So many scenarios cost no time to unfold, and the browser's own search then finds their text.
const FEW = 100;

const markup = (fold) => (fold.dataset.lines.match(/\w+/g) ?? []).map((number) => lines[parseInt(number, 16)]).join("");
const foldsIn = (element) => [...element.querySelectorAll("[data-lines]")];

function unfold(element) {
  for (const fold of foldsIn(element)) fold.outerHTML = markup(fold);
}

function disclose(details) {
  unfold(details);
  details.open = true;
}

const rowTexts = new Map();
function textOf(row) {
  if (!rowTexts.has(row)) {
    const folded = foldsIn(row).map(markup).join("").replace(/<[^>]*>/g, "");
    rowTexts.set(row, (row.textContent + folded).toLowerCase());
  }
  return rowTexts.get(row);
}

function filter() {
  const words = byId("find").value.toLowerCase().match(/\S+/g) ?? [];
  const verdict = byId("only").value;
  for (const row of rows) {
    row.hidden = (verdict && row.dataset.verdict !== verdict) || !words.every((word) => textOf(row).includes(word));
  }
  // Printed too, so that a filtered matrix cannot pass for a whole one.
  const count = rows.filter((row) => !row.hidden).length;
  byId("shown").textContent = count < rows.length ? `Filtered: ${count} of ${rows.length} requirements.` : "";
}

const scenariosWith = (badge) => [...document.querySelectorAll(`.scenario:has(> summary > ${badge})`)];

function showAnnex() {
  const annex = byId("annex");
  annex.replaceChildren();
  if (!byId("with-annex").checked) return;
  const passes = scenariosWith(".pass").map((scenario) => {
    const [summary, ...rest] = scenario.children;
    return `<h3>${summary.innerHTML}</h3>${rest.map((part) => part.outerHTML).join("")}`;
  });
  annex.innerHTML = `<h2>Annex: steps and observations of the passes</h2>
    <p>Each step is followed by what was done to the device, and by the events that a verdict cites.</p>${passes.join("")}`;
  unfold(annex);
}

function reveal(hash) {
  if (hash === "#annex") {
    byId("with-annex").checked = true;
    showAnnex();
  }
  const scenario = byId(hash.slice(1).replace(/-why$/, ""));
  if (scenario?.matches(".scenario")) unfold(scenario);
  const target = byId(hash.slice(1));
  if (!target) return;
  if (target.hidden) {
    byId("find").value = byId("only").value = "";
    filter();
  }
  for (let node = target; node; node = node.parentElement) {
    if (node.tagName === "DETAILS") disclose(node);
  }
  target.scrollIntoView();
}

byId("find").addEventListener("input", filter);
byId("only").addEventListener("change", filter);
byId("expand").addEventListener("click", ({ target }) => {
  const opening = target.textContent === "Open all";
  if (opening) unfold(document);
  for (const details of document.querySelectorAll("details:not(.binding)")) details.open = opening;
  target.textContent = opening ? "Close all" : "Open all";
});
byId("with-annex").addEventListener("change", showAnnex);
document.addEventListener("toggle", ({ target }) => target.open && unfold(target), true);
// Only the first failures start open, but a printed report has them all.
addEventListener("beforeprint", () => {
  for (const scenario of scenariosWith(":is(.fail, .inconclusive)")) if (foldsIn(scenario).length) disclose(scenario);
});
document.addEventListener("click", ({ target }) => {
  const link = target.closest('a[href^="#"]');
  if (link) reveal(link.getAttribute("href"));
});
addEventListener("hashchange", () => reveal(location.hash));
if (document.querySelectorAll(".scenario").length <= FEW) {
  unfold(document);
  scenariosWith(":is(.fail, .inconclusive)").forEach(disclose);
}
filter();
reveal(location.hash);
