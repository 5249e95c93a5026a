// The 3D view of a building that has not been pushed. The members at fault take the colour of the worst rank.

function showModel(pane) {
  const [part, home, name, canvas, data] = ["select", "button", "b", "canvas", "script"].map((tag) => pane.querySelector(tag));
  const building = JSON.parse(data.textContent), ranks = building.faulty.map((isFaulty) => (isFaulty ? "D" : ""));
  building.members.forEach((member, index) => { member.row = index; });
  const scene = new Scene(canvas, { magnified: "" }, show);

  function show(chosen = null) {
    const onLine = part.value && new Set(building.lines[part.value].members);
    name.textContent = building.members[chosen]?.label ?? "";
    scene.show({ push: { motions: [], ranks }, frame: 0, chosen, byRank: true, shows: (_, index) => !onLine || onLine.has(index) });
  }

  part.append(...building.lines.map((line, k) => new Option(line.name, k)));
  part.oninput = () => show();
  home.onclick = () => scene.move(HOME);
  scene.load(building);
  show();
}

document.getElementById("model-space").hidden = false;
document.querySelectorAll("#model-space .space").forEach(showModel);
