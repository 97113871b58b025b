// Draws each element that carries a Plotly figure, and draws it again when a live update changes it.

const PHONE_WIDTH = 500;

/** A chart → the figure that it shows, as JSON. */
const drawnFigures = new WeakMap();

/** A point whose own data is an address of this site opens it. */
function openPoint({ points }) {
  const address = points[0].customdata;
  if (typeof address === "string" && /^\/\w/.test(address)) {
    location.assign(address);
  }
}

function draw(chart) {
  const { figure } = chart.dataset;
  if (drawnFigures.get(chart) === figure) return;
  const isNew = !drawnFigures.has(chart);
  drawnFigures.set(chart, figure);

  const { data, layout, dates } = JSON.parse(figure);
  // On a phone, slanted names would run into each other.
  if (chart.clientWidth < PHONE_WIDTH && layout.xaxis?.ticktext) {
    layout.xaxis.tickangle = 90;
  }
  const plot = chart.firstElementChild;
  window.Plotly.react(plot, data, layout, {
    displayModeBar: false,
    responsive: true,
    locale: "ours",
    locales: { ours: { format: dates } },
  });
  if (isNew) plot.on("plotly_click", openPoint);
}

function drawAll() {
  for (const chart of document.querySelectorAll("[data-figure]")) {
    draw(chart);
  }
}

drawAll();
document.addEventListener("live:updated", drawAll);
document.addEventListener("charts:changed", drawAll);
