// Command 0xF2. The file follows unframed and has no length, so silence ends it.
import { FONTS } from "../../storage/names.js";
import { abandonFile, appendFrom, beginFile, commitFile, TO_END } from "../../storage/store.js";
import { reply } from "../decoder/reply.js";
import { openStream, UNTIL_SILENCE } from "../decoder/stream.js";
import { libraryCapacity } from "./libraries.js";

const LIBRARIES = 60;
const SILENCE = 250;

export default function download(id: number): void {
  if (id >= LIBRARIES) throw new RangeError("libraries are 0x00 to 0x3B");
  const capacity = libraryCapacity(id);
  const draft = beginFile(FONTS + id);
  reply("Please Tx Text Lib!");
  const length = appendFrom(draft, openStream(UNTIL_SILENCE, SILENCE), 0, TO_END);
  if (!length || length > capacity) {
    abandonFile(draft);
    throw new Error(length ? `library ${id} holds ${capacity} bytes, not ${length}` : "no library was sent");
  }
  commitFile(draft);
  reply("******One Text Lib Saved OK!******");
}
