"use strict";

const byId = (id) => document.getElementById(id);
const plainNumber = new Intl.NumberFormat("en", { maximumSignificantDigits: 7 });

function cellText(cell) {
  return typeof cell === "number" ? plainNumber.format(cell) : (cell ?? "");
}

/** A table that sorts and filters. Only its first rows are in the page, so a city stays quick. */
class SortedTable {
  static PAGE = 100;

  constructor(columns, onPick) {
    this.columns = columns;
    this.onPick = onPick;
    this.order = columns[0].cells.map((_, row) => row);
    this.shown = SortedTable.PAGE;
    this.picked = -1;
    this.body = byId("table").tBodies[0];
    this.headers = [...byId("table").tHead.rows[0].cells];
    this.headers.forEach((header, place) => {
      const button = document.createElement("button");
      button.textContent = columns[place].title;
      button.onclick = () => this.sort(place, this.sortedBy === place ? -this.sign : 1);
      header.replaceChildren(button);
      header.style.textAlign = columns[place].numeric ? "right" : "left";
    });
    byId("filter").oninput = () => this.filter();
    byId("more").onclick = () => this.show(this.shown + 5 * SortedTable.PAGE);
    byId("table-controls").hidden = false;
    this.filter();
  }

  /** The sort is stable, so an earlier order breaks ties. Empty cells go last. */
  sort(place, sign) {
    const { cells, numeric } = this.columns[place];
    const size = (row) => (cells[row] === "unlimited" ? Infinity : cells[row]);
    const collator = new Intl.Collator("en", { numeric: true });
    const compare = numeric
      ? (a, b) => (size(a) > size(b)) - (size(a) < size(b))
      : (a, b) => collator.compare(cells[a], cells[b]);
    this.order.sort((a, b) => (cells[a] === null) - (cells[b] === null) || sign * compare(a, b));
    [this.sortedBy, this.sign] = [place, sign];
    this.headers.forEach((header) => header.removeAttribute("aria-sort"));
    this.headers[place].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.filter();
  }

  filter() {
    this.kept = this.order.filter(this.test(byId("filter").value.trim().toLowerCase()));
    this.show(SortedTable.PAGE);
  }

  /** Either a comparison such as "loss > 5", or text that a name must hold. */
  test(query) {
    const [, title, sign, number] = query.match(/^(.+?)\s*(<=|>=|<|>|=)\s*(-?[\d.]+)$/) ?? [];
    const column = this.columns.find((each) => [each.title.toLowerCase(), each.key].includes(title));
    if (column) {
      const signs = { "<": [-1], "<=": [-1, 0], "=": [0], ">=": [0, 1], ">": [1] }[sign];
      const size = (cell) => (cell === "unlimited" ? Infinity : (cell ?? NaN));
      return (row) => signs.includes(Math.sign(size(column.cells[row]) - number));
    }
    const names = this.columns.filter((each) => !each.numeric);
    const searched = names.length ? names : this.columns;
    const holds = (cell) => String(cell ?? "").toLowerCase().includes(query);
    return (row) => !query || searched.some((each) => holds(each.cells[row]));
  }

  show(count) {
    this.shown = count;
    const rows = this.kept.slice(0, count);
    if (this.picked >= 0 && !rows.includes(this.picked)) rows.unshift(this.picked);
    this.body.replaceChildren(...rows.map((row) => this.line(row)));
    const [kept, all] = [this.kept.length, this.order.length];
    const part = count < kept ? `The first ${cellText(count)} of ` : "";
    byId("count").textContent = `${part}${cellText(kept)}${kept < all ? " matching" : ""} rows`;
    byId("more").hidden = count >= kept;
  }

  line(row) {
    const line = document.createElement("tr");
    for (const column of this.columns) {
      const cell = line.insertCell();
      cell.textContent = column.texts?.[row] ?? cellText(column.cells[row]);
      cell.style.textAlign = column.numeric ? "right" : "left";
    }
    line.classList.toggle("picked", row === this.picked);
    if (this.onPick) {
      line.tabIndex = 0;
      line.onclick = () => this.onPick(row);
      line.onkeydown = (event) => event.key === "Enter" && this.onPick(row);
    }
    return line;
  }

  pick(row) {
    const focused = this.body.contains(document.activeElement);
    this.picked = row;
    this.show(this.shown);
    const [line, frame] = [this.body.querySelector(".picked"), byId("rows")];
    if (line && focused) line.focus({ preventScroll: true });
    else if (line) frame.scrollTop = line.offsetTop - frame.clientHeight / 2;
  }
}
