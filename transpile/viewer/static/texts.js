/** The score with its packages, and the Python that they became. */

/** @import { Word } from "./listing.js" */
/** @import { Note } from "./piece.js" */
/** @import { Session } from "./session.js" */
/** @import { Place, Text } from "./updates.js" */
import { Highlight, button, byId } from "./elements.js";
import { Listing } from "./listing.js";
import { keyOf } from "./piece.js";

export class Texts {
  /** @type {Map<string, { listing: Listing, tab: HTMLElement }>} */
  #sources = new Map();
  #python = new Listing("The generated Python", (line) => this.#choosePython(line));
  /**
   * The source lines of each line of Python.
   * @type {Place[][]}
   */
  #places = [];
  /**
   * The reverse.
   * @type {Map<string, number[]>}
   */
  #pythonLines = new Map();
  /** The line of Python through which the choice is being made. */
  #through = 0;
  /** @type {Note[]} */
  #heard = [];
  #chosen = new Highlight("chosen");
  #calling = new Highlight("calling");
  #sounding = new Highlight("sounding");
  #session;

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
    byId("python").append(this.#python.pane);
    byId("python-tab").addEventListener("click", () => this.#open(null));
    session.on("choice", () => this.#markChoice());
    session.on("reveal", () => this.reveal(session.places));
    session.on("time", () => this.#markSounding());
  }

  /** @param {Text[]} texts the score, and then its packages */
  setSources(texts) {
    const old = this.#sources;
    this.#sources = new Map(
      texts.map(({ name }) => [name, old.get(name) ?? this.#add(name)]),
    );
    for (const [name, { listing, tab }] of old) {
      if (!this.#sources.has(name))
        [listing.pane, tab].forEach((each) => each.remove());
    }
    for (const text of texts) this.#sources.get(text.name)?.listing.show(text);
    byId("texts").hidden = !texts.length;
    const isOpen = [...this.#sources.values()].some(
      ({ listing }) => !listing.pane.hidden,
    );
    if (texts.length && !isOpen) this.#open(texts[0].name);
    this.#markAfresh();
  }

  /**
   * @param {Text} text
   * @param {Place[][]} places
   */
  setPython(text, places) {
    this.#python.show(text);
    byId("python-name").textContent = text.name;
    this.#places = places;
    this.#pythonLines.clear();
    places.forEach((ofLine, index) => {
      for (const key of ofLine.map(keyOf)) {
        if (!this.#pythonLines.get(key)?.push(index + 1))
          this.#pythonLines.set(key, [index + 1]);
      }
    });
    this.#markAfresh();
  }

  /**
   * Scroll both texts to these lines.
   * @param {Place[]} places
   */
  reveal(places) {
    const source = places.length ? this.#sources.get(places[0].file) : null;
    if (!source) return;
    this.#showSource(places[0].file);
    source.listing.scroller.reveal(source.listing.rows([places[0].line]));
    this.#python.scroller.reveal(this.#pythonRows(places));
  }

  /** @param {string} file */
  #add(file) {
    const listing = new Listing(file, (line) =>
      this.#session.chooseLines([{ file, line }]),
    );
    const tab = button("tab", file, () => this.#open(file));
    listing.pane.hidden = true;
    byId("source").append(listing.pane);
    byId("python-tab").before(tab);
    return { listing, tab };
  }

  /**
   * Null is the Python, which in a narrow window leaves the source only its chosen line.
   * @param {string | null} file
   */
  #open(file) {
    byId("texts").classList.toggle("showing-python", file === null);
    byId("python-tab").ariaPressed = String(file === null);
    if (file !== null) this.#showSource(file);
    const { places } = this.#session;
    for (const [name, { listing }] of this.#sources) {
      listing.scroller.reveal(this.#sourceRows(places, name));
    }
    this.#python.scroller.reveal(this.#pythonRows(places));
  }

  /** @param {string} file */
  #showSource(file) {
    for (const [name, { listing, tab }] of this.#sources) {
      listing.pane.hidden = name !== file;
      tab.ariaPressed = String(name === file);
    }
  }

  /** @param {number} line */
  #choosePython(line) {
    this.#through = line;
    this.#session.chooseLines(this.#places[line - 1] ?? []);
    this.#through = 0;
  }

  #markAfresh() {
    this.#heard = [];
    this.#markChoice();
    this.#markSounding();
  }

  #markChoice() {
    const { note, places } = this.#session;
    const calls = note?.places.slice(1) ?? [];
    const [source, python] = [this.#sourceRows(places), this.#pythonRows(places)];
    this.#chosen.moveTo([...source, ...python, ...this.#python.rows([this.#through])]);
    this.#calling.moveTo([...this.#sourceRows(calls), ...this.#pythonRows(calls)]);
    byId("source").querySelector("[aria-current]")?.removeAttribute("aria-current");
    source.at(0)?.setAttribute("aria-current", "true");
    this.#markWords("chosen", note ? [note] : []);
    const listing = places.length ? this.#sources.get(places[0].file)?.listing : null;
    if (listing) listing.current = places[0].line;
    this.#python.current = this.#through || Number(python.at(0)?.dataset.number ?? 0);
  }

  #markSounding() {
    const notes = this.#session.sounding;
    if (
      notes.length === this.#heard.length &&
      notes.every((n, i) => n === this.#heard[i])
    )
      return;
    this.#heard = notes;
    const places = notes.flatMap((note) => note.places);
    this.#sounding.moveTo([...this.#sourceRows(places), ...this.#pythonRows(places)]);
    this.#markWords("sounding", notes);
    for (const [file, { listing }] of this.#sources) {
      listing.scroller.follow(this.#sourceRows(places, file));
    }
    this.#python.scroller.follow(this.#pythonRows(places));
  }

  /**
   * @param {string} name
   * @param {Note[]} notes
   */
  #markWords(name, notes) {
    for (const [file, { listing }] of this.#sources) {
      /** @type {Word[]} */
      const words = notes.flatMap(({ origin }) =>
        origin?.file === file && origin.columns
          ? [[origin.line, ...origin.columns]]
          : [],
      );
      listing.markWords(name, words);
    }
  }

  /**
   * @param {Place[]} places
   * @param {string} [only] a file
   */
  #sourceRows(places, only) {
    return places
      .filter(({ file }) => file === (only ?? file))
      .flatMap(({ file, line }) => this.#sources.get(file)?.listing.rows([line]) ?? []);
  }

  /** @param {Place[]} places */
  #pythonRows(places) {
    return this.#python.rows(
      places.flatMap((place) => this.#pythonLines.get(keyOf(place)) ?? []),
    );
  }
}
