"use strict";
const byId = (id) => document.getElementById(id);
const rows = [...document.querySelectorAll("#requirements tbody tr")];

function filter() {
  const words = byId("find").value.toLowerCase().split(/\s+/);
  const verdict = byId("only").value;
  for (const row of rows) {
    const text = row.textContent.toLowerCase();
    row.hidden = (verdict && row.dataset.verdict !== verdict) || !words.every((word) => text.includes(word));
  }
  // Printed too, so that a filtered matrix cannot pass for a whole one.
  const count = rows.filter((row) => !row.hidden).length;
  byId("shown").textContent = count < rows.length ? `Filtered: ${count} of ${rows.length} requirements.` : "";
}

function reveal(hash) {
  const target = byId(hash.slice(1));
  if (!target) return;
  if (target.hidden) {
    byId("find").value = byId("only").value = "";
    filter();
  }
  for (let node = target; node; node = node.parentElement) {
    if (node.tagName === "DETAILS") node.open = true;
  }
  target.scrollIntoView();
}

byId("find").addEventListener("input", filter);
byId("only").addEventListener("change", filter);
byId("expand").addEventListener("click", ({ target }) => {
  const open = target.textContent === "Open all";
  for (const details of document.querySelectorAll("details")) details.open = open;
  target.textContent = open ? "Close all" : "Open all";
});
document.addEventListener("click", ({ target }) => {
  const link = target.closest('a[href^="#"]');
  if (link) reveal(link.getAttribute("href"));
});
addEventListener("hashchange", () => reveal(location.hash));
filter();
reveal(location.hash);
