/** A basic packet, as hex without spaces. Text in quotes becomes ASCII. */
export function packet(body: string): string {
  const hex = body.replace(/"([^"]*)"/g, (_, text: string) => Buffer.from(text, "latin1").toString("hex"));
  return `aa${hex.replace(/\s/g, "").toLowerCase()}cc33c33c`;
}

export const packets = (...bodies: string[]): string => bodies.map(packet).join("\n");

/** `:>` and `!>`. */
export const OK = "3a3e";
export const REFUSED = "213e";

/** A number as `size` bytes of hex. */
export const hex = (value: number, size: number): string => value.toString(16).padStart(2 * size, "0");
