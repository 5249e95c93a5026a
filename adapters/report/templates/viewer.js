// Ties the controls to the 3D view and its charts. viewer_data.py writes the data and names its fields.

const END_COLOURS = ["#1f6feb", "#d97706"];
const SERIES = 3; // of each member end: N, and then the moment in each plane
const FRAME_TIME = 120; // ms

const element = (name) => document.getElementById(`viewer-${name}`);
const data = JSON.parse(element("data").textContent);
const words = data.words;
const scene = new Scene(element("scene"), words, (index) => choose(index));
let building = null, player = null;

// The forces are whole numbers of `quantum`, stored as the change from frame to frame, deflated, in base 64.
async function unpack(push) {
  const text = atob(push.packed), bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  push.changes = new Int32Array(await new Response(stream).arrayBuffer());
}

function endForces(push, member, end) {
  const frames = push.steps.length;
  const [N, ...M] = Array.from({ length: SERIES }, (_, series) => {
    const start = ((2 * member.row + end) * SERIES + series) * frames;
    let total = 0;
    return Array.from(push.changes.subarray(start, start + frames), (change) => (total += change) * push.quantum);
  });
  return { N, M };
}

function currentState() {
  const [part, which] = element("part").value.split(":");
  const onLine = part === "line" && new Set(building.lines[which].members);
  return {
    push: data.pushes[element("direction").value],
    frame: Number(element("step").value),
    chosen: Number(element("member").value),
    byRank: element("colour").value === "ranks",
    shows: (member, index) => (onLine ? onLine.has(index) : part !== "storey" || member.storey === Number(which)),
  };
}

function drawStoreyCurves({ push, frame }) {
  const required = push.storeys.flatMap((storey) => (storey.Qun ? [storey.Qun] : []));
  const points = [...push.storeys.flatMap((storey) => storey.curve), ...required];
  const plot = new Plot(element("curves"), { title: words.curves, xLabel: words.drift_percent, yLabel: words.storey_shear, points });
  for (const storey of push.storeys) plot.trail(storey.curve, frame, storey.colour);
  for (const point of required) plot.bar(point, "#cf222e");
}

function drawMN(svg, { frame }, member, ends, plane) {
  const [axis, which] = Object.entries(member.outlines)[plane], outline = building.outlines[which];
  const paths = ends.map(({ N, M }) => M[plane].map((moment, k) => [moment, N[k]]));
  const title = member.kind === "wall" ? words.in_plane : words.bending_along.replace("{0}", axis);
  const plot = new Plot(svg, { title, xLabel: "M (kN·m)", yLabel: "N (kN)", points: [...outline, ...paths.flat()] });
  plot.line(outline, { stroke: "#1b1f24" });
  paths.forEach((path, end) => plot.trail(path, frame, END_COLOURS[end]));
}

// A beam in a rigid floor carries no axial force, so its moment is drawn against the steps, between its strengths.
function drawBeamEnd(svg, { push, frame }, member, ends, end) {
  const path = ends[end].M[0].map((moment, k) => [push.steps[k], moment]);
  const limits = member.strengths[end].map((Mu) => [[0, Mu], [push.steps.at(-1), Mu]]);
  const plot = new Plot(svg, { title: words.ends.beam[end], xLabel: words.step, yLabel: "M (kN·m)", points: [...path, ...limits.flat()] });
  for (const limit of limits) plot.line(limit, { stroke: "#1b1f24" });
  plot.trail(path, frame, END_COLOURS[end]);
}

function drawMember(state) {
  const { push, frame, chosen } = state, member = building.members[chosen];
  const charts = [element("first"), element("second")];
  for (const each of [...charts, element("forces")]) each.replaceChildren();
  element("name").textContent = [member.label, push.ranks[member.row]].filter(Boolean).join(" · ");
  if (!push.changes || !push.steps.length || member.row === null) return;
  const ends = [0, 1].map((end) => endForces(push, member, end)), axes = Object.keys(member.outlines ?? { X: 0 });
  if (member.kind === "beam") charts.forEach((svg, end) => drawBeamEnd(svg, state, member, ends, end));
  else axes.forEach((_, plane) => drawMN(charts[plane], state, member, ends, plane));
  ends.forEach(({ N, M }, end) => {
    const now = (series) => formatted(series[frame], push.quantum < 1 ? 1 : 0);
    const moments = axes.map((axis, plane) => `M${axes.length > 1 ? axis.toLowerCase() : ""} = ${now(M[plane])} kN·m`);
    const line = element("forces").appendChild(document.createElement("div"));
    line.style.color = END_COLOURS[end];
    line.textContent = `${words.ends[member.kind][end]}: N = ${now(N)} kN, ${moments.join(", ")}`;
  });
}

function describeStep({ push, frame }) {
  if (!push.steps.length) return words.no_steps;
  const drift = Math.max(...push.storeys.map((storey) => Math.abs(storey.curve[frame][0])));
  const values = [push.steps[frame], formatted(push.storeys[0].curve[frame][1]), drift > 1e-3 ? `1/${Math.round(100 / drift)}` : "0"];
  return words.step_readout.replace(/\{(\d)\}/g, (_, k) => values[k]);
}

function update() {
  const state = currentState();
  element("readout").textContent = describeStep(state);
  element("hinge-key").hidden = state.byRank;
  element("rank-key").hidden = !state.byRank;
  scene.show(state);
  drawStoreyCurves(state);
  drawMember(state);
}

function choose(index) {
  if (index === null) return;
  element("member").value = index;
  update();
}

function goTo(frame) {
  element("step").value = frame;
  update();
}

// Plane frames along X and along Y are two scenes, each with its own members.
async function changeDirection() {
  const push = data.pushes[element("direction").value];
  if (building !== data.scenes[push.scene]) {
    building = data.scenes[push.scene];
    scene.load(building);
    listParts();
    listMembers(building.members.findIndex((member) => member.row === push.worst));
  }
  element("step").max = Math.max(push.steps.length - 1, 0);
  element("qu").disabled = push.qu === null;
  goTo(element("step").max);
  if (!push.changes) await unpack(push);
  update();
  element("scene").dataset.ready = push.direction;
}

function stop() {
  clearInterval(player);
  player = null;
  element("play").textContent = words.play;
}

function play() {
  const slider = element("step");
  if (slider.value === slider.max) goTo(0);
  element("play").textContent = words.pause;
  player = setInterval(() => (slider.value === slider.max ? stop() : goTo(Number(slider.value) + 1)), FRAME_TIME);
}

function storeyName(storey) {
  return storey ? words.storey_n.replace("{0}", data.storeys[storey - 1]) : words.foundation;
}

function storeys() {
  return [...new Set(building.members.map((member) => member.storey))].sort((one, other) => one - other);
}

function listParts() {
  element("part").replaceChildren(
    element("part").firstElementChild,
    ...building.lines.map((line, k) => new Option(line.name, `line:${k}`)),
    ...storeys().map((storey) => new Option(storeyName(storey), `storey:${storey}`)),
  );
}

function listMembers(chosen) {
  const group = (storey) => Object.assign(document.createElement("optgroup"), { label: storeyName(storey) });
  const groups = new Map(storeys().map((storey) => [storey, group(storey)]));
  building.members.forEach((member, index) => groups.get(member.storey).append(new Option(member.label, index)));
  element("member").replaceChildren(...groups.values());
  element("member").value = chosen;
}

document.getElementById("viewer").hidden = false;
for (const name of ["step", "member", "part", "colour"]) element(name).oninput = update;
element("direction").oninput = changeDirection;
element("play").onclick = () => (player ? stop() : play());
element("qu").onclick = () => goTo(currentState().push.qu);
element("home").onclick = () => scene.move(HOME);
changeDirection();
