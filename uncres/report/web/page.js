
/** Ties the slider, the map and the table of an evaluation together. */
function explore(columns, data) {
  const place = (key) => columns.findIndex((each) => each.key === key);
  const cells = (key) => columns[place(key)].cells;
  byId("explorer").hidden = false;
  // Where all links have resilience 1, that picture shows what the map cannot.
  byId("picture-network").hidden = data.resilience[data.chosen].some((value) => value < 1);
  byId("ramp").style.background = `linear-gradient(to left, ${data.colours})`;
  const map = new NetworkMap(data, cells("directed"), pick);
  const table = new SortedTable(columns, (link) => {
    map.reveal(link);
    pick(link);
  });

  function pick(link) {
    map.picked = link;
    map.redraw();
    table.pick(link);
    const figure = (key) => cellText(cells(key)[link]);
    byId("picked").classList.toggle("chosen", link >= 0);
    byId("picked").textContent =
      link < 0
        ? "Pick a link here or in the table."
        : `Link ${figure("id")}, from ${figure("from")} to ${figure("to")}: resilience ` +
          `${figure("resilience")}, capacity ${figure("capacity")}, loss ${figure("loss")}.`;
  }

  function setThreshold() {
    const step = Number(byId("threshold").value);
    const values = data.caseOf.map((each) => data.resilience[step][each]);
    const counted = values.map((value, link) => (data.ranked[link] ? value : 1));
    const least = counted.reduce((a, b) => Math.min(a, b));
    const level = (value) => Math.round(((1 - value) / (1 - least)) * (data.colours.length - 1));
    columns[place("resilience")].cells = values;
    map.colour(counted.map((value) => (value < 1 ? level(value) : -1)));
    table.sort(table.sortedBy, table.sign);
    if (map.picked >= 0) pick(map.picked);
    byId("threshold-value").textContent = data.thresholds[step];
    byId("threshold").setAttribute("aria-valuetext", data.thresholds[step]);
    byId("key-low").textContent = least < 1 ? cellText(Number(least.toPrecision(3))) : "below 1";
    byId("verdict").textContent =
      `At threshold ${data.thresholds[step]} the network's resilience is ${cellText(least)}, and ` +
      `${cellText(counted.filter((value) => value < 1).length)} of its links are below 1.` +
      (step === data.chosen ? "" : ` The table follows; the rest is for ${data.thresholds[data.chosen]}.`);
  }

  table.sort(place("expected_response"), 1);
  table.sort(place("resilience"), 1);
  byId("threshold").oninput = setThreshold;
  setThreshold();
  return map;
}

const page = JSON.parse(byId("data").textContent);
const networkMap = page.map && explore(page.table, page.map);
if (!page.map && byId("table")) new SortedTable(page.table);
