/** @import { Bar, Music, NoteRow, Origin, Place } from "./updates.js" */

/** Times that are closer than this, in seconds, are the same time. */
export const INSTANT = 0.0005;

/** @param {Place} place */
export const keyOf = ({ file, line }) => `${file}:${line}`;

/**
 * How many of the first `items` pass `test`, which no later one does.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} test
 */
export function countWhile(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

export class Note {
  /**
   * @param {NoteRow} row
   * @param {number} index
   * @param {Origin[]} origins
   */
  constructor(row, index, origins) {
    const [start, end, key, pitch, bar, beat, length, instrument, part, origin] = row;
    this.index = index;
    this.start = start;
    this.end = end;
    this.key = key;
    this.pitch = pitch;
    this.bar = bar;
    this.beat = beat;
    this.length = length;
    this.instrument = instrument;
    this.part = part;
    this.origin = origin === null ? null : origins[origin];
  }

  /**
   * Its own line, and those of the calls that led there.
   * @returns {Place[]}
   */
  get places() {
    return this.origin?.calls ?? [];
  }
}

/** The notes and bars of one version of the music, both in time order. */
export class Piece {
  #longest;
  #outputs;

  /**
   * @param {Pick<Music, "bars" | "notes" | "origins" | "outputs" | "parts" | "sound">}
   *   music
   */
  constructor({ bars, notes, origins, outputs, parts, sound }) {
    this.#outputs = outputs;
    this.bars = bars;
    this.parts = parts;
    this.sound = sound;
    this.notes = notes.map((row, index) => new Note(row, index, origins));
    this.end = bars.at(-1)?.end ?? 0;
    this.#longest = this.notes.reduce((most, n) => Math.max(most, n.end - n.start), 0);
  }

  static empty() {
    const sound = { voices: [], channels: [], strokes: [] };
    return new Piece({
      bars: [],
      notes: [],
      origins: [],
      outputs: [],
      parts: [],
      sound,
    });
  }

  /**
   * The bar of this number, or the nearest one.
   * @param {number} number
   * @returns {Bar}
   */
  bar(number) {
    const before = countWhile(this.bars, (bar) => bar.number < number);
    return this.bars[before] ?? this.bars.at(-1) ?? { number: 1, start: 0, end: 0 };
  }

  /** @param {number} time */
  barAt(time) {
    const begun = countWhile(this.bars, (bar) => bar.start <= time + INSTANT);
    return this.bars[begun - 1] ?? this.bar(0);
  }

  /**
   * The time here of the bar and beat that `other` has at `time`, whatever its tempo.
   * @param {Piece} other
   * @param {number} time
   */
  timeLike(other, time) {
    const old = other.barAt(time);
    const bar = this.bar(old.number);
    if (!time || bar.number !== old.number) return 0;
    const share = (time - old.start) / (old.end - old.start || 1);
    return bar.start + share * (bar.end - bar.start);
  }

  /**
   * Those that start at `start` or later, and before `end`.
   * @param {number} start
   * @param {number} end
   */
  between(start, end) {
    return this.notes.slice(this.#countBefore(start), this.#countBefore(end));
  }

  /** @param {number} time */
  soundingAt(time) {
    const begun = this.between(time - this.#longest, time + 2 * INSTANT);
    return begun.filter((note) => note.end > time + INSTANT);
  }

  /**
   * Those that these lines made, led to, played or wrote.
   * @param {Place[]} places
   */
  notesFrom(places) {
    const keys = new Set(places.map(keyOf));
    const isChosen = (/** @type {Place} */ place) => keys.has(keyOf(place));
    const outputs = this.#outputs.filter((output) => output.places.some(isChosen));
    const sent = new Set(outputs.flatMap((output) => output.notes));
    return this.notes.filter((n) => sent.has(n.index) || n.places.some(isChosen));
  }

  /**
   * The note that starts next after `time`, or last before it, nearest to `like`.
   * @param {number} time
   * @param {number} direction
   * @param {Note | null} like
   */
  neighbour(time, direction, like) {
    const before = this.#countBefore(direction > 0 ? time + 2 * INSTANT : time);
    const next = this.notes[direction > 0 ? before : before - 1];
    return next ? this.startingAt(next.start, like) : null;
  }

  /**
   * In the part of `like` and near its pitch, or else the highest.
   * @param {number} time
   * @param {Note | null} like
   */
  startingAt(time, like) {
    const distance = (/** @type {Note} */ note) =>
      like
        ? 1000 * Math.abs(note.part - like.part) + Math.abs(note.key - like.key)
        : -note.key;
    const chord = this.between(time, time + 2 * INSTANT);
    return chord.sort((a, b) => distance(a) - distance(b)).at(0) ?? null;
  }

  /** @param {number} time */
  #countBefore(time) {
    return countWhile(this.notes, (note) => note.start < time - INSTANT);
  }
}
