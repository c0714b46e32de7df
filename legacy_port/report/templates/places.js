// Sorting and finding counties, and the pyramids of the one that is chosen.
"use strict";

// Laying out thousands of rows takes seconds, so they are shown this many at a time. places.css knows the number too.
const BATCH = 300;
const collator = new Intl.Collator("en", { numeric: true });
const nameOf = (row) => row.cells[0].firstChild.textContent;

function sortBy(table, heading) {
  const column = heading.cellIndex;
  const was = heading.getAttribute("aria-sort");
  // Names begin with A, and figures with the largest.
  const ascending = was ? was === "descending" : column < 2;
  const keyed = [...table.tBodies[0].rows].map((row) => {
    const figure = row.cells[column].dataset.v;
    return { row, name: nameOf(row), figure: figure === undefined ? null : Number(figure) };
  });
  const sign = ascending ? 1 : -1;
  keyed.sort((one, other) => {
    if (column === 0) return sign * collator.compare(one.name, other.name);
    if (one.figure === null || other.figure === null) return (one.figure === null) - (other.figure === null);
    return sign * (one.figure - other.figure);
  });
  for (const each of heading.parentElement.cells) each.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");

  // Thousands of rows move much faster while they are out of the page.
  const body = table.tBodies[0];
  body.remove();
  body.replaceChildren();
  for (const { row } of keyed) body.append(row);
  table.append(body);
}

// Shows the first rows whose name or number has the text in it.
function show(table, text, most, status) {
  const plain = (words) => words.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = plain(text.trim());
  const rows = [...table.tBodies[0].rows];
  let found = 0;
  for (const row of rows) {
    const matches = plain(`${nameOf(row)} ${row.dataset.county}`).includes(wanted);
    if (matches) found += 1;
    row.hidden = !matches || found > most;
  }
  const words = [];
  if (wanted) words.push(`${found.toLocaleString("en")} of ${rows.length.toLocaleString("en")}`);
  if (found > most) words.push(`${(found - most).toLocaleString("en")} more appear as you scroll`);
  status.textContent = words.join("; ");
  table.classList.add("ready");
}

const shownRows = (table) => [...table.tBodies[0].rows].filter((row) => !row.hidden);

// Tab stops at one county only, so that it need not pass through thousands.
function stopAt(table, row) {
  table.querySelector('tbody [tabindex="0"]')?.setAttribute("tabindex", "-1");
  row?.querySelector("button")?.setAttribute("tabindex", "0");
}

function drawPyramids(people) {
  const most = Math.max(1, ...people.flat(2));
  document.querySelector("#chosen .pyramids").style.setProperty("--digits", most.toLocaleString("en").length);
  document.querySelectorAll("#chosen .pyramid").forEach((pyramid, year) => {
    pyramid.hidden = year >= people.length;
    if (pyramid.hidden) return;
    for (const cell of pyramid.querySelectorAll("td")) {
      const { sex, age } = cell.dataset;
      cell.style.setProperty("--now", people[year][sex][age] / most);
      cell.style.setProperty("--then", people[0][sex][age] / most);
      cell.firstChild.textContent = people[year][sex][age].toLocaleString("en");
    }
  });
}

function letChoose(table, ages) {
  const panel = document.getElementById("chosen");
  function choose(row) {
    table.querySelector(".chosen")?.classList.remove("chosen");
    row.classList.add("chosen");
    stopAt(table, row);
    panel.querySelector("h3").textContent = `${nameOf(row)} (${row.dataset.county})`;
    drawPyramids(ages[row.dataset.county]);
    panel.hidden = false;
  }
  table.tBodies[0].addEventListener("click", (event) => {
    const row = event.target.closest("tr");
    if (row) choose(row);
  });
  table.tBodies[0].addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }[event.key];
    if (!step) return;
    event.preventDefault();
    const rows = shownRows(table);
    const place = rows.indexOf(event.target.closest("tr")) + step;
    const row = rows[Math.max(0, Math.min(rows.length - 1, place))];
    choose(row);
    row.querySelector("button").focus();
  });
  choose(table.tBodies[0].rows[0]);
}

for (const box of document.querySelectorAll(".counties")) {
  const table = box.querySelector("table");
  const search = box.querySelector("input");
  const frame = table.parentElement;
  let most = BATCH;
  function showFirst(count) {
    most = count;
    show(table, search.value, most, box.querySelector("[role=status]"));
  }
  function startAgain() {
    showFirst(BATCH);
    frame.scrollTop = 0;
    stopAt(table, shownRows(table)[0]);
  }
  startAgain();
  for (const heading of table.tHead.rows[0].cells) {
    heading.addEventListener("click", () => {
      sortBy(table, heading);
      startAgain();
    });
  }
  search.addEventListener("input", startAgain);
  frame.addEventListener("scroll", () => {
    const nearTheEnd = frame.scrollTop + 2 * frame.clientHeight > frame.scrollHeight;
    if (nearTheEnd && most < table.tBodies[0].rows.length) showFirst(most + BATCH);
  });
  window.addEventListener("beforeprint", () => showFirst(Infinity));
  const ages = document.getElementById("ages");
  if (ages) letChoose(table, JSON.parse(ages.textContent));
}
