import type { FromPage, ToPage } from "./messages.js";

const RETRY_MILLISECONDS = 1000;

let socket: WebSocket | undefined;

export function send(message: FromPage): void {
  if (socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
}

interface Listener {
  opened(): void;
  closed(): void;
  message(message: ToPage | ArrayBuffer): void;
}

/** Keeps trying, so that a page left open picks up a restarted simulator. */
export function connect(listener: Listener): void {
  socket = new WebSocket(`ws://${location.host}/live`);
  socket.binaryType = "arraybuffer";
  socket.onopen = listener.opened;
  socket.onmessage = ({ data }) => listener.message(typeof data === "string" ? JSON.parse(data) : data);
  socket.onclose = () => {
    listener.closed();
    setTimeout(connect, RETRY_MILLISECONDS, listener);
  };
}
