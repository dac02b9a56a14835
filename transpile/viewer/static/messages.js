/** Mistakes, warnings, and what the score printed. */

/** @import { Message, Place } from "./updates.js" */
import { button, byId, element } from "./elements.js";

export class Messages {
  #choose;

  /** @param {(place: Place) => void} choose */
  constructor(choose) {
    this.#choose = choose;
  }

  /**
   * Errors lie over the music, and the rest beneath it.
   * @param {Message[]} messages
   * @param {string} printed
   */
  show(messages, printed) {
    const errors = messages.filter(({ severity }) => severity === "error");
    const others = messages.filter(({ severity }) => severity !== "error");
    byId("mistakes").hidden = !errors.length;
    byId("mistake-count").textContent = errors.length ? counted(errors) : "";
    byId("mistake-list").replaceChildren(...errors.map((each) => this.#item(each)));
    byId("warnings").hidden = !others.length;
    byId("warning-count").textContent = counted(others);
    byId("warning-list").replaceChildren(...others.map((each) => this.#item(each)));
    byId("output").hidden = !printed;
    byId("printed").textContent = printed;
  }

  /** @param {Message} message */
  #item({ severity, place, heading, text, excerpt, notes, help }) {
    const where = place
      ? button("link", heading, () => this.#choose(place))
      : element("span", "place", heading);
    const item = element("li", severity, element("p", "", where, " ", ...prose(text)));
    if (excerpt) {
      const [before, marked, after] = excerpt;
      item.append(
        element("pre", "excerpt", before, element("u", "", marked || " "), after),
      );
    }
    for (const note of notes) item.append(element("p", "note", ...prose(note)));
    if (help)
      item.append(element("p", "help", element("b", "", "Help: "), ...prose(help)));
    return item;
  }
}

/**
 * Such as "2 warnings, 1 hint".
 * @param {Message[]} messages
 */
function counted(messages) {
  const severities = messages.map(({ severity }) => severity);
  const phrases = [...new Set(severities)].map((severity) => {
    const count = severities.filter((each) => each === severity).length;
    return `${count} ${severity}${count === 1 ? "" : "s"}`;
  });
  return phrases.join(", ");
}

/**
 * A message quotes code in backticks.
 * @param {string} text
 */
function prose(text) {
  return text
    .split(/`([^`]+)`/)
    .map((part, index) => (index % 2 ? element("code", "", part) : part));
}
