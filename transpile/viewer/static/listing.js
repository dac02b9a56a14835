/** One highlighted text, whose lines can be chosen and marked. */

/** @import { Line, Text } from "./updates.js" */
/**
 * A line, and columns in it.
 * @typedef {[line: number, start: number, end: number]} Word
 */
import { Scroller, element } from "./elements.js";

// Lines are laid out in blocks, and only the blocks in view, so that a long text opens at once.
const BLOCK = 100;

export class Listing {
  pane = element("div", "listing");
  scroller = new Scroller(this.pane);
  /** @type {HTMLElement[]} */
  #rows = [];
  /** @type {Line[]} */
  #lines = [];
  /**
   * The marks that each line shows, as text to compare.
   * @type {Map<number, string>}
   */
  #marked = new Map();
  /** @type {Map<string, Word[]>} */
  #words = new Map();
  /** The line from which the arrow keys move. */
  current = 0;

  /**
   * @param {string} label
   * @param {(line: number) => void} choose
   */
  constructor(label, choose) {
    Object.assign(this.pane, { tabIndex: 0, role: "group", ariaLabel: label });
    this.pane.addEventListener("click", ({ target }) => {
      const row = /** @type {HTMLElement} */ (target).closest(".line");
      const line = this.#rows.indexOf(/** @type {HTMLElement} */ (row)) + 1;
      if (line) choose((this.current = line));
    });
    this.pane.addEventListener("keydown", (event) => {
      const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.current = Math.min(Math.max(this.current + step, 1), this.#rows.length);
      choose(this.current);
      this.rows([this.current])[0]?.scrollIntoView({ block: "nearest" });
    });
  }

  /** @param {Text} text */
  show({ lines }) {
    this.#lines = lines;
    this.#marked.clear();
    this.#words.clear();
    this.#rows = lines.map((line, index) => {
      const row = element("div", "line", codeOf(line, []));
      row.dataset.number = String(index + 1);
      return row;
    });
    const blocks = [];
    for (let first = 0; first < lines.length; first += BLOCK) {
      const rows = this.#rows.slice(first, first + BLOCK);
      blocks.push(element("div", lines.length > 5 * BLOCK ? "block" : "", ...rows));
    }
    const { scrollTop } = this.pane;
    this.pane.replaceChildren(...blocks);
    this.pane.scrollTop = scrollTop;
  }

  /** @param {number[]} lines */
  rows(lines) {
    return lines.flatMap((line) => this.#rows[line - 1] ?? []);
  }

  /**
   * Give the class `name` to these words and no others.
   * @param {string} name
   * @param {Word[]} words
   */
  markWords(name, words) {
    this.#words.set(name, words);
    for (const line of new Set([
      ...this.#marked.keys(),
      ...words.map(([line]) => line),
    ])) {
      /** @type {Mark[]} */
      const marks = [...this.#words].flatMap(([name, all]) =>
        all
          .filter((word) => word[0] === line)
          .map(([, start, end]) => ({ name, start, end })),
      );
      const summary = JSON.stringify(marks);
      if (summary === this.#marked.get(line) || line > this.#rows.length) continue;
      this.#rows[line - 1].replaceChildren(codeOf(this.#lines[line - 1], marks));
      if (marks.length) this.#marked.set(line, summary);
      else this.#marked.delete(line);
    }
  }
}

/** @typedef {{ name: string, start: number, end: number }} Mark */

/**
 * @param {Line} line
 * @param {Mark[]} marks of which the first wins where two overlap
 */
function codeOf(line, marks) {
  const code = element("code", "");
  let column = 0;
  /** @type {HTMLElement} */
  let holder = code;
  /** @type {Mark | undefined} */
  let open;
  for (const [style, text] of line) {
    const letters = marks.length ? [...text] : [text]; // Python counts code points
    const start = column;
    for (const end = start + letters.length; column < end;) {
      const mark = marks.find((each) => each.start <= column && column < each.end);
      if (mark !== open)
        holder = mark ? code.appendChild(element("mark", mark.name)) : code;
      open = mark;
      const edges = marks.flatMap((each) => [each.start, each.end]);
      const stop = Math.min(end, ...edges.filter((edge) => edge > column));
      const piece = letters.slice(column - start, stop - start).join("");
      holder.append(style ? element("span", style, piece) : piece);
      column = stop;
    }
  }
  return code;
}
