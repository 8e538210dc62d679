// Draws the scene that explorer.py sends. Labels are set as text, never as markup.

const WIDTH = 720, HEIGHT = 420, MARGIN = 26;
const BUTTONS = {
  swaps: { find: "Find swap", apply: "Apply", undo: "Undo" },
  rules: { next: "Next rule", back: "Back" },
};
const LEGENDS = {
  swaps: { cover: "in the cover", outside: "outside", leave: "leaves", enter: "enters" },
  rules: { kernel: "in the kernel", removed: "just removed", gone: "removed earlier" },
};

function add(parent, tag, attributes = {}, text = "") {
  const drawn = tag === "svg" || parent instanceof SVGElement;
  const child = drawn ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  child.textContent = text;
  return parent.appendChild(child);
}

function drawToolbar(root, model, scene, send) {
  const bar = add(root, "div", { class: "mc-bar" });
  for (const [mode, title] of [["swaps", "Swaps"], ["rules", "Reductions"]]) {
    add(bar, "button", { class: "mc-tab", "aria-pressed": mode === scene.mode }, title).onclick = () => send(mode);
  }
  if (scene.mode === "swaps") {
    const input = add(add(bar, "label", {}, "k "), "input", { type: "number", min: 1, step: 2, value: model.get("k") });
    input.oninput = () => {
      if (!(input.valueAsNumber >= 1)) return;
      model.set("k", Math.floor(input.valueAsNumber));
      model.save_changes();
    };
  }
  for (const [action, title] of Object.entries(BUTTONS[scene.mode])) {
    const button = add(bar, "button", {}, title);
    button.disabled = !scene.can[action];
    button.onclick = () => send(action);
  }
  add(bar, "span", { class: "mc-summary" }, scene.summary);
}

function drawGraph(root, scene, send) {
  const svg = add(root, "svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": scene.summary });
  const nodes = scene.nodes.map((node) => ({
    ...node,
    x: MARGIN + node.x * (WIDTH - 2 * MARGIN),
    y: MARGIN + node.y * (HEIGHT - 2 * MARGIN),
    moves: node.role === "leave" || node.role === "enter",
  }));
  for (const [a, b] of scene.edges.map((edge) => edge.map((i) => nodes[i])).reverse()) {
    let kind = "";
    if (a.moves && b.moves) kind = "mc-swapped";
    else if (a.selected || b.selected) kind = "mc-near";
    else if (a.role === "gone" || b.role === "gone") kind = "mc-gone";
    else if (a.role === "removed" || b.role === "removed") kind = "mc-removed";
    add(svg, "line", { x1: a.x, y1: a.y, x2: b.x, y2: b.y, class: kind });
  }
  const radius = nodes.length > 60 ? 6 : 8;
  nodes.sort((a, b) => a.moves - b.moves);
  for (const node of nodes) {
    const classes = `mc-${node.role}${node.selected ? " mc-selected" : ""}`;
    const circle = add(svg, "circle", { cx: node.x, cy: node.y, r: radius + 2 * node.moves, class: classes });
    add(circle, "title", {}, node.label);
    circle.onclick = () => send("select", { vertex: node.id });
  }
  for (const node of nodes.filter((n) => n.moves || n.selected || (nodes.length <= 40 && n.role !== "gone"))) {
    const x = Math.min(Math.max(node.x, 3.2 * node.label.length), WIDTH - 3.2 * node.label.length);
    add(svg, "text", { x, y: node.y - radius - 6 }, node.label.slice(0, 30));
  }
}

function render({ model, el }) {
  const root = add(el, "div", { class: "mc-explorer" });
  const send = (action, details = {}) => {
    root.setAttribute("aria-busy", true);
    model.send({ action, k: model.get("k"), ...details });
  };
  const draw = () => {
    const scene = model.get("scene");
    const focused = root.contains(document.activeElement) && document.activeElement.textContent;
    root.replaceChildren();
    root.removeAttribute("aria-busy");
    drawToolbar(root, model, scene, send);
    drawGraph(root, scene, send);
    const foot = add(root, "div", { class: "mc-bar" });
    add(foot, "span", { class: "mc-message", role: "status" }, scene.message);
    for (const [role, text] of Object.entries(LEGENDS[scene.mode])) add(foot, "span", { class: `mc-key mc-${role}` }, text);
    [...root.querySelectorAll("button")].find((button) => button.textContent === focused)?.focus();
  };
  const showK = () => {
    const input = root.querySelector("input");
    if (input && input !== document.activeElement) input.value = model.get("k");
  };
  model.on("change:scene", draw);
  model.on("change:k", showK);
  draw();
  return () => {
    model.off("change:scene", draw);
    model.off("change:k", showK);
  };
}

export default { render };
