/**
 * Notes are booked ahead on the audio clock, so a busy page or a loop's seam is not
 * heard.
 */

/** @import { Note, Piece } from "./piece.js" */
/** @typedef {{ start: number, end: number }} Span */
import { INSTANT, countWhile } from "./piece.js";
import { Synthesiser } from "./synthesiser.js";

// In seconds. A browser may wake a hidden tab only once a second.
const AHEAD = 1.5;
const LEAD = 0.04;
const FADE = 0.008;
const SHORTEST_LOOP = 0.05;
const LONGEST_AUDITION = 0.5;
const BOOKING_MILLISECONDS = 100;

/** The browser's audio, which it lets a page open only after a click or a key. */
class Speakers {
  context = new AudioContext();
  synthesiser = new Synthesiser(this.context);
  input = new DynamicsCompressorNode(this.context, {
    threshold: -3,
    knee: 0,
    ratio: 20,
  });

  constructor() {
    this.input.connect(this.context.destination);
  }
}

/** One unbroken stretch of playing. */
class Run {
  #speakers;
  #sound;
  #loop;
  #bus;
  #began;
  #from;
  #offset;
  #next = 0;

  /**
   * @param {Speakers} speakers
   * @param {Piece} piece
   * @param {Span | null} loop
   * @param {number} from a time of the piece
   * @param {number} when a time of the clock
   */
  constructor(speakers, piece, loop, from, when) {
    this.#speakers = speakers;
    this.#sound = piece.sound;
    this.#loop = loop && {
      ...loop,
      end: Math.max(loop.end, loop.start + SHORTEST_LOOP),
    };
    this.#bus = new GainNode(speakers.context);
    this.#bus.connect(speakers.input);
    this.#began = when;
    this.#from = from;
    this.#offset = when - from;
    this.#enter(from);
    this.book();
  }

  /**
   * The time of the piece that sounds at this time of the clock.
   * @param {number} when
   */
  timeAt(when) {
    const [time, loop] = [this.#from + Math.max(when - this.#began, 0), this.#loop];
    if (!loop || time < loop.end) return time;
    return loop.start + ((time - loop.start) % (loop.end - loop.start));
  }

  book() {
    const { strokes } = this.#sound;
    const horizon = this.#speakers.context.currentTime + AHEAD;
    for (;;) {
      const limit = Math.min(
        (this.#loop?.end ?? Infinity) - INSTANT,
        horizon - this.#offset,
      );
      while (this.#next < strokes.length && strokes[this.#next][0] < limit) {
        this.#strike(this.#next++, 0);
      }
      if (!this.#loop || this.#loop.end + this.#offset >= horizon) return;
      this.#offset += this.#loop.end - this.#loop.start;
      this.#enter(this.#loop.start);
    }
  }

  /** @param {number} when */
  stop(when) {
    this.#bus.gain.setTargetAtTime(0, when, FADE);
    setTimeout(() => this.#bus.disconnect(), 1000 * (LEAD + 20 * FADE));
  }

  /**
   * Go on from `time`, with the notes that are held there.
   * @param {number} time
   */
  #enter(time) {
    const { strokes } = this.#sound;
    this.#next = countWhile(strokes, ([start]) => start < time - INSTANT);
    for (let index = 0; index < this.#next; index++) {
      if (strokes[index][1] > time + INSTANT) this.#strike(index, time);
    }
  }

  /**
   * @param {number} index
   * @param {number} from
   */
  #strike(index, from) {
    const [sound, to] = [this.#sound, this.#loop?.end ?? Infinity];
    const { synthesiser } = this.#speakers;
    synthesiser.strike(sound, sound.strokes[index], from, to, this.#offset, this.#bus);
  }
}

export class Player {
  /** @type {Speakers | null} */
  #opened = null;
  /** @type {Run | null} */
  #run = null;
  #timer = 0;
  #onEnd;

  /** @param {() => void} onEnd */
  constructor(onEnd) {
    this.#onEnd = onEnd;
  }

  /** The time of the piece that is heard, or null when none is playing. */
  get time() {
    if (!this.#run) return null;
    const { context } = this.#speakers;
    return this.#run.timeAt(context.currentTime - (context.outputLatency || 0));
  }

  /**
   * @param {Piece} piece
   * @param {Span | null} loop
   * @param {(reached: number) => number} from where to start, given where playing has
   *   got to
   */
  play(piece, loop, from) {
    const when = this.#speakers.context.currentTime + LEAD;
    let time = from(this.#run?.timeAt(when) ?? 0);
    if (loop && (time < loop.start || time >= loop.end)) time = loop.start;
    this.stop(when);
    const run = (this.#run = new Run(this.#speakers, piece, loop, time, when));
    this.#timer = setInterval(() => {
      if (!loop && (this.time ?? 0) >= piece.end) this.#finish();
      else run.book();
    }, BOOKING_MILLISECONDS);
  }

  stop(when = 0) {
    this.#run?.stop(when || this.#speakers.context.currentTime);
    this.#run = null;
    clearInterval(this.#timer);
  }

  /**
   * Sound one note briefly.
   * @param {Piece} piece
   * @param {Note} note
   */
  audition({ sound }, { index, start }) {
    const { context, synthesiser, input } = this.#speakers;
    const [to, offset] = [start + LONGEST_AUDITION, context.currentTime + LEAD - start];
    synthesiser.strike(sound, sound.strokes[index], 0, to, offset, input);
  }

  #finish() {
    this.#run = null; // unstopped, so that the last notes die away
    this.stop();
    this.#onEnd();
  }

  get #speakers() {
    this.#opened ??= new Speakers();
    if (this.#opened.context.state === "suspended") void this.#opened.context.resume();
    return this.#opened;
  }
}
