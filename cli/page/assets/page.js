// The controls. The address keeps the place, as in `#run=2&step=40`.

let run = null;
let frame = 0;

function goTo(wanted) {
  frame = Math.max(0, Math.min(wanted, run.last));
  for (const view of [showRule, showOutput, showProgress, showSource, showCells]) view(run, frame);
  rememberPlace();
}

// Browsers refuse a page that changes its address many times a second.
let remembering = 0;
function rememberPlace() {
  clearTimeout(remembering);
  remembering = setTimeout(() =>
    history.replaceState(null, "", `#run=${byId("runs").selectedIndex + 1}&step=${frame}`), 300);
}

function move(direction) {
  const isSkipped = (at) => byId("skip").checked && data.rules[run.frames[at]?.[1]]?.minor;
  let wanted = frame + direction;
  while (isSkipped(wanted)) wanted += direction;
  goTo(wanted);
}

function openRun(index, step) {
  run = new Run(data.runs[index]);
  byId("runs").selectedIndex = index;
  byId("slider").max = run.last;
  byId("events-section").hidden = run.events.length === 0;
  byId("story-column").hidden = run.events.length === 0 && data.graph.length === 0;
  showLanes(run, goTo);
  showEvents(run, goTo);
  if (data.graph.length > 0) showGraph(run.states);
  goTo(step);
}

function connectControls() {
  const previousEvent = () => goTo(run.events.findLast(([at]) => at < frame)?.[0] ?? 0);
  const nextEvent = () => goTo(run.events.find(([at]) => at > frame)?.[0] ?? run.last);
  const keys = {
    ArrowLeft: () => move(-1), ArrowRight: () => move(1), p: previousEvent, n: nextEvent,
    Home: () => goTo(0), End: () => goTo(run.last),
  };
  byId("previous").onclick = keys.ArrowLeft;
  byId("next").onclick = keys.ArrowRight;
  byId("previous-event").onclick = previousEvent;
  byId("next-event").onclick = nextEvent;
  byId("slider").oninput = ({ target }) => goTo(Number(target.value));
  byId("runs").onchange = ({ target }) => openRun(target.selectedIndex, 0);
  document.onkeydown = (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey || event.target === byId("runs")) return;
    event.preventDefault();
    keys[event.key]();
  };
}

function openPage() {
  document.title = byId("title").textContent = data.title;
  byId("summary").textContent = data.summary;
  show("runs", data.runs.map(({ title }) => html("option", {}, [title])));
  byId("runs").hidden = data.runs.length < 2;
  byId("graph-section").hidden = data.graph.length === 0;
  if (data.runs.length === 0) {
    for (const id of ["controls", "program-column", "cells-column", "events-section"]) byId(id).hidden = true;
    if (data.graph.length > 0) showGraph([]);
    return;
  }
  connectControls();
  const address = new URLSearchParams(location.hash.slice(1));
  const index = Number(address.get("run")) - 1;
  openRun(data.runs[index] ? index : 0, parseInt(address.get("step"), 10) || 0);
}

openPage();
