/**
 * What the reader has chosen, and where the music has got to. Every pane listens to it.
 */

/** @import { Note } from "./piece.js" */
/** @import { Place } from "./updates.js" */
/**
 * `choice` and `time` say what is to be drawn; `reveal` asks to scroll to the choice.
 * @typedef {"piece" | "choice" | "reveal" | "loop" | "time"} Change
 */
import { Piece } from "./piece.js";
import { Player } from "./player.js";

export class Session {
  piece = Piece.empty();
  /**
   * The chosen note.
   * @type {Note | null}
   */
  note = null;
  /**
   * The chosen lines of the source.
   * @type {Place[]}
   */
  places = [];
  /**
   * The notes of those lines, when the lines were chosen and not a note.
   * @type {Note[]}
   */
  lit = [];
  /**
   * The numbers of the first and last bars of the loop.
   * @type {[number, number] | null}
   */
  #range = null;
  isLooping = false;

  #resting = 0;
  #frame = 0;
  #changes = new EventTarget();
  #player = new Player(() => this.moveTo(this.note?.start ?? 0));

  /**
   * @param {Change} change
   * @param {() => void} listener
   */
  on(change, listener) {
    this.#changes.addEventListener(change, listener);
  }

  get isPlaying() {
    return this.#player.time !== null;
  }

  get time() {
    return this.#player.time ?? this.#resting;
  }

  /** The notes that are heard. */
  get sounding() {
    return this.isPlaying ? this.piece.soundingAt(this.time) : [];
  }

  /** The bars that a loop repeats, which are all of them until some are chosen. */
  get loop() {
    const [from, to] = this.#range ?? [-Infinity, Infinity];
    const [first, last] = [this.piece.bar(from), this.piece.bar(to)];
    return {
      first: first.number,
      last: last.number,
      start: first.start,
      end: last.end,
    };
  }

  /**
   * Take a new version of the music, and stay in the same place.
   * @param {Piece} piece
   */
  load(piece) {
    const [old, note] = [this.piece, this.note];
    this.piece = piece;
    this.#resting = piece.timeLike(old, this.#resting);
    if (this.isPlaying) this.#play((reached) => piece.timeLike(old, reached));
    if (note) {
      const like = piece.startingAt(piece.timeLike(old, note.start), note);
      this.note = like?.bar === note.bar ? like : null;
      this.places = this.note?.places.slice(0, 1) ?? [];
    } else {
      this.lit = piece.notesFrom(this.places);
    }
    this.#tell("piece", "choice", "loop", "time");
  }

  /** @param {[note: number, pitch: string][]} pitches as the notation spells them */
  respell(pitches) {
    for (const [index, pitch] of pitches) this.piece.notes[index].pitch = pitch;
    this.#tell("choice");
  }

  /** @param {Note | null} note */
  chooseNote(note) {
    [this.note, this.places, this.lit] = [note, note?.places.slice(0, 1) ?? [], []];
    if (note) this.moveTo(note.start);
    if (note && !this.isPlaying) this.#player.audition(this.piece, note);
    this.#tell("choice", "reveal");
  }

  /** @param {Place[]} places */
  chooseLines(places) {
    [this.note, this.places, this.lit] = [null, places, this.piece.notesFrom(places)];
    if (this.lit.length && !this.isPlaying) this.moveTo(this.lit[0].start);
    this.#tell("choice");
    if (places.length) this.#tell("reveal");
  }

  /**
   * Choose the next note, or the one before.
   * @param {number} direction
   */
  step(direction) {
    const { piece, time, note } = this;
    const here =
      note || this.isPlaying ? null : piece.startingAt(time, this.lit[0] ?? null);
    const from =
      this.isPlaying && direction < 0 ? (this.sounding.at(-1)?.start ?? time) : time;
    const next = here ?? piece.neighbour(from, direction, note);
    if (next) this.chooseNote(next);
  }

  /**
   * Choose the note above or below, of those that sound together.
   * @param {number} direction
   */
  climb(direction) {
    const together = this.piece.soundingAt(this.time);
    together.sort((a, b) => b.part - a.part || a.key - b.key);
    const index = this.note ? together.indexOf(this.note) : -1;
    const next = index < 0 ? together.at(-1) : together[index + direction];
    if (!next) return;
    const time = this.time;
    this.chooseNote(next);
    this.moveTo(time); // a held note began earlier, and the way back must stay the same
  }

  /** @param {number} time */
  moveTo(time) {
    this.#resting = time;
    if (this.isPlaying) this.#play(() => time);
    this.#tell("time");
  }

  /** @param {number} time */
  goTo(time) {
    this.moveTo(time);
    this.chooseNote(null);
  }

  /** @param {number} from */
  play(from) {
    if (!this.piece.end) return;
    this.#play(() => (from < this.piece.end ? from : 0));
    cancelAnimationFrame(this.#frame);
    const draw = () => {
      this.#tell("time");
      if (this.isPlaying) this.#frame = requestAnimationFrame(draw);
    };
    draw();
  }

  playOrPause() {
    if (!this.isPlaying) return this.play(this.time);
    const { time } = this;
    this.#player.stop();
    this.moveTo(time);
  }

  /**
   * @param {number} one
   * @param {number} other the bars at the loop's two ends
   */
  loopBars(one, other) {
    const [first, last] = [Math.min(one, other), Math.max(one, other)];
    if (this.isLooping && first === this.#range?.[0] && last === this.#range[1]) return;
    this.#range = [first, last];
    this.setLooping(true);
  }

  /** @param {boolean} isLooping */
  setLooping(isLooping) {
    this.isLooping = isLooping;
    if (this.isPlaying) this.#play((reached) => reached);
    this.#tell("loop");
  }

  /** @param {(reached: number) => number} from */
  #play(from) {
    this.#player.play(this.piece, this.isLooping ? this.loop : null, from);
  }

  /** @param {...Change} changes */
  #tell(...changes) {
    for (const change of changes) this.#changes.dispatchEvent(new Event(change));
  }
}
