import iconv from "iconv-lite";
import { CODE_PAGES, doubleByteTable } from "../../fonts/code-pages.js";
import { HAS_CLEAR, HAS_TRANSLUCENT } from "../../graphics/picture-format.js";
import { LONGEST_STRING } from "../../protocols/topway/addresses.js";
import { blame, InputError } from "../input-error.js";
import { fontOptions, packFont } from "../assets/font.js";
import { encodeFont } from "../assets/font-format.js";
import { decodeImage, type Image } from "../assets/image.js";
import { encodePicture } from "../assets/picture.js";
import { checked } from "../text-file.js";
import { resized, without } from "./artwork.js";
import { type Box, isCell, type Project } from "./schema.js";
import { sevenSegment } from "./seven-segment.js";
import { words } from "./shapes.js";

export interface Picture {
  offset: number;
  width: number;
  height: number;
  opaque: boolean;
}

interface FontInUse {
  /** Its face and cell, which are filled in once all of its characters are known. */
  record: Buffer;
  offset: number;
  characters: Set<string>;
  showsStrings: boolean;
}

/** The face, and the width and height of a cell. */
const FONT_RECORD_SIZE = 12;
/** In a font's record, in place of an offset. */
const BUILT_IN_FACE = 0;
/** Where a stored picture has them. */
const PICTURE_FLAGS = 3;
export const GLASS = { long: 480, short: 320 };
const CELL = /^(\d{1,3})x(\d{1,3})$/;

const isDoubleByte = (encoding: string): boolean => doubleByteTable(encoding) !== undefined;

/** The compiled project as it grows. Whatever is added twice is stored once. */
export class ProjectFile {
  readonly header: Buffer;
  readonly #pieces: Uint8Array[];
  #size: number;
  readonly #offsets = new Map<string, number>();
  readonly #pictures = new Map<string, Promise<Picture>>();
  readonly #fonts = new Map<string, FontInUse>();

  constructor(
    readonly project: Project,
    private readonly read: (name: string) => Uint8Array,
    headerSize: number,
  ) {
    this.header = Buffer.alloc(headerSize);
    this.#pieces = [this.header];
    this.#size = headerSize;
  }

  /** Returns the offset. */
  add(bytes: Uint8Array): number {
    const key = Buffer.from(bytes).toString("latin1");
    const offset = this.#offsets.get(key) ?? this.#append(bytes);
    this.#offsets.set(key, offset);
    return offset;
  }

  addWords(values: readonly number[]): number {
    return this.add(words(values));
  }

  /** Text for a string variable, in the project's code page and with a zero after it. */
  addString(text: string): { offset: number; length: number } {
    const encoding = CODE_PAGES[this.project.codePage - 1];
    const bytes = iconv.encode(text.normalize(), encoding);
    if (iconv.decode(bytes, encoding) !== text.normalize() || bytes.includes(0)) {
      throw new InputError(
        `${JSON.stringify(text)} cannot be written in code page ${this.project.codePage} (${encoding})`,
      );
    }
    if (bytes.length > LONGEST_STRING)
      throw new InputError(`a string holds ${LONGEST_STRING} bytes, not ${bytes.length}`);
    return { offset: this.add(Buffer.concat([bytes, Buffer.of(0)])), length: bytes.length };
  }

  /** `make` runs only once for each `recipe`. */
  drawn(recipe: unknown[], make: () => Promise<Image>): Promise<Picture> {
    const key = JSON.stringify(recipe);
    const picture =
      this.#pictures.get(key) ??
      make().then((image) => {
        const bytes = encodePicture(image);
        const opaque = !(bytes[PICTURE_FLAGS] & (HAS_CLEAR | HAS_TRANSLUCENT));
        return { offset: this.add(bytes), width: image.width, height: image.height, opaque };
      });
    this.#pictures.set(key, picture);
    return picture;
  }

  picture(name: string, transparent?: string): Promise<Picture> {
    return this.drawn(["file", name, transparent], () => this.#image(name, transparent));
  }

  /**
   * For pages larger than the glass: a picture at the size that it has there, when it lies in this place. The firmware
   * can reduce it too, but takes ten times as long, and a reply would wait for that.
   */
  async reduced(
    name: string,
    transparent: string | undefined,
    [x, y, across, down]: Box,
  ): Promise<Picture | undefined> {
    const sides = [this.project.width, this.project.height];
    const [long, short] = [Math.max(...sides), Math.min(...sides)];
    if (long <= GLASS.long && short <= GLASS.short) return undefined;
    const [glass, page] = GLASS.long * short <= GLASS.short * long ? [GLASS.long, long] : [GLASS.short, short];
    const cellOf = (position: number): number => Math.floor((position * glass) / page);
    const [width, height] = [cellOf(x + across - 1) + 1 - cellOf(x), cellOf(y + down - 1) + 1 - cellOf(y)];
    return this.drawn(["reduced", name, transparent, width, height], async () =>
      resized(await this.#image(name, transparent), width, height),
    );
  }

  /** The offset of the font's record. It will hold these characters or, without them, those of the code page. */
  font(name: string, characters?: string): number {
    let font = this.#fonts.get(name);
    if (!font) {
      if (!Object.hasOwn(this.project.fonts, name) && !CELL.test(name)) {
        throw new InputError(`the font "${name}" is neither in "fonts" nor a cell size such as "12x24"`);
      }
      const record = Buffer.alloc(FONT_RECORD_SIZE);
      font = { record, offset: this.#append(record), characters: new Set(), showsStrings: false };
      this.#fonts.set(name, font);
    }
    for (const character of characters ?? "") if (character >= " ") font.characters.add(character);
    font.showsStrings ||= characters === undefined;
    return font.offset;
  }

  async finish(): Promise<Buffer> {
    for (const [name, font] of this.#fonts) {
      words(await blame(`font "${name}"`, () => this.#fontRecord(name, font))).copy(font.record);
    }
    return Buffer.concat(this.#pieces);
  }

  async #fontRecord(name: string, { characters, showsStrings }: FontInUse): Promise<number[]> {
    const { fonts, codePage } = this.project;
    const font = Object.hasOwn(fonts, name) ? fonts[name] : { cell: name.split("x").map(Number) };
    const [width = 0, height = 0] = font.cell ?? [];
    if (font.cell && !isCell(font.cell)) {
      throw new InputError("a cell is from 4x6 to 255x255");
    }
    if (!("file" in font) || font.file === undefined) {
      if (!font.cell) throw new InputError('it needs a "file", or a "cell" for a built-in font');
      const segments = "builtIn" in font && font.builtIn === "sevenSegment";
      // With no cell in its record, a font keeps its own widths.
      return segments
        ? [this.add(encodeFont(await sevenSegment(width, height), 4)), 0, 0]
        : [BUILT_IN_FACE, width, height];
    }
    // A double-byte set takes hundreds of kilobytes, so it has to be asked for, and with grey edges it would fill a Pico.
    const encoding = CODE_PAGES[codePage - 1];
    const encodings = font.encodings ?? (showsStrings && !isDoubleByte(encoding) ? [encoding] : []);
    const options = {
      size: font.size ?? (height || undefined),
      characters: ` ${font.characters ?? ""}${[...characters].join("")}`,
      encodings,
      smooth: font.smooth ?? !encodings.some(isDoubleByte),
    };
    return [this.add(await packFont(this.read(font.file), checked(fontOptions, options, ""))), width, height];
  }

  async #image(name: string, transparent?: string): Promise<Image> {
    const bytes = this.read(name);
    const image = await blame(name, () => decodeImage(bytes));
    return transparent ? without(image, transparent) : image;
  }

  #append(bytes: Uint8Array): number {
    this.#pieces.push(bytes);
    return (this.#size += bytes.length) - bytes.length;
  }
}
