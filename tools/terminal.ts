/** A line for the user, beside the result on standard output. */
export function printNote(note: string): void {
  console.error(`polypanel: ${note}`);
}

/** What comes from a file or a host must not steer the terminal. */
export function withoutControls(text: string): string {
  return text.replace(/\p{Cc}/gu, "?");
}

/** Turns `aa01` into `aa 01`. */
export function spacedHex(digits: string): string {
  return digits.replace(/..(?!$)/g, "$& ");
}
