// Folding, filtering and choosing a row. The chart is complete without this, and users' text is
// only ever read and written as text.
(() => {
  "use strict";
  const MOST_ROWS_AT_FIRST = 150;
  const section = document.getElementById("timeline");
  const form = section.querySelector(".tools");
  const tools = form.elements;
  const note = section.querySelector(".chosen");
  const body = section.querySelector(".gantt tbody");
  const searchable = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const resources = [...tools.resource.options].slice(1).map((option) => option.textContent);

  const around = [];
  const rows = [...body.rows].map((element) => {
    const depth = Number(element.style.getPropertyValue("--depth"));
    const uses = element.dataset.uses.split(" ").filter(Boolean);
    const name = element.cells[0].textContent;
    const words = searchable([name, ...uses.map((number) => resources[number])].join("\n"));
    const phase = element.classList.contains("phase");
    around[depth] = { element, depth, uses, name, words, phase, parent: around[depth - 1] };
    return around[depth];
  });
  const phases = rows.filter((row) => row.phase);
  const arrows = rows.flatMap((to) =>
    [...to.element.querySelectorAll("u")].map((element) => ({ element, to, from: rows[element.dataset.from] })),
  );

  function filter() {
    const terms = searchable(tools.words.value).split(/\s+/).filter(Boolean);
    const [resource, kind] = [tools.resource.value, tools.kind.value];
    for (const row of rows) {
      // A word may be found in an activity, in its resources or in a phase around it.
      row.missing = (row.parent?.missing ?? terms).filter((term) => !row.words.includes(term));
      row.found = !row.phase && !row.missing.length && (!resource || row.uses.includes(resource))
        && (!kind || row.element.classList.contains(kind));
      for (let up = row.parent; row.found && up && !up.found; up = up.parent) up.found = true;
    }
    // What a filter finds is unfolded, and the folds come back when it is cleared.
    const active = terms.length || resource || kind;
    for (const row of phases) {
      if (active) [row.kept, row.folded] = [row.kept ?? row.folded, false];
      else [row.folded, row.kept] = [row.kept ?? row.folded, undefined];
    }
    draw();
  }

  function draw() {
    let place = 0;
    for (const row of rows) {
      row.shown = row.found && (!row.parent || (row.parent.shown && !row.parent.folded));
      row.place = row.shown ? place++ : undefined;
      row.element.toggleAttribute("hidden", !row.shown);
      row.button?.setAttribute("aria-expanded", !row.folded);
    }
    for (const { element, from, to } of arrows.filter((arrow) => arrow.to.shown)) {
      element.toggleAttribute("hidden", !from.shown);
      if (from.shown) element.style.setProperty("--rows", Math.abs(to.place - from.place));
    }
    const counts = [rows.filter((row) => row.shown && !row.phase).length, rows.length - phases.length];
    tools.shown.value = `Showing ${counts.map((n) => n.toLocaleString("en")).join(" of ")} activities`;
  }

  function foldFrom(depth) {
    for (const row of phases) row.folded = row.depth >= depth;
  }

  function choose(chosen) {
    for (const row of rows) row.element.classList.toggle("selected", row === chosen);
    for (const { element, from, to } of arrows) element.classList.toggle("selected", from === chosen || to === chosen);
    note.hidden = !chosen;
    note.textContent = chosen ? `${chosen.name}. ${chosen.element.title}.` : "";
  }

  for (const row of phases) {
    row.button = document.createElement("button");
    row.button.setAttribute("aria-label", row.name);
    row.element.cells[0].prepend(row.button);
  }
  body.addEventListener("click", (event) => {
    const row = rows[event.target.closest("tr")?.sectionRowIndex];
    if (row?.phase && event.target.closest("td") === row.element.cells[0]) {
      row.folded = !row.folded;
      draw();
    } else choose(row?.element.classList.contains("selected") ? undefined : row);
  });
  for (const name of ["words", "resource", "kind"]) tools[name].addEventListener("input", filter);
  tools.arrows.addEventListener("input", () => (section.dataset.arrows = tools.arrows.value));
  for (const [name, depth] of [["fold", 0], ["unfold", Infinity]]) {
    tools[name].hidden = !phases.length;
    tools[name].addEventListener("click", () => (foldFrom(depth), draw()));
  }
  form.addEventListener("submit", (event) => event.preventDefault());

  // A large plan opens at the deepest level of its outline that is still short.
  const tooLong = (depth) => rows.filter((row) => row.depth <= depth).length > MOST_ROWS_AT_FIRST;
  let depth = 0;
  while (phases.some((row) => row.depth === depth) && !tooLong(depth + 1)) depth++;
  foldFrom(rows.length > 2 * MOST_ROWS_AT_FIRST ? depth : Infinity);
  form.hidden = false;
  filter();
})();
