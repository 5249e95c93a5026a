// The building in space: a parallel projection on a canvas, painted from the back to the front.

const COLOURS = {
  column: [62, 72, 84], beam: [110, 120, 132], wall: [120, 140, 165], chosen: [191, 57, 137],
  yield: [31, 111, 235], shear: [207, 34, 46], axial: [207, 34, 46],
  A: [110, 120, 132], B: [26, 127, 55], C: [217, 119, 6], D: [207, 34, 46],
};
const HOME = { turn: -0.55, tilt: 0.38, zoom: 1, panX: 0, panY: 0 };
const SWAY_SHOWN = 0.09; // the largest sway is drawn as this share of the building's size
const FADE_AT_THE_BACK = 0.72;
const PICK_WITHIN = 10; // pixels

function paint(colour, fade = 0, opacity = 1) {
  return `rgba(${colour.map((value) => Math.round(value + fade * (255 - value))).join()},${opacity})`;
}

function between(from, to, share) {
  return { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y), depth: from.depth + share * (to.depth - from.depth) };
}

function distanceToLine(point, from, to) {
  const dx = to.x - from.x, dy = to.y - from.y;
  const share = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy || 1);
  const nearest = between(from, to, Math.min(Math.max(share, 0), 1));
  return Math.hypot(point.x - nearest.x, point.y - nearest.y);
}

// A wall has four corners: its foot from left to right, then its head from right to left.
function axisOf(corners) {
  return corners.length === 2 ? corners : [between(corners[0], corners[1], 0.5), between(corners[2], corners[3], 0.5)];
}

class Scene {
  constructor(canvas, words, onPick) {
    Object.assign(this, { canvas, words, camera: { ...HOME }, drawn: [] });
    this.listen(onPick);
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  load(building) {
    const extent = (k) => building.points.reduce(([low, high], p) => [Math.min(low, p[k]), Math.max(high, p[k])], [Infinity, -Infinity]);
    const extents = [0, 1, 2].map(extent);
    this.building = building;
    this.centre = extents.map(([low, high]) => (low + high) / 2);
    this.sides = extents.map(([low, high]) => high - low);
    this.size = Math.hypot(...this.sides);
  }

  listen(onPick) {
    const canvas = this.canvas;
    let last = null, travelled = 0;
    canvas.onpointerdown = (event) => {
      [last, travelled] = [event, 0];
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!last) return;
      const dx = event.clientX - last.clientX, dy = event.clientY - last.clientY;
      [last, travelled] = [event, travelled + Math.hypot(dx, dy)];
      if (event.shiftKey) this.move({ panX: this.camera.panX + dx, panY: this.camera.panY + dy });
      else this.turn(dx / 150, dy / 150);
    };
    canvas.onpointerup = (event) => {
      if (last && travelled < 4) onPick(this.memberAt({ x: event.offsetX, y: event.offsetY }));
      last = null;
    };
    canvas.onpointercancel = () => { last = null; };
    canvas.onwheel = (event) => {
      if (document.activeElement !== canvas && !event.ctrlKey) return; // a reader scrolling past is not caught
      event.preventDefault();
      this.move({ zoom: Math.min(Math.max(this.camera.zoom * Math.exp(-event.deltaY / 600), 0.3), 20) });
    };
    canvas.onkeydown = (event) => {
      const turn = { ArrowLeft: [-0.1, 0], ArrowRight: [0.1, 0], ArrowUp: [0, -0.1], ArrowDown: [0, 0.1] }[event.key];
      if (!turn) return;
      event.preventDefault();
      this.turn(...turn);
    };
  }

  turn(round, up) {
    this.move({ turn: this.camera.turn + round, tilt: Math.min(Math.max(this.camera.tilt + up, 0), Math.PI / 2) });
  }

  move(camera) {
    Object.assign(this.camera, camera);
    this.draw();
  }

  show(state) {
    this.state = state;
    this.draw();
  }

  // From mm in the building to pixels. Depth runs from -0.5 at the front to 0.5 at the back.
  projection() {
    const { turn, tilt, zoom, panX, panY } = this.camera, { clientWidth: width, clientHeight: height } = this.canvas;
    const across = Math.hypot(this.sides[0], this.sides[1]) + 2 * SWAY_SHOWN * this.size;
    const up = this.sides[2] * Math.cos(tilt) + across * Math.sin(tilt);
    const scale = 0.94 * zoom * Math.min(width / across, height / up);
    const project = (x, y, z) => {
      [x, y, z] = [x - this.centre[0], y - this.centre[1], z - this.centre[2]];
      const right = x * Math.cos(turn) - y * Math.sin(turn), away = x * Math.sin(turn) + y * Math.cos(turn);
      return {
        x: width / 2 + panX + scale * right,
        y: height / 2 + panY - scale * (z * Math.cos(tilt) + away * Math.sin(tilt)),
        depth: away / across,
      };
    };
    return { project, scale };
  }

  // Each point moves with its floor, which is rigid in plan.
  moved([x, y, z, floor], motions, factor) {
    if (floor < 0 || !motions) return [x, y, z];
    const [U, V, twist] = motions[floor], [cx, cy] = this.building.centres[floor];
    return [x + factor * (U - twist * (y - cy)), y + factor * (V + twist * (x - cx)), z];
  }

  magnification(push) {
    const sways = (push.motions.at(-1) ?? []).map(([U, V, twist]) => Math.hypot(U, V) + Math.abs(twist) * this.size / 4);
    return Math.min(SWAY_SHOWN * this.size / Math.max(...sways, 1e-9), 1000);
  }

  draw() {
    const { canvas, state } = this;
    if (!state || !canvas.clientWidth) return;
    canvas.width = devicePixelRatio * canvas.clientWidth;
    canvas.height = devicePixelRatio * canvas.clientHeight;
    const pen = canvas.getContext("2d"), { project, scale } = this.projection();
    pen.scale(devicePixelRatio, devicePixelRatio);
    const factor = this.magnification(state.push), motions = state.push.motions[state.frame];
    const points = this.building.points.map((point) => project(...this.moved(point, motions, factor)));
    this.drawGround(pen, project);
    this.drawn = [];
    this.building.members.forEach((member, index) => {
      if (!state.shows(member, index)) return;
      const corners = member.points.map((k) => points[k]), axis = axisOf(corners);
      this.drawn.push({ member, index, corners, axis, depth: between(...axis, 0.5).depth });
    });
    this.drawn.sort((one, other) => other.depth - one.depth);
    for (const each of this.drawn) this.drawMember(pen, each, scale);
    const chosen = this.drawn.find((each) => each.index === state.chosen);
    if (chosen) this.drawMember(pen, chosen, scale, COLOURS.chosen);
    pen.fillStyle = "#57606a";
    pen.textAlign = "left";
    pen.fillText(this.words.magnified.replace("{0}", factor.toPrecision(2) * 1), 8, canvas.clientHeight - 10);
  }

  drawGround(pen, project) {
    Object.assign(pen, { font: "11px sans-serif", textAlign: "center", textBaseline: "middle", fillStyle: "#57606a", strokeStyle: "#d0d7de" });
    for (const line of this.building.grid) {
      const from = project(...line.from, 0), to = project(...line.to, 0);
      const [near, far] = from.depth < to.depth ? [from, to] : [to, from];
      const length = Math.hypot(far.x - near.x, far.y - near.y);
      if (length < 1) continue;
      const label = between(near, far, -30 / length);
      this.stroke(pen, [between(near, far, -18 / length), far]);
      pen.fillText(line.name, label.x, label.y);
    }
  }

  drawMember(pen, { member, corners, axis, depth }, scale, highlight) {
    const { push, frame, byRank } = this.state;
    const fade = highlight ? 0 : FADE_AT_THE_BACK * Math.min(Math.max(depth + 0.35, 0), 1);
    const colour = highlight ?? ((byRank && COLOURS[push.ranks[member.row]?.at(-1)]) || COLOURS[member.kind]);
    const width = Math.min(Math.max(0.4 * scale * member.width, 1), 6);
    pen.strokeStyle = paint(colour, fade);
    pen.lineWidth = member.kind === "wall" ? 1 : width + (highlight ? 2.5 : 0);
    this.stroke(pen, corners);
    if (member.kind === "wall") {
      pen.fillStyle = paint(colour, fade, member.row === null ? 0.15 : 0.45);
      pen.fill();
    }
    if (byRank) return;
    for (const [along, kind, step] of push.hinges[member.row] ?? []) {
      if (step <= push.steps[frame]) this.drawHinge(pen, between(...axis, along), kind, 1.3 + 0.85 * width, fade);
    }
  }

  drawHinge(pen, { x, y }, kind, radius, fade) {
    pen.strokeStyle = pen.fillStyle = paint(COLOURS[kind], kind === "yield" ? fade : 0);
    const reach = 1.4 * radius;
    pen.lineWidth = 2;
    if (kind === "shear") {
      this.stroke(pen, [{ x: x - reach, y: y - reach }, { x: x + reach, y: y + reach }]);
      this.stroke(pen, [{ x: x - reach, y: y + reach }, { x: x + reach, y: y - reach }]);
      return;
    }
    if (kind === "axial") {
      this.stroke(pen, [{ x: x - reach, y: y + reach }, { x: x + reach, y: y + reach }, { x, y: y - reach }]);
    } else {
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
    }
    pen.fill();
  }

  stroke(pen, points) {
    pen.beginPath();
    for (const { x, y } of points) pen.lineTo(x, y);
    if (points.length > 2) pen.closePath();
    pen.stroke();
  }

  // The nearest member within reach, and of those equally near the one in front.
  memberAt(point) {
    let best = { index: null, distance: PICK_WITHIN };
    for (const { index, axis } of this.drawn) {
      const distance = Math.max(distanceToLine(point, ...axis), 2);
      if (distance <= best.distance) best = { index, distance };
    }
    return best.index;
  }
}
