"use strict";
// The recorded data, and a run as it was at any frame. cli/page/recorder.hpp describes the frames.

const data = JSON.parse(document.getElementById("data").textContent);
const NONE = -1;
const PLACE = -1;

class Run {
  constructor(record) {
    Object.assign(this, record);
    this.last = this.frames.length - 1;
    /** By thread: its first and last frames, and for each cell its [frame, value] pairs. */
    this.owners = new Map();
    this.frames.forEach(([, , , changes], frame) => {
      for (const [thread, cell, value] of changes) this.noteChange(frame, thread, cell, value);
    });
    if (this.events.length === 0) this.events = this.outputEvents();
    this.events = this.events.filter(([frame]) => frame <= this.last);
  }

  noteChange(frame, thread, cell, value) {
    if (!this.owners.has(thread)) {
      this.owners.set(thread, { born: frame, ended: Infinity, cells: new Map() });
    }
    const owner = this.owners.get(thread);
    if (value === null) owner.ended = frame;
    else if (owner.cells.has(cell)) owner.cells.get(cell).push([frame, value]);
    else owner.cells.set(cell, [[frame, value]]);
  }

  outputEvents() {
    return this.frames.flatMap(([thread, , output], frame) =>
      output ? [[frame, thread, `prints ${JSON.stringify(output.slice(0, 80))}`]] : []);
  }

  /** The threads in rising order, then the owner of the shared cells. */
  ownersAt(frame) {
    const isAlive = ([, { born, ended }]) => born <= frame && frame < ended;
    const rank = (thread) => (thread === NONE ? Infinity : thread);
    return [...this.owners].filter(isAlive).map(([thread]) => thread).sort((a, b) => rank(a) - rank(b));
  }

  valueAt(thread, cell, frame) {
    return this.owners.get(thread).cells.get(cell)?.findLast(([since]) => since <= frame)?.[1];
  }

  outputAt(frame) {
    return this.frames.slice(0, frame + 1).map(([, , output]) => output).join("");
  }

  /** The last frame of a long run is its end, however many steps were left out. */
  stepAt(frame) {
    return frame === this.last ? this.steps : frame;
  }
}
