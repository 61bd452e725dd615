import { showBuzzer, startBuzzer } from "./buzzer.js";
import { connect, send } from "./connection.js";
import { showExamples, showMistake, showSettings, showSwitches, startControls } from "./controls.js";
import { byId, element, whenChanged } from "./dom.js";
import { paint, showBacklight, startGlass } from "./glass.js";
import { appendToLog, clearLog, startLog } from "./log.js";
import type { State, ToPage } from "./messages.js";

const COPIED_MILLISECONDS = 900;

const showPorts = whenChanged((ports: string[]) => {
  const buttons = ports.map((port) => {
    const button = element("button", { title: "Open this in your host program. Click to copy." }, port);
    button.onclick = async () => {
      await navigator.clipboard.writeText(port);
      button.textContent = "Copied".padEnd(port.length, "\u00a0");
      setTimeout(() => (button.textContent = port), COPIED_MILLISECONDS);
    };
    return button;
  });
  byId("ports").replaceChildren(...buttons);
});

function showHost(text: string, connected = false): void {
  byId("host").textContent = text;
  byId("host").classList.toggle("on", connected);
}

function showState(state: State): void {
  const { examples, example, hosts, protocol } = state;
  const facts = [`${state.baud} baud`, example ? `example: ${example}` : `board: ${state.board}`];
  byId("summary").replaceChildren(element("strong", {}, protocol), facts.join(" · "));
  byId("leave").hidden = !example;
  byId("stop").hidden = !state.playing;
  byId("totals").textContent = `${state.commands} commands · ${state.lostBytes} bytes lost`;
  showHost(hosts.length ? "Host connected" : "No host", hosts.length > 0);
  showPorts(state.ports);
  showSwitches(state.switches);
  showExamples({ examples, example });
  showSettings(state.settings);
  showBacklight(state.backlight);
  showBuzzer(state.buzzer);
}

function receive(message: ToPage | ArrayBuffer): void {
  if (message instanceof ArrayBuffer) return paint(message);
  if (message.type === "outcome") return showMistake(message.mistake);
  if (message.state) showState(message.state);
  appendToLog(message.entries, message.missed);
  send({ type: "shown" });
}

startGlass();
startBuzzer();
startControls();
startLog();
connect({
  message: receive,
  opened() {
    document.body.classList.remove("offline");
    clearLog();
  },
  closed() {
    document.body.classList.add("offline");
    showHost("The simulator is not running");
    showBuzzer({ sounding: false, hertz: 0, beeps: 0 });
  },
});
