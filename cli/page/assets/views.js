// Each view fills one part of the page. Text goes in only as text nodes, never as markup.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) node.append(child);
  return node;
}
const html = (tag, attributes = {}, children = []) =>
  fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, children = []) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

function show(id, children) {
  byId(id).replaceChildren();
  fill(byId(id), {}, children);
}

/** Steps of the golden angle keep the colours of any few threads apart. */
function ofThread(tag, thread, children) {
  const node = html(tag, { class: "thread" }, children);
  node.style.setProperty("--hue", (215 + 137.5 * Math.max(thread, 0)) % 360);
  return node;
}
const threadName = (thread, otherwise = "") =>
  html("b", {}, [thread === NONE ? otherwise : `thread ${thread}`]);

function showLanes(run, goTo) {
  const turns = new Map();
  run.frames.forEach(([thread, rule], frame) => {
    if (rule === NONE) return;
    if (!turns.has(thread)) turns.set(thread, []);
    const turn = turns.get(thread).at(-1);
    if (turn?.end === frame - 1) turn.end = frame;
    else turns.get(thread).push({ start: frame - 1, end: frame });
  });
  const width = Math.max(run.last, 1);
  const lane = ([thread, { born, ended }]) => {
    const bars = (turns.get(thread) ?? []).map(({ start, end }) =>
      `M${start} 2h${Math.max(end - start, width / 600)}v10H${start}z`);
    const track = svg("svg", { viewBox: `0 0 ${width} 14`, preserveAspectRatio: "none" }, [
      svg("path", { class: "life", d: `M${born} 7H${Math.min(ended, width)}` }),
      svg("path", { class: "turns", d: bars.join("") }),
      svg("path", { class: "loop", d: run.loop === null ? "" : `M${Math.min(run.loop, width)} 0v14` }),
      svg("path", { class: "cursor" }),
    ]);
    track.onclick = ({ clientX }) => {
      const box = track.getBoundingClientRect();
      goTo(Math.round(((clientX - box.left) / box.width) * width));
    };
    return ofThread("div", thread, [threadName(thread, "steps"), track]);
  };
  show("lanes", [...run.owners].filter(([thread]) => thread !== NONE || turns.has(NONE)).map(lane));
}

function sourceLine(text, number, marks) {
  const letters = Array.from(text);
  const parts = [html("span", { class: "number" }, [String(number)])];
  if (marks.length === 0) return html("div", {}, [...parts, text]);
  const [{ thread, place: [, , column, lastLine, lastColumn] }] = marks;
  const end = lastLine === number ? lastColumn - 1 : letters.length;
  parts.push(
    letters.slice(0, column - 1).join(""),
    ofThread("mark", thread, [letters.slice(column - 1, end).join("")]),
    letters.slice(end).join(""),
    ...marks.map((mark) => ofThread("span", mark.thread, [html("b", {}, [mark.thread === NONE ? "" : `#${mark.thread}`])])));
  return html("div", {}, parts);
}

function showSource(run, frame) {
  const LINES_AROUND = 500;
  const actor = run.frames[frame][0];
  const marks = run.ownersAt(frame)
    .map((thread) => ({ thread, place: data.places[run.valueAt(thread, PLACE, frame)] }))
    .filter(({ place }) => place)
    .sort((a, b) => (b.thread === actor) - (a.thread === actor));
  const [file, line] = marks[0]?.place ?? [0, 1];
  const [path, text] = data.files[file] ?? ["Program", ""];
  const first = Math.max(1, line - LINES_AROUND);
  byId("file").textContent = path;
  show("source", text.trimEnd().split(/\r?\n/).slice(first - 1, line + LINES_AROUND).map((content, index) =>
    sourceLine(content, first + index,
      marks.filter(({ place }) => place[0] === file && place[1] === first + index))));
  reveal(byId("source").children[line - first]);
}

/** Scrolls a part into view within its own box, and leaves the window as it is. */
function reveal(part) {
  if (!part) return;
  const inner = part.getBoundingClientRect();
  const outer = part.parentNode.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    part.parentNode.scrollTop += inner.top - outer.top - outer.height / 2;
  }
}

/** The lines of `first` that `second` lacks, counting repeats, by their positions. */
function surplus(first, second) {
  const unmatched = [...second];
  return new Set([...first.keys()].reverse().filter((position) => {
    const match = unmatched.indexOf(first[position]);
    if (match >= 0) unmatched.splice(match, 1);
    return match < 0;
  }));
}

function cellLines(now, before) {
  const added = surplus(now, before);
  const removed = surplus(before, now);
  return [
    ...before.filter((_, at) => removed.has(at)).map((line) => html("del", {}, [data.lines[line]])),
    ...now.map((line, at) => html(added.has(at) ? "ins" : "span", {}, [data.lines[line]])),
  ];
}

function showCells(run, frame) {
  const group = (thread) => {
    const cells = [...run.owners.get(thread).cells.keys()].filter((cell) => cell !== PLACE);
    const rows = cells.flatMap((cell) => {
      const now = run.valueAt(thread, cell, frame) ?? [];
      const before = run.valueAt(thread, cell, Math.max(frame - 1, 0)) ?? [];
      return [html("dt", {}, [`<${data.cells[cell]}>`]), html("dd", {}, cellLines(now, before))];
    });
    const heading = run.owners.size > 1 ? [ofThread("h3", thread, [thread === NONE ? "shared" : threadName(thread)])] : [];
    return [...heading, html("dl", {}, rows)];
  };
  // The thread that has just moved comes first, and the cells that it shares next.
  const rank = (thread) => (thread === NONE ? 1 : thread === run.frames[frame][0] ? 0 : 2);
  show("cells", run.ownersAt(frame).sort((a, b) => rank(a) - rank(b)).flatMap(group));
  for (const cell of byId("cells").querySelectorAll("dd")) reveal(cell.querySelector("ins"));
}

function showRule(run, frame) {
  const [thread, index] = run.frames[frame];
  const rule = data.rules[index];
  const actor = thread === NONE ? "" : `, by thread ${thread}`;
  byId("rule-name").textContent = rule ? `${rule.name || "Rule"} at ${rule.place}${actor}` : "Rule";
  const omitted = run.steps - frame + 1;
  byId("rule").textContent = rule?.text ?? (frame === 0 ? "The initial configuration." : `${omitted} steps are not shown.`);
}

function showOutput(run, frame) {
  const ending = frame === run.last ? [html("span", { class: "ending" }, [run.ending])] : [];
  show("output", [run.outputAt(frame), ...ending]);
  byId("output").scrollTop = byId("output").scrollHeight;
}

function showEvents(run, goTo) {
  show("events", run.events.map(([frame, thread, text]) => {
    const button = ofThread("button", thread, [
      html("span", { class: "quiet" }, [String(frame)]), threadName(thread), html("span", {}, [text])]);
    button.onclick = () => goTo(frame);
    return button;
  }));
}

function showProgress(run, frame) {
  const repeats = run.loop !== null && frame > run.loop ? ", in the part that repeats for ever" : "";
  byId("position").textContent = `step ${run.stepAt(frame)} of ${run.steps}${repeats}`;
  byId("slider").value = frame;
  for (const cursor of document.querySelectorAll(".cursor")) cursor.setAttribute("d", `M${frame} 0v14`);
  const current = byId("events").children[run.events.findLastIndex(([at]) => at <= frame)];
  byId("events").querySelector("[aria-current]")?.removeAttribute("aria-current");
  current?.setAttribute("aria-current", "step");
  reveal(current);
}

/** A row for each distance from the initial state, in the order in which states were reached. */
function layOutGraph(nodes) {
  const rows = [[0]];
  const seen = new Set([0]);
  for (const row of rows) {
    const next = row.flatMap((state) => nodes[state].next).filter((state) => !seen.has(state) && seen.add(state));
    if (next.length > 0) rows.push(next);
  }
  const DOWN = 34;
  const columns = Math.max(...rows.map((row) => row.length)) + 1;
  const across = Math.max(15, Math.min(52, 360 / columns));
  const width = columns * across;
  const points = [];
  rows.forEach((row, depth) => row.forEach((state, index) => {
    points[state] = [width / 2 + (index - (row.length - 1) / 2) * across, (depth + 0.5) * DOWN];
  }));
  return { points, width, height: (rows.length + 0.5) * DOWN };
}

function edgePath([x1, y1], [x2, y2]) {
  if (y2 > y1) return `M${x1} ${y1 + 6}L${x2} ${y2 - 7}`;
  return `M${x1 + 5} ${y1 + 3}C${x1 + 28} ${y1 + 14} ${x2 + 28} ${y2 - 14} ${x2 + 6} ${y2 - 3}`;
}

function showGraph(path) {
  const { points, width, height } = layOutGraph(data.graph);
  const arrow = svg("marker", {
    id: "arrow", markerUnits: "userSpaceOnUse", markerWidth: 6, markerHeight: 6, refX: 5, refY: 3, orient: "auto",
  }, [svg("path", { d: "M0 0L6 3L0 6z" })]);
  const isTaken = (from, to) => path.includes(from) && path[path.indexOf(from) + 1] === to;
  const edges = points.flatMap((point, from) => data.graph[from].next.map((to) =>
    svg("path", { d: edgePath(point, points[to]), class: isTaken(from, to) ? "taken" : "" })));
  const states = points.flatMap(([x, y], state) => {
    const { kind, output, text } = data.graph[state];
    const circle = svg("circle", { cx: x, cy: y, r: 6, class: `${kind} ${path.includes(state) ? "taken" : ""}` },
      [svg("title", {}, [text])]);
    const label = (kind === "finished" && output) || kind;
    return kind ? [circle, svg("text", { x, y: y + 19 }, [label.slice(0, 9)])] : [circle];
  });
  show("graph", [svg("svg", { width, height, role: "img", "aria-label": "The state graph" }, [arrow, ...edges, ...states])]);
  byId("graph").scrollLeft = (width - byId("graph").clientWidth) / 2;
}
