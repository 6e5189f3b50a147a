// The page is whole without this script, which only narrows the side-by-side tables.
const form = document.getElementById("filter");
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function applyFilter() {
  const chosen = new FormData(form);
  const verdicts = chosen.getAll("verdict");
  for (const sheet of all(".sheet")) {
    const isChosen = ["", sheet.id, sheet.dataset.document].includes(chosen.get("sheet"));
    for (const cell of all(".cell", sheet)) {
      const { verdict, finding } = cell.dataset;
      const passes = verdicts.includes(verdict) && ["", finding].includes(chosen.get("finding"));
      cell.classList.toggle("out", !(isChosen && passes));
    }
  }
  for (const part of all(".document, .sheet, .sheet tbody, .row")) {
    part.hidden = !part.querySelector(".cell:not(.out)");
  }
  const shown = all(".cell:not(.out)").length;
  const [some, total] = [shown, all(".cell").length].map((n) => n.toLocaleString("en"));
  form.elements.shown.textContent = `${some} of ${total} numbers`;
  document.getElementById("nothing").hidden = shown > 0;
}

form.addEventListener("input", () => {
  // The tables change height, so a reader who was deep in them would land in another section.
  const section = document.getElementById("tables");
  const wasInside = section.getBoundingClientRect().top < 0;
  applyFilter();
  if (wasInside) section.scrollIntoView();
});
form.addEventListener("reset", () => setTimeout(applyFilter)); // The fields change after the event.
for (const link of all("[data-show]")) {
  link.addEventListener("click", () => {
    form.reset();
    form.elements.finding.value = link.dataset.show;
    applyFilter();
  });
}
addEventListener("pageshow", applyFilter); // A browser may restore the fields of an earlier visit.
addEventListener("beforeprint", () => all("details").forEach((part) => (part.open = true)));
form.hidden = false;
applyFilter();
