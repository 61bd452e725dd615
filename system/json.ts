/** The engine parses by recursion, and running out of stack is no error that script can catch. */
const MOST_DEPTH = 4;

/** `JSON.parse`, for text from outside. */
export function parseJson(text: string): unknown {
  let depth = 0;
  let quoted = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') quoted = !quoted;
    else if (quoted) at += character === "\\" ? 1 : 0;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > MOST_DEPTH)
      throw new Error("the JSON nests too deeply");
  }
  return JSON.parse(text);
}
