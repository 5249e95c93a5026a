// The small charts beside the 3D view, as SVG. Every word goes in as text, never as markup.

const MARGIN = { left: 58, right: 12, top: 20, bottom: 34 };

function formatted(value, decimals = 0) {
  return (Number(value.toFixed(decimals)) + 0).toLocaleString("en", { minimumFractionDigits: decimals }).replace("-", "−");
}

function paddedRange(values) {
  const low = Math.min(0, ...values), high = Math.max(0, ...values), margin = 0.05 * (high - low) || 1;
  return [low < 0 ? low - margin : 0, high + margin];
}

function ticksIn([low, high], count) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor >= 0.9 * rough);
  const ticks = [];
  for (let k = Math.ceil(low / step); k * step <= high; k++) ticks.push(k * step);
  return { ticks, decimals: Math.max(0, -Math.floor(Math.log10(step))) };
}

class Plot {
  // `points` are those that the axes must hold, each as [x, y].
  constructor(svg, { title, xLabel, yLabel, points }) {
    const { width, height } = svg.viewBox.baseVal;
    Object.assign(this, { svg, right: width - MARGIN.right, bottom: height - MARGIN.bottom });
    this.xRange = paddedRange(points.map(([x]) => x));
    this.yRange = paddedRange(points.map(([, y]) => y));
    svg.replaceChildren();
    this.drawScales(width, height);
    this.text(title, { x: MARGIN.left, y: 12, "text-anchor": "start", "font-weight": 700 });
    this.text(xLabel, { x: (MARGIN.left + this.right) / 2, y: height - 4 });
    this.text(yLabel, { transform: `translate(10 ${(MARGIN.top + this.bottom) / 2}) rotate(-90)` });
  }

  drawScales(width, height) {
    const across = ticksIn(this.xRange, Math.max(width / 90, 5)), up = ticksIn(this.yRange, height / 50);
    for (const x of across.ticks) {
      this.line(this.yRange.map((y) => [x, y]), { stroke: x ? "#e1e4e8" : "#8b949e", "stroke-width": 0.7 });
      this.text(formatted(x, across.decimals), { x: this.place([x, 0]).x, y: this.bottom + 13 });
    }
    for (const y of up.ticks) {
      this.line(this.xRange.map((x) => [x, y]), { stroke: y ? "#e1e4e8" : "#8b949e", "stroke-width": 0.7 });
      this.text(formatted(y, up.decimals), { x: MARGIN.left - 4, y: this.place([0, y]).y + 3, "text-anchor": "end" });
    }
  }

  place([x, y]) {
    const share = (value, [low, high]) => (value - low) / (high - low);
    return {
      x: MARGIN.left + share(x, this.xRange) * (this.right - MARGIN.left),
      y: this.bottom - share(y, this.yRange) * (this.bottom - MARGIN.top),
    };
  }

  add(name, attributes) {
    const element = this.svg.appendChild(document.createElementNS(this.svg.namespaceURI, name));
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    return element;
  }

  text(words, attributes) {
    this.add("text", { "font-size": 10, "text-anchor": "middle", ...attributes }).textContent = words;
  }

  line(points, attributes) {
    const places = points.map((point) => this.place(point)).map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`);
    this.add("polyline", { points: places.join(" "), fill: "none", "stroke-width": 1.3, ...attributes });
  }

  bar(point, colour) {
    const { x, y } = this.place(point);
    this.add("path", { d: `M${x - 5} ${y}h10`, stroke: colour, "stroke-width": 2 });
  }

  // A path in full but faint, strong up to the frame, and a dot where it now stands.
  trail(points, frame, colour) {
    if (!points.length) return;
    const { x, y } = this.place(points[frame]);
    this.line(points, { stroke: colour, opacity: 0.25 });
    this.line(points.slice(0, frame + 1), { stroke: colour, class: "trail" });
    this.add("circle", { cx: x.toFixed(1), cy: y.toFixed(1), r: 2.8, fill: colour, class: "now" });
  }
}
