// Draws each element that carries a Plotly figure, and draws it again when a live update changes it.

const drawn = new WeakMap();

function draw() {
  for (const chart of document.querySelectorAll("[data-figure]")) {
    const { figure } = chart.dataset;
    if (drawn.get(chart) === figure) continue;
    drawn.set(chart, figure);
    const { data, layout } = JSON.parse(figure);
    window.Plotly.react(chart.firstElementChild, data, layout, { displayModeBar: false, responsive: true });
  }
}

draw();
document.addEventListener("live:updated", draw);
document.addEventListener("charts:changed", draw);
