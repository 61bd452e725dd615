import { send } from "./connection.js";
import { byId, element, whenChanged } from "./dom.js";
import type { SettingField, State } from "./messages.js";

const fields = byId("fields");
const inputs = (): HTMLInputElement[] => Array.from(fields.querySelectorAll<HTMLInputElement>("[name]"));

export function showMistake(mistake = ""): void {
  Object.assign(byId("mistake"), { textContent: mistake, hidden: !mistake });
}

export const showSwitches = whenChanged((count: number) => {
  const buttons = Array.from({ length: count }, (_, index) => {
    const number = index + 1;
    const button = element("button", { ariaPressed: "false" }, `SW${number}`);
    const set = (down: boolean): void => {
      if (button.ariaPressed !== String(down)) send({ type: "switch", number, down });
      button.ariaPressed = String(down);
    };
    button.onpointerdown = ({ pointerId }) => {
      button.setPointerCapture(pointerId);
      set(true);
    };
    button.onkeydown = ({ key }) => void ((key === " " || key === "Enter") && set(true));
    button.onpointerup = button.onpointercancel = button.onkeyup = button.onblur = () => set(false);
    return button;
  });
  byId("switches").replaceChildren(...buttons);
});

export const showExamples = whenChanged(({ examples, example }: Pick<State, "examples" | "example">) => {
  const cards = examples.map(({ name, summary, protocol }) =>
    element(
      "button",
      { title: summary, ariaCurrent: String(name === example), onclick: () => send({ type: "example", name }) },
      element("strong", {}, name),
      element("small", {}, protocol),
      element("span", {}, summary),
    ),
  );
  byId("examples").replaceChildren(...cards);
});

/** A setting such as topway.ack matters only under its protocol. */
function showRelevantFields(): void {
  const protocol = inputs().find(({ name }) => name === "protocol")?.value;
  for (const { name, parentElement } of inputs()) {
    parentElement?.toggleAttribute("hidden", name.includes(".") && !name.startsWith(`${protocol}.`));
  }
}

export const showSettings = whenChanged((settings: SettingField[]) => {
  const labels = settings.map(({ key: name, description, value, choices }) => {
    const input = choices
      ? element("select", { name }, ...choices.map((choice) => element("option", {}, choice)))
      : element("input", { name, spellcheck: false, autocomplete: "off" });
    input.value = input.dataset.stored = value;
    return element("label", { title: description }, name, input);
  });
  fields.replaceChildren(...labels);
  showRelevantFields();
});

function startTabs(): void {
  const tabs = Array.from(document.querySelectorAll<HTMLElement>("[role=tab]"));
  for (const chosen of tabs) {
    chosen.onclick = () => {
      showMistake();
      for (const tab of tabs) {
        tab.ariaSelected = String(tab === chosen);
        byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
      }
    };
  }
}

export function startControls(): void {
  startTabs();
  byId("leave").onclick = () => send({ type: "example" });
  byId("reboot").onclick = () => send({ type: "reboot" });
  byId("stop").onclick = () => send({ type: "stop" });

  const trace = byId<HTMLFormElement>("trace");
  trace.onkeydown = ({ key, ctrlKey, metaKey }) =>
    void (key === "Enter" && (ctrlKey || metaKey) && trace.requestSubmit());
  trace.onsubmit = (event) => {
    event.preventDefault();
    send({ type: "trace", text: byId<HTMLTextAreaElement>("trace-text").value });
  };

  fields.onchange = showRelevantFields;
  byId("settings").onsubmit = (event) => {
    event.preventDefault();
    // What is left alone stays unset, so that it goes on following the protocol's default.
    const changed = inputs().filter(({ value, dataset }) => value !== dataset.stored);
    send({ type: "settings", values: Object.fromEntries(changed.map(({ name, value }) => [name, value.trim()])) });
  };
}
