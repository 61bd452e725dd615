import { byId } from "./dom.js";
import type { State } from "./messages.js";

const VOLUME = 0.03;
/** For a beep that was over before the page heard of it. */
const BLIP_MILLISECONDS = 60;

const lamp = byId("buzzer");
const wanted = byId<HTMLInputElement>("sound");
let audio: { tone: OscillatorNode; volume: GainNode } | undefined;
let beepsHeard: number | undefined;
let blip: ReturnType<typeof setTimeout> | undefined;

function sound(on: boolean): void {
  lamp.classList.toggle("on", on);
  if (audio) audio.volume.gain.value = on && wanted.checked ? VOLUME : 0;
}

export function showBuzzer({ sounding, hertz, beeps }: State["buzzer"]): void {
  const missed = beeps > (beepsHeard ?? beeps);
  beepsHeard = beeps;
  if (audio && hertz) audio.tone.frequency.value = hertz;
  clearTimeout(blip);
  sound(sounding || missed);
  if (!sounding) blip = setTimeout(sound, BLIP_MILLISECONDS, false);
}

export function startBuzzer(): void {
  // Browsers allow sound only after a gesture.
  const allow = (): void => {
    const context = new AudioContext();
    audio = { tone: new OscillatorNode(context, { type: "square" }), volume: new GainNode(context, { gain: 0 }) };
    audio.tone.connect(audio.volume).connect(context.destination);
    audio.tone.start();
  };
  addEventListener("pointerdown", allow, { once: true });
  wanted.onchange = () => sound(lamp.classList.contains("on"));
}
