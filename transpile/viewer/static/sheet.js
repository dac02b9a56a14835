/**
 * The engraved pages, on which a note's id is `n` and its index, and a bar's `bar-` and
 * its number.
 */

/** @import { Note } from "./piece.js" */
/** @import { Session } from "./session.js" */
/** @import { Bar } from "./updates.js" */
/**
 * A box in hundredths of its page, which holds at any zoom.
 * @typedef {{ left: number, top: number, width: number, height: number }} Box
 */
import { byId, element } from "./elements.js";
import { INSTANT, countWhile } from "./piece.js";

const NEAR_PIXELS = 14;
const LIMB_PIXELS = 2;

export class Sheet {
  pane = byId("sheet");
  #pages = byId("pages");
  #cursor = element("div", "cursor");
  #session;
  /**
   * A tied note has several.
   * @type {Map<number, Element[]>}
   */
  #notes = new Map();
  /** @type {Map<number, Element>} */
  #bars = new Map();
  /** @type {Map<number, { box: Box, stops: [time: number, left: number][] }>} */
  #measured = new Map();
  /** @type {Map<number, HTMLElement>} */
  #shades = new Map();

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
  }

  /** Take in the pages that came with the document. */
  adopt() {
    for (const page of this.#pages.children) this.#index(page);
  }

  /**
   * Old pages keep their room until new ones come, so that the scroll stays as it is.
   */
  outdate() {
    for (const page of this.#pages.children) page.classList.add("stale");
    this.shadeBars(0, -1);
    for (const known of [this.#notes, this.#bars, this.#measured]) known.clear();
  }

  /**
   * @param {number} number
   * @param {string} svg the engraver's markup, with all text escaped
   */
  setPage(number, svg) {
    const page =
      this.#pages.children[number - 1] ??
      this.#pages.appendChild(element("div", "page"));
    page.innerHTML = svg;
    this.#index(page);
  }

  /** @param {number} count */
  keepPages(count) {
    for (const page of [...this.#pages.children].slice(count)) page.remove();
  }

  /** @param {Note} note */
  shapesOf(note) {
    return this.#notes.get(note.index) ?? [];
  }

  /**
   * A head under the pointer wins over a stem or a sign, and those over a head nearby.
   * @param {MouseEvent} event
   */
  noteAt(event) {
    const page = pageAt(event);
    if (!page) return null;
    const [head, distance] = nearest([...page.querySelectorAll(".notehead")], event);
    const [limb, reach] = nearest([...page.querySelectorAll(".note ~ *")], event);
    const shape =
      /** @type {Element} */ (event.target).closest(".note") ??
      (reach <= LIMB_PIXELS && reach < distance
        ? limb?.parentElement?.firstElementChild
        : null) ??
      (distance <= NEAR_PIXELS ? head?.closest(".note") : null);
    return (shape && this.#session.piece.notes[parseInt(shape.id.slice(1))]) ?? null;
  }

  /** @param {MouseEvent} event */
  barAt(event) {
    const lines = pageAt(event)?.querySelectorAll(".staff > path") ?? [];
    const [line, distance] = nearest([...lines], event);
    const bar = distance <= 4 * NEAR_PIXELS ? line?.closest(".measure") : null;
    return bar ? numberOf(bar) : null;
  }

  /** @param {number} time */
  placeCursor(time) {
    const bar = this.#session.piece.barAt(time);
    const shape = this.#bars.get(bar.number);
    if (!shape) {
      this.#cursor.remove();
      return null;
    }
    const { box, stops } = this.#measure(bar, shape);
    const passed = countWhile(stops, ([start]) => start <= time + INSTANT);
    const [from, left] = stops[Math.max(passed - 1, 0)];
    const [to, right] = stops[passed] ?? [Infinity, left];
    const share = Math.max(time - from, 0) / (to - from || 1);
    put(this.#cursor, { ...box, left: left + share * (right - left), width: 0 });
    if (this.#cursor.parentNode !== pageOf(shape)) pageOf(shape).append(this.#cursor);
    return this.#cursor;
  }

  /**
   * @param {number} first
   * @param {number} last
   */
  shadeBars(first, last) {
    for (const [number, shade] of this.#shades) {
      if (number >= first && number <= last) continue;
      shade.remove();
      this.#shades.delete(number);
    }
    for (const [number, shape] of this.#bars) {
      if (number < first || number > last || this.#shades.has(number)) continue;
      const shade = element("div", "shade");
      put(shade, boxOf(shape.querySelectorAll(".staff > path"), pageOf(shape)));
      this.#shades.set(number, shade);
    }
    // Apart from the measuring, each step of which would lay the page out again.
    for (const [number, shade] of this.#shades) {
      const shape = this.#bars.get(number);
      if (shape && !shade.parentNode) pageOf(shape).append(shade);
    }
  }

  /** @param {Element} page */
  #index(page) {
    page.classList.remove("stale");
    const { width, height } = /** @type {SVGSVGElement} */ (page.firstChild).viewBox
      .baseVal;
    /** @type {HTMLElement} */ (page).style.aspectRatio = `${width} / ${height}`;
    /** @type {HTMLElement} */ (page).style.setProperty("--width", String(width));
    for (const bar of page.querySelectorAll(".measure[id]"))
      this.#bars.set(numberOf(bar), bar);
    for (const shape of page.querySelectorAll(".note[id]")) {
      const index = parseInt(shape.id.slice(1));
      this.#notes.set(index, [...(this.#notes.get(index) ?? []), shape]);
    }
  }

  /**
   * Where a bar lies, and where the cursor is as each of its notes starts.
   * @param {Bar} bar
   * @param {Element} shape
   */
  #measure(bar, shape) {
    const known = this.#measured.get(bar.number);
    if (known) return known;
    const page = pageOf(shape);
    const middleOf = (/** @type {Element} */ head) => {
      const { left, width } = boxOf([head], page);
      return left + width / 2;
    };
    const box = boxOf(shape.querySelectorAll(".staff > path"), page);
    /** @type {[number, number][]} */
    const stops = [];
    for (const note of this.#session.piece.between(bar.start, bar.end)) {
      const head = this.shapesOf(note).at(0)?.querySelector(".notehead");
      const [time, left] = stops.at(-1) ?? [-Infinity, -Infinity];
      if (head && shape.contains(head) && note.start > time + INSTANT) {
        stops.push([note.start, Math.max(middleOf(head), left)]);
      }
    }
    if (!stops.length || stops[0][0] > bar.start + INSTANT) {
      const openers = [...shape.querySelectorAll(".notehead, .rest")].map(middleOf);
      stops.unshift([bar.start, openers.length ? Math.min(...openers) : box.left]);
    }
    stops.push([bar.end, box.left + box.width]);
    this.#measured.set(bar.number, { box, stops });
    return { box, stops };
  }
}

/** @param {Element} bar */
const numberOf = (bar) => parseInt(bar.id.slice("bar-".length));

/** @param {Element} shape */
const pageOf = (shape) => /** @type {HTMLElement} */ (shape.closest(".page"));

/** @param {MouseEvent} event */
const pageAt = (event) =>
  /** @type {Element} */ (event.target).closest(".page:not(.stale)");

/**
 * @param {Element[]} shapes
 * @param {MouseEvent} event
 * @returns {[Element | null, number]}
 */
function nearest(shapes, { x, y }) {
  /** @type {[Element | null, number]} */
  let best = [null, Infinity];
  for (const shape of shapes) {
    const { left, right, top, bottom } = shape.getBoundingClientRect();
    const distance = Math.hypot(
      Math.max(left - x, x - right, 0),
      Math.max(top - y, y - bottom, 0),
    );
    if (distance < best[1]) best = [shape, distance];
  }
  return best;
}

/**
 * @param {Iterable<Element>} shapes
 * @param {Element} page
 * @returns {Box}
 */
function boxOf(shapes, page) {
  const whole = page.getBoundingClientRect();
  const boxes = [...shapes].map((shape) => shape.getBoundingClientRect());
  const left = Math.min(...boxes.map((box) => box.left));
  const top = Math.min(...boxes.map((box) => box.top));
  return {
    left: (100 * (left - whole.left)) / whole.width,
    top: (100 * (top - whole.top)) / whole.height,
    width: (100 * (Math.max(...boxes.map((box) => box.right)) - left)) / whole.width,
    height: (100 * (Math.max(...boxes.map((box) => box.bottom)) - top)) / whole.height,
  };
}

/**
 * @param {HTMLElement} overlay
 * @param {Box} box
 */
function put(overlay, box) {
  for (const [side, share] of Object.entries(box))
    overlay.style.setProperty(side, `${share}%`);
}
