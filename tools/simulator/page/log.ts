import { byId, element } from "./dom.js";
import type { LogEntry } from "./messages.js";

const MOST_ROWS = 600;
/** CSS pixels from the end that still count as the end. */
const SLACK = 8;
const MARKS = { command: "", reply: "reply", error: "error", note: "" };

const log = byId("log");
/** Whether the newest row is kept in view. Scrolling up ends that, and scrolling to the end resumes it. */
let following = true;
let lastTop = 0;

function follow(): void {
  if (following) log.scrollTop = log.scrollHeight;
  lastTop = log.scrollTop;
}

function row({ seconds, kind, code, text, detail }: LogEntry): HTMLElement {
  const words = element("span", {}, text, element("i", {}, detail ?? ""));
  const time = element("time", {}, seconds.toFixed(3));
  return element("li", { className: kind }, time, element("b", {}, code ?? MARKS[kind]), words);
}

export function appendToLog(entries: LogEntry[], missed: number): void {
  if (entries.length === 0) return;
  if (missed)
    log.append(row({ seconds: entries[0].seconds, kind: "note", text: `${missed} earlier events not shown` }));
  log.append(...entries.map(row));
  while (log.childElementCount > MOST_ROWS) log.firstElementChild?.remove();
  follow();
}

export function clearLog(): void {
  log.replaceChildren();
}

export function startLog(): void {
  byId("clear").onclick = clearLog;
  new ResizeObserver(follow).observe(log);
  log.onscroll = () => {
    const atEnd = log.scrollHeight - log.scrollTop - log.clientHeight < SLACK;
    following = atEnd || (following && log.scrollTop >= lastTop);
    lastTop = log.scrollTop;
  };
  document.querySelectorAll<HTMLInputElement>("[data-kind]").forEach((filter) => {
    filter.onchange = () => log.classList.toggle(`no-${filter.dataset.kind}`, !filter.checked);
  });
}
