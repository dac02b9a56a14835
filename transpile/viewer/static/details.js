/** The strip that says what is chosen, and how the score came to it. */

/** @import { Note } from "./piece.js" */
/** @import { Session } from "./session.js" */
/** @import { Call, Place } from "./updates.js" */
import { button, byId, element } from "./elements.js";
import { keyOf } from "./piece.js";

const MOST_CALLS = 8;
const FINEST_FRACTION = 16;
/** @type {Record<string, string>} */
const FRACTIONS = { "1/2": "½", "1/3": "⅓", "2/3": "⅔", "1/4": "¼", "3/4": "¾" };

/**
 * @param {Session} session
 * @param {(place: Place) => void} reveal
 */
export function showDetails(session, reveal) {
  const strip = byId("details");
  const advice = [...strip.childNodes];
  session.on("choice", () => {
    const { note, places, lit } = session;
    if (note) strip.replaceChildren(...ofNote(note), trail(note, reveal));
    else if (places.length) strip.replaceChildren(...ofLine(places[0], lit));
    else strip.replaceChildren(...advice);
  });
}

/**
 * `2+1/2` as 2½, and a performer's `2+467/960` as 2.49.
 * @param {string} number
 */
function typeset(number) {
  const [, whole = "", above, below] = /^(?:(\d+)\+)?(\d+)\/(\d+)$/.exec(number) ?? [];
  const glyph = FRACTIONS[`${above}/${below}`];
  if (glyph) return whole + glyph;
  const isWritten = !below || Number(below) <= FINEST_FRACTION;
  return isWritten
    ? number
    : (Number(whole) + Number(above) / Number(below)).toFixed(2);
}

/**
 * @param {string} name
 * @param {string | number} value
 */
function fact(name, value) {
  return element(
    "span",
    "fact",
    element("small", "", name),
    " ",
    element("b", "", `${value}`),
    " ",
  );
}

/** @param {Note} note */
function ofNote({ pitch, bar, beat, length, instrument }) {
  return [
    element("strong", "", pitch, " "),
    fact("bar", bar),
    fact("beat", typeset(beat)),
    fact(
      "length",
      `${typeset(length)} ${/^1$|^\d+\//.test(length) ? "beat" : "beats"}`,
    ),
    fact("instrument", instrument),
  ];
}

/**
 * @param {Place} place
 * @param {Note[]} notes
 */
function ofLine(place, notes) {
  const title = element("strong", "", `Line ${place.line} `);
  if (!notes.length)
    return [title, element("span", "advice", "No note comes from this line.")];
  const [first, last] = [notes[0].bar, notes[notes.length - 1].bar];
  return [
    title,
    fact("notes", notes.length.toLocaleString("en")),
    first === last ? fact("bar", first) : fact("bars", `${first}–${last}`),
  ];
}

/**
 * The note's own line, and then each call that led there.
 * @param {Note} note
 * @param {(place: Place) => void} reveal
 */
function trail({ origin }, reveal) {
  const steps = element("ol", "trail");
  const places = origin?.calls ?? [];
  /**
   * @param {Call} place
   * @param {number} index
   */
  const step = (place, index) => {
    const isNear = place.file === places[index - 1]?.file;
    const label = isNear ? `line ${place.line}` : keyOf(place);
    const link = button("link", label, () => reveal(place));
    const where = place.function ? [" in ", element("code", "", place.function)] : [];
    return element(
      "li",
      "",
      element("small", "", place.how),
      " ",
      element("span", "", link, ...where),
      " ",
    );
  };
  steps.append(...places.slice(0, MOST_CALLS).map(step));
  if (places.length > MOST_CALLS) {
    steps.append(
      element("li", "advice", `and ${places.length - MOST_CALLS} more calls`),
    );
  }
  return steps;
}
