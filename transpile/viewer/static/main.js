/**
 * Builds the viewer, and feeds it the updates in the document and those from the
 * server.
 */

/** @import { Music, Update } from "./updates.js" */
import {
  connectKeys,
  connectLoop,
  connectTransport,
  connectWindow,
} from "./controls.js";
import { showDetails } from "./details.js";
import { byId } from "./elements.js";
import { Messages } from "./messages.js";
import { link } from "./picture.js";
import { Piece } from "./piece.js";
import { Roll } from "./roll.js";
import { Session } from "./session.js";
import { Sheet } from "./sheet.js";
import { Texts } from "./texts.js";

const STATES = {
  working: "Running…",
  live: "Live",
  mistakes: "Not updated",
  lost: "Not connected",
};

const session = new Session();
const [sheet, roll] = [new Sheet(session), new Roll(session)];
session.on("piece", () => {
  sheet.outdate();
  roll.draw();
});
const [markSheet, markRoll] = [link(sheet, session), link(roll, session)];
const texts = new Texts(session);
const messages = new Messages((place) => session.chooseLines([place]));
/**
 * The last good music.
 * @type {Music | null}
 */
let shown = null;

/** @param {boolean} isRoll */
function showPicture(isRoll) {
  [sheet.pane.hidden, roll.pane.hidden, byId("legend").hidden] = [
    isRoll,
    !isRoll,
    !isRoll,
  ];
  byId("show-sheet").ariaPressed = String(!isRoll);
  byId("show-roll").ariaPressed = String(isRoll);
  roll.draw();
  markSheet();
  markRoll();
  (isRoll ? roll : sheet).pane.querySelector(".chosen, .lit, .cursor")?.scrollIntoView({
    block: "nearest",
    inline: "center",
  });
}

/** @param {keyof typeof STATES} state */
function showState(state) {
  if (state !== "working") byId("slow").hidden = true;
  Object.assign(byId("state"), { className: state, textContent: STATES[state] });
}

/** @param {Update} update */
function apply(update) {
  switch (update.kind) {
    case "working":
      return showState("working");
    case "slow":
      byId("slow").hidden = false;
      return messages.show(shown?.messages ?? [], shown?.printed ?? "");
    case "music":
      shown = update;
      document.title = byId("title").textContent = update.title;
      byId("composer").textContent = update.composer;
      document.body.classList.add("has-music");
      session.load(new Piece(update));
      messages.show(update.messages, update.printed);
      return showState("live");
    case "page":
      sheet.setPage(update.number, update.svg);
      return markSheet();
    case "respellings":
      session.respell(update.pitches);
      return roll.retitle();
    case "sources":
      return texts.setSources(update.texts);
    case "python":
      return texts.setPython(update.text, update.places);
    case "complete":
      return sheet.keepPages(update.pages);
    case "mistakes":
      if (shown) {
        // The last good music keeps its own text, which these messages are not about.
        const unlinked = update.messages.map((each) => ({ ...each, place: null }));
        messages.show(unlinked, update.printed);
      } else {
        texts.setSources(update.texts);
        messages.show(update.messages, update.printed);
      }
      return showState("mistakes");
  }
}

showDetails(session, (place) => texts.reveal([place]));
connectTransport(session);
connectLoop(session);
connectWindow();
connectKeys(session, () => showPicture(Boolean(roll.pane.hidden)));
byId("show-sheet").addEventListener("click", () => showPicture(false));
byId("show-roll").addEventListener("click", () => showPicture(true));

/** @type {{ updates: Update[], events: string | null }} */
const { updates, events } = JSON.parse(byId("updates").textContent ?? "");
updates.forEach(apply);
sheet.adopt();
markSheet();

if (events) {
  byId("state").hidden = false;
  const stream = new EventSource(events);
  stream.addEventListener("message", ({ data }) => apply(JSON.parse(data)));
  stream.addEventListener("error", () => showState("lost"));
}
