/**
 * The piano roll: a row for each key, as long as the music, drawn when it is first
 * shown.
 */

/** @import { Note, Piece } from "./piece.js" */
/** @import { Span } from "./player.js" */
/** @import { Session } from "./session.js" */
import { byId, element } from "./elements.js";

const BLACK_KEYS = [1, 3, 6, 8, 10];
const FEWEST_KEYS = 20;
const COLOURS = 7;
const BLOCK = 200; // notes
// In pixels: what a note of middling length gets, and the limits on a second.
const USUAL_NOTE = 26;
const [NARROWEST, WIDEST] = [20, 240];

export class Roll {
  pane = byId("roll");
  #grid = element("div", "grid");
  #cursor = element("div", "cursor");
  #shade = element("div", "shade");
  /** @type {HTMLElement[]} */
  #notes = [];
  /** @type {Piece | null} */
  #drawn = null;
  #session;

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
  }

  draw() {
    const { piece } = this.#session;
    if (this.pane.hidden || piece === this.#drawn) return;
    this.#drawn = piece;
    const keys = keysOf(piece);
    this.#notes = [];
    const blocks = [];
    for (let first = 0; first < piece.notes.length; first += BLOCK) {
      blocks.push(this.#block(piece.notes.slice(first, first + BLOCK), keys));
    }
    const bars = piece.bars.map((bar) =>
      this.#during(element("div", "bar", `${bar.number}`), bar),
    );
    // A layer apiece, so that moving the cursor lays out no note again.
    this.#grid.replaceChildren(
      layer(
        "rows",
        keys.map((key) => element("div", `row ${shadeOf(key)}`)),
      ),
      layer("bars", bars),
      layer("marks", [this.#shade]),
      layer("marks", blocks),
      layer("marks", [this.#cursor]),
    );
    this.#grid.style.minWidth = `${piece.end * pixelsPerSecond(piece)}px`;
    this.pane.style.setProperty("--keys", String(keys.length));
    const names = keys.map((key) =>
      element("div", shadeOf(key), key % 12 ? "" : `C${key / 12 - 1}`),
    );
    const { scrollLeft, scrollTop } = this.pane;
    this.pane.replaceChildren(element("div", "keyboard", ...names), this.#grid);
    this.pane.scrollTo(scrollLeft, scrollTop);
    byId("legend").replaceChildren(
      ...piece.parts.map((name, part) => element("span", colourOf(part), name)),
    );
  }

  retitle() {
    for (const note of this.#drawn?.notes ?? []) {
      this.#notes[note.index].title = note.pitch;
    }
  }

  /** @param {Note} note */
  shapesOf(note) {
    return [this.#notes[note.index]];
  }

  /** @param {MouseEvent} event */
  noteAt({ target }) {
    const index = this.#notes.indexOf(/** @type {HTMLElement} */ (target));
    return this.#session.piece.notes[index] ?? null;
  }

  /** @param {MouseEvent} event */
  barAt({ x, target }) {
    if (!this.#grid.contains(/** @type {Node} */ (target))) return null;
    const { left, width } = this.#grid.getBoundingClientRect();
    const { piece } = this.#session;
    return piece.barAt((piece.end * (x - left)) / width).number;
  }

  /** @param {number} time */
  placeCursor(time) {
    return this.#during(this.#cursor, { start: time, end: time });
  }

  /**
   * @param {number} first
   * @param {number} last
   */
  shadeBars(first, last) {
    const { piece } = this.#session;
    this.#shade.hidden = last < first;
    this.#during(this.#shade, {
      start: piece.bar(first).start,
      end: piece.bar(last).end,
    });
  }

  /**
   * Some notes in a box, which the browser lays out only while it is in view.
   * @param {Note[]} notes
   * @param {number[]} keys
   */
  #block(notes, keys) {
    const span = { start: notes[0].start, end: Math.max(...notes.map((n) => n.end)) };
    const shapes = notes.map((note) => {
      const shape = during(element("div", `note ${colourOf(note.part)}`), note, span);
      shape.style.top = `${(100 * (keys[0] - note.key)) / keys.length}%`;
      shape.title = note.pitch;
      shape.dataset.line = String(note.origin?.line ?? "");
      return shape;
    });
    this.#notes.push(...shapes);
    return this.#during(layer("notes", shapes), span);
  }

  /**
   * @param {HTMLElement} shape
   * @param {Span} span
   */
  #during(shape, span) {
    return during(shape, span, { start: 0, end: this.#session.piece.end });
  }
}

/**
 * @param {HTMLElement} shape
 * @param {Span} span
 * @param {Span} whole that of its parent
 */
function during(shape, { start, end }, whole) {
  const percent = 100 / (whole.end - whole.start || 1);
  shape.style.left = `${percent * (start - whole.start)}%`;
  shape.style.width = `${percent * (end - start)}%`;
  return shape;
}

/**
 * @param {string} name
 * @param {HTMLElement[]} shapes too many, perhaps, to be arguments
 */
function layer(name, shapes) {
  const made = element("div", name);
  for (const shape of shapes) made.append(shape);
  return made;
}

/** @param {number} part */
const colourOf = (part) => `part-${part % COLOURS}`;

/** @param {number} key */
const shadeOf = (key) =>
  BLACK_KEYS.includes(key % 12) ? "black" : key % 12 ? "white" : "white c";

/**
 * From the highest down.
 * @param {Piece} piece
 */
function keysOf({ notes }) {
  const played = [...new Set(notes.map((note) => Math.round(note.key)))];
  const [low, high] = played.length
    ? [Math.min(...played), Math.max(...played)]
    : [60, 60];
  const spare = Math.max(Math.ceil((FEWEST_KEYS - (high - low)) / 2), 2);
  return Array.from(
    { length: high - low + 2 * spare + 1 },
    (_, row) => high + spare - row,
  );
}

/** @param {Piece} piece */
function pixelsPerSecond({ notes }) {
  const lengths = notes.map((note) => note.end - note.start).sort((a, b) => a - b);
  const usual = lengths[lengths.length >> 1] || 1;
  return Math.min(Math.max(USUAL_NOTE / usual, NARROWEST), WIDEST);
}
