/** What the engraved page and the piano roll do alike. */

/** @import { Note } from "./piece.js" */
/** @import { Session } from "./session.js" */
/**
 * @typedef {object} Picture
 * @property {HTMLElement} pane
 * @property {(note: Note) => Element[]} shapesOf
 * @property {(event: MouseEvent) => Note | null} noteAt
 * @property {(event: MouseEvent) => number | null} barAt
 * @property {(time: number) => Element | null} placeCursor gives what should stay in
 *   view
 * @property {(first: number, last: number) => void} shadeBars
 */
import { Highlight, Scroller } from "./elements.js";

const DRAG_PIXELS = 12;

/**
 * Keep `picture` in step with `session`, and give a function that marks it afresh.
 * @param {Picture} picture
 * @param {Session} session
 */
export function link(picture, session) {
  const scroller = new Scroller(picture.pane);
  const [chosen, lit, sounding] = ["chosen", "lit", "sounding"].map(
    (n) => new Highlight(n),
  );
  const shapesOf = (/** @type {Note[]} */ notes) =>
    notes.flatMap((n) => picture.shapesOf(n));
  const choice = () => (session.note ? [session.note] : []);

  const draw = {
    choice() {
      chosen.moveTo(shapesOf(choice()));
      lit.moveTo(shapesOf(session.lit));
    },
    loop() {
      const { first, last } = session.loop;
      picture.shadeBars(first, session.isLooping ? last : -Infinity);
    },
    time() {
      sounding.moveTo(shapesOf(session.sounding));
      const cursor = picture.placeCursor(session.time);
      if (cursor && session.isPlaying) scroller.follow([cursor]);
    },
    reveal() {
      const shapes = shapesOf([...choice(), ...session.lit]);
      const cursor = picture.placeCursor(session.time);
      scroller.reveal(
        shapes.length || !cursor || session.places.length ? shapes : [cursor],
      );
    },
  };
  for (const change of /** @type {const} */ (["choice", "loop", "time", "reveal"])) {
    session.on(change, () => picture.pane.hidden || draw[change]());
  }
  listenToPointer(picture, session);
  return () => {
    nameLines(picture.pane);
    if (!picture.pane.hidden)
      [draw.choice, draw.loop, draw.time].forEach((each) => each());
  };
}

/**
 * Only the picture that shows has `data-line`, so that a script finds each note once.
 * @param {HTMLElement} pane
 */
function nameLines(pane) {
  const [shown, unseen] = ["data-line", "data-unseen"];
  const [from, to] = pane.hidden ? [shown, unseen] : [unseen, shown];
  for (const note of pane.querySelectorAll(`[${from}]`)) {
    note.setAttribute(to, note.getAttribute(from) ?? "");
    note.removeAttribute(from);
  }
}

/**
 * A click chooses a note or a bar. A drag, or a click with Shift, loops bars.
 * @param {Picture} picture
 * @param {Session} session
 */
function listenToPointer(picture, session) {
  /** @type {{ x: number, y: number, bar: number | null, isDrag: boolean } | null} */
  let press = null;
  picture.pane.addEventListener("mousedown", (event) => {
    press = { x: event.x, y: event.y, bar: picture.barAt(event), isDrag: false };
  });
  picture.pane.addEventListener("mousemove", (event) => {
    if (event.buttons !== 1 || !press || press.bar === null) return;
    press.isDrag ||= Math.hypot(event.x - press.x, event.y - press.y) > DRAG_PIXELS;
    const bar = press.isDrag ? picture.barAt(event) : null;
    if (bar !== null) session.loopBars(press.bar, bar);
  });
  picture.pane.addEventListener("click", (event) => {
    const wasDrag = press?.isDrag;
    press = null;
    if (wasDrag) return;
    const [note, bar] = [picture.noteAt(event), picture.barAt(event)];
    if (event.shiftKey && bar !== null) {
      session.loopBars(
        session.note?.bar ?? session.piece.barAt(session.time).number,
        bar,
      );
    } else if (note) session.chooseNote(note);
    else if (bar !== null) session.goTo(session.piece.bar(bar).start);
    else session.chooseLines([]);
  });
  picture.pane.addEventListener("dblclick", (event) => {
    const note = picture.noteAt(event);
    if (note) session.play(note.start);
  });
}
