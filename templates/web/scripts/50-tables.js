// Sorting and filtering, and keyboard access to a table that is wider than the screen.

const ABSENT = "–";
const FILTER_FROM = 6; // rows
const SHORT_ENTRY = 16; // characters

const holdsNumber = (cell) => !cell.style.textAlign; // see filters/web.lua

// The first number of a cell, as the atlas's language writes it.
function cellNumber(text) {
  const bare = text.replaceAll(atlas.group, "").replaceAll(atlas.decimal, ".").replace("−", "-");
  const found = bare.match(/-?\d+(\.\d+)?/);
  return found ? Number(found[0]) : null;
}

function sortRows(body, column, numeric, direction) {
  const collator = new Intl.Collator(atlas.locale, { numeric: true, sensitivity: "base" });
  const keyed = [...body.rows].map((row) => {
    const text = row.cells[column].textContent.trim();
    return { row, key: numeric ? cellNumber(text) : text === "" || text === ABSENT ? null : text };
  });
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === null || b === null) return (a === null) - (b === null); // absent values stay last
    return direction * (numeric ? a - b : collator.compare(a, b));
  });
  body.append(...keyed.map(({ row }) => row));
}

function makeSortable(table) {
  const headers = all("thead th", table);
  headers.forEach((header, column) => {
    if (!header.textContent.trim()) return;
    const button = make("button", { type: "button" }, ...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      const rising = header.getAttribute("aria-sort") !== "ascending";
      for (const other of headers) other.removeAttribute("aria-sort");
      header.setAttribute("aria-sort", rising ? "ascending" : "descending");
      sortRows(table.tBodies[0], column, holdsNumber(header), rising ? 1 : -1);
    });
  });
}

function makeFilter(table) {
  const rows = [...table.tBodies[0].rows].map((row) => {
    return [row, fold([...row.cells].map((cell) => cell.textContent).join(" "))];
  });
  if (rows.length < FILTER_FROM) return;
  const label = say("filter");
  const input = make("input", { type: "search", "aria-label": label, placeholder: label });
  const status = make("span", { role: "status" });
  input.addEventListener("input", () => {
    const matches = matcher(input.value);
    for (const [row, text] of rows) row.hidden = !matches(text);
    const shown = rows.filter(([row]) => !row.hidden).length;
    status.textContent = input.value ? say("rows", { shown, count: rows.length }) : "";
  });
  table.parentElement.before(make("div", { class: "table-filter" }, input, status));
}

// A short entry stays on one line, and the mark after a number hangs clear of its column's digits.
function tidy(cell) {
  const text = cell.firstChild;
  if (!holdsNumber(cell)) {
    if (cell.textContent.length <= SHORT_ENTRY) cell.classList.add("unbroken");
  } else if (text instanceof Text && /\d[*†]\s*$/.test(text.data)) {
    const mark = text.splitText(text.data.trimEnd().length - 1);
    mark.replaceWith(make("span", { class: "hanging" }, mark.data));
  }
}

// Blocks set side by side are ruled apart or, where they lack room, set one under the other.
function arrangeBlocks(table) {
  const count = Number(table.closest(".table-block").className.match(/abreast-(\d+)/)[1]);
  const [head, ...rows] = table.rows;
  const width = head.cells.length / count;
  const blockOf = (row, block) => [...row.cells].slice(block * width, (block + 1) * width);
  const cramped = table.offsetWidth > table.parentElement.clientWidth;
  for (let block = 1; block < count; block++) {
    for (const row of [head, ...rows]) {
      const cells = blockOf(row, cramped ? 1 : block);
      if (!cramped) cells[0].classList.add("block-start");
      else if (row !== head && cells.some((cell) => cell.textContent.trim())) {
        table.tBodies[0].append(make("tr", {}, ...cells));
      } else cells.forEach((cell) => cell.remove());
    }
  }
}

onReady(() => {
  document.fonts.ready.then(() => all("[class*=abreast-] table").forEach(arrangeBlocks));
  all(".flush-right td").forEach(tidy);
  for (const table of all(".sortable table")) {
    if (!table.tBodies.length) continue;
    makeSortable(table);
    makeFilter(table);
  }
  const watcher = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      const tall = target.scrollHeight > target.clientHeight + 1;
      if (tall || target.scrollWidth > target.clientWidth) target.tabIndex = 0;
      else target.removeAttribute("tabindex");
    }
  });
  for (const table of all("main table")) watcher.observe(table.parentElement);
  for (const formula of all("math[display=block]")) watcher.observe(formula);
});
