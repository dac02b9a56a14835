/** Making, finding and showing elements. Strings always become text, never markup. */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {string} className
 * @param {string} label
 * @param {() => void} action
 */
export function button(className, label, action) {
  const made = element("button", className, label);
  made.addEventListener("click", action);
  return made;
}

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/** A class that is on some elements, and is taken off them when it moves to others. */
export class Highlight {
  /** @type {Set<Element>} */
  #bearers = new Set();
  #name;

  /** @param {string} name */
  constructor(name) {
    this.#name = name;
  }

  /** @param {Iterable<Element>} elements */
  moveTo(elements) {
    const next = new Set(elements);
    for (const old of this.#bearers)
      if (!next.has(old)) old.classList.remove(this.#name);
    for (const each of next) each.classList.add(this.#name);
    this.#bearers = next;
  }
}

const READING_MILLISECONDS = 4000;

/** A pane that scrolls to the music, but gives way to a reader who scrolls it. */
export class Scroller {
  #pane;
  #touched = -Infinity;

  /** @param {HTMLElement} pane */
  constructor(pane) {
    this.#pane = pane;
    const touch = () => (this.#touched = performance.now());
    pane.addEventListener("wheel", touch, { passive: true });
    pane.addEventListener("touchmove", touch, { passive: true });
    // A press on the pane itself, and on nothing in it, is on its scroll bar.
    pane.addEventListener("pointerdown", ({ target }) => target === pane && touch());
  }

  /**
   * Bring the first of `elements` into view, unless one is there.
   * @param {Element[]} elements
   */
  reveal(elements) {
    const view = this.#pane.getBoundingClientRect();
    const covered = parseFloat(getComputedStyle(this.#pane).scrollPaddingLeft) || 0;
    const shifts = (/** @type {Element} */ each) => {
      const box = each.getBoundingClientRect();
      return {
        left: shift(box.left - view.left - covered, box.width, view.width - covered),
        top: shift(box.top - view.top, box.height, view.height),
      };
    };
    const inView = elements.some((each) => !Object.values(shifts(each)).some(Boolean));
    if (elements.length && !inView) this.#pane.scrollBy(shifts(elements[0]));
  }

  /** @param {Element[]} elements */
  follow(elements) {
    if (performance.now() - this.#touched > READING_MILLISECONDS) this.reveal(elements);
  }
}

/**
 * How far to scroll along one axis. What comes next gets most of the room.
 * @param {number} start
 * @param {number} size
 * @param {number} room
 */
function shift(start, size, room) {
  const slack = size > room ? size - room / 2 : 1;
  const fits = start >= -slack && start + size <= room + slack;
  return fits ? 0 : start - Math.max(room - size, 0) / 4;
}
