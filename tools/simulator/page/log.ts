import { byId, element } from "./dom.js";
import type { LogEntry } from "./messages.js";

const MOST_ROWS = 600;
const MARKS = { command: "", reply: "reply", error: "error", note: "" };

const log = byId("log");

function row({ seconds, kind, code, text, detail }: LogEntry): HTMLElement {
  const words = element("span", {}, text, element("i", {}, detail ?? ""));
  const time = element("time", {}, seconds.toFixed(3));
  return element("li", { className: kind }, time, element("b", {}, code ?? MARKS[kind]), words);
}

export function appendToLog(entries: LogEntry[], missed: number): void {
  if (entries.length === 0) return;
  const following = log.scrollHeight - log.scrollTop - log.clientHeight < 24;
  if (missed)
    log.append(row({ seconds: entries[0].seconds, kind: "note", text: `${missed} earlier events not shown` }));
  log.append(...entries.map(row));
  while (log.childElementCount > MOST_ROWS) log.firstElementChild?.remove();
  if (following) log.scrollTop = log.scrollHeight;
}

export function clearLog(): void {
  log.replaceChildren();
}

export function startLog(): void {
  byId("clear").onclick = clearLog;
  document.querySelectorAll<HTMLInputElement>("[data-kind]").forEach((filter) => {
    filter.onchange = () => log.classList.toggle(`no-${filter.dataset.kind}`, !filter.checked);
  });
}
