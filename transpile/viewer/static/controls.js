/** The buttons, the fields and the keys. */

/** @import { Session } from "./session.js" */
import { byId } from "./elements.js";

const input = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (byId(id));

/** @param {number} seconds */
function clock(seconds) {
  const whole = Math.floor(seconds);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, "0")}`;
}

/** @param {Session} session */
export function connectTransport(session) {
  const [slider, play, time] = [input("position"), byId("play"), byId("time")];
  play.addEventListener("click", () => session.playOrPause());
  byId("rewind").addEventListener("click", () => session.goTo(0));
  slider.addEventListener("input", () => {
    session.goTo(session.piece.bar(slider.valueAsNumber).start);
  });
  session.on("piece", () => {
    for (const field of ["position", "loop-first", "loop-last"].map(input)) {
      field.min = String(session.piece.bar(-Infinity).number);
      field.max = String(session.piece.bar(Infinity).number);
    }
  });
  session.on("time", () => {
    const { piece, isPlaying } = session;
    const bar = piece.barAt(session.time).number;
    const text = `Bar ${bar} · ${clock(session.time)} / ${clock(Math.round(piece.end))}`;
    if (time.textContent !== text) time.textContent = text;
    slider.valueAsNumber = bar;
    play.ariaLabel = isPlaying ? "Pause" : "Play";
    document.body.classList.toggle("playing", isPlaying);
  });
}

/**
 * A typed number takes effect when it is whole: on leaving its field, Enter or Space.
 * @param {Session} session
 */
export function connectLoop(session) {
  const [loop, first, last] = [byId("loop"), input("loop-first"), input("loop-last")];
  /** @type {HTMLInputElement | null} */
  let typing = null;

  function commit() {
    const field = typing;
    if (!field) return;
    typing = null;
    const whenEmpty = field === first ? -Infinity : Infinity;
    const bar = field.value ? Math.round(field.valueAsNumber) : whenEmpty;
    if (field === first) session.loopBars(bar, Math.max(bar, session.loop.last));
    else session.loopBars(Math.min(bar, session.loop.first), bar);
    show();
  }
  function show() {
    loop.ariaPressed = String(session.isLooping);
    if (typing !== first) first.valueAsNumber = session.loop.first;
    if (typing !== last) last.valueAsNumber = session.loop.last;
  }

  for (const field of [first, last]) {
    field.addEventListener("input", () => (typing = field));
    field.addEventListener("change", commit);
    field.addEventListener("blur", commit);
    field.addEventListener("keydown", ({ key }) => {
      if (key === " " || key === "Enter") commit();
    });
  }
  // Leaving the field would turn the loop on, for the click to turn it off again.
  loop.addEventListener("mousedown", (event) => typing && event.preventDefault());
  loop.addEventListener("click", () => {
    if (typing) typing.blur();
    else session.setLooping(!session.isLooping);
  });
  session.on("loop", show);
}

export function connectWindow() {
  const help = /** @type {HTMLDialogElement} */ (byId("keys"));
  byId("help").addEventListener("click", () => help.showModal());
  for (const each of [help, byId("close")]) {
    each.addEventListener("click", ({ target }) => target === each && help.close());
  }
  byId("theme").addEventListener("click", () => {
    const { style } = document.documentElement;
    const isDark = matchMedia("(prefers-color-scheme: dark)").matches;
    style.colorScheme = style.colorScheme ? "" : isDark ? "light" : "dark";
  });
  document.addEventListener("keydown", ({ key }) => {
    if (key === "Tab") document.body.classList.remove("pointing");
  });
  // A button that took the focus from a click would then take Space, which is for playing.
  document.addEventListener("mousedown", ({ target }) => {
    document.body.classList.add("pointing");
    const control = /** @type {Element} */ (target).closest(
      "button, summary, [type=range]",
    );
    if (!(control instanceof HTMLElement)) return;
    addEventListener("click", () => control.blur(), { once: true });
  });
}

/**
 * @param {Session} session
 * @param {() => void} switchPicture
 */
export function connectKeys(session, switchPicture) {
  const here = () => session.piece.barAt(session.time).number;
  /** @param {number} step */
  const stretchLoop = (step) => {
    const { first, last } = session.loop;
    if (session.isLooping) session.loopBars(first, Math.max(last + step, first));
    else session.loopBars(here(), here());
  };
  /** @type {Record<string, () => void>} */
  const actions = {
    " ": () => session.playOrPause(),
    Enter: () => session.play((session.note ?? session.lit.at(0))?.start ?? 0),
    ArrowLeft: () => session.step(-1),
    ArrowRight: () => session.step(1),
    ArrowUp: () => session.climb(1),
    ArrowDown: () => session.climb(-1),
    "Shift+ArrowLeft": () => stretchLoop(-1),
    "Shift+ArrowRight": () => stretchLoop(1),
    ",": () => session.goTo(session.piece.bar(here() - 1).start),
    ".": () => session.goTo(session.piece.bar(here() + 1).start),
    Home: () => session.goTo(0),
    Escape: () => session.chooseLines([]),
    l: () => session.setLooping(!session.isLooping),
    r: switchPicture,
    "?": () => byId("help").click(),
  };
  document.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey)
      return;
    const { key, shiftKey } = event;
    const name =
      key.length === 1 ? key.toLowerCase() : `${shiftKey ? "Shift+" : ""}${key}`;
    if (!(name in actions) || isTaken(name, /** @type {Element} */ (event.target)))
      return;
    event.preventDefault();
    if (!event.repeat || name !== " ") actions[name]();
  });
}

/**
 * Whether the focused element has its own use for a key.
 * @param {string} key
 * @param {Element} focused
 */
function isTaken(key, focused) {
  if (focused.closest("dialog")) return true;
  if (focused.matches("input")) return key !== " ";
  if (focused.matches("button, summary")) return key === " " || key === "Enter";
  return focused.matches(".scrolling") && (key === "ArrowUp" || key === "ArrowDown");
}
