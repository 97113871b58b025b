// Draws each element that carries a Plotly figure, and draws it again when a live update changes it.

const drawn = new WeakMap();

function draw() {
  for (const chart of document.querySelectorAll("[data-figure]")) {
    const { figure } = chart.dataset;
    if (drawn.get(chart) === figure) continue;
    const isNew = !drawn.has(chart);
    drawn.set(chart, figure);
    const { data, layout, dates } = JSON.parse(figure);
    const options = { displayModeBar: false, responsive: true, locale: "ours", locales: { ours: { format: dates } } };
    // On a phone, slanted names would run into each other.
    if (chart.clientWidth < 500 && layout.xaxis?.ticktext) layout.xaxis.tickangle = 90;
    window.Plotly.react(chart.firstElementChild, data, layout, options);
    // A point whose own data is an address of this site opens it.
    if (isNew) {
      chart.firstElementChild.on("plotly_click", ({ points: [{ customdata }] }) => {
        if (typeof customdata === "string" && /^\/\w/.test(customdata)) location.assign(customdata);
      });
    }
  }
}

draw();
document.addEventListener("live:updated", draw);
document.addEventListener("charts:changed", draw);
