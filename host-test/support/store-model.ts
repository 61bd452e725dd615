import assert from "node:assert/strict";
import { request, type Outcome } from "../../tools/store/store-tool.js";
import { Random } from "./fuzz.js";

/** The smallest store, so that a short workload goes round it many times. */
export const SMALL_FLASH = 256 * 1024;
export const SPACE_WINDOW = 40_000;
const SPACES = [0, 1];

/** What a store should hold: files by name, and the start of each space under its number. */
export type Contents = Map<string | number, Buffer>;

function emptyContents(): Contents {
  return new Map(SPACES.map((space) => [space, Buffer.alloc(SPACE_WINDOW, 0xff)]));
}

/** One atomic change: the requests that make it, and the same change to a plain map. */
export interface Change {
  requests: Buffer[];
  apply(contents: Contents): void;
}

export function save(name: string, data: Buffer, inSet = false): Change {
  const half = data.length >> 1;
  const pieces = [data.subarray(0, half), data.subarray(half)].map(request.append);
  return { requests: [request.begin(name, inSet), ...pieces, request.commit()], apply: (map) => map.set(name, data) };
}

export function remove(name: string): Change {
  return { requests: [request.remove(name)], apply: (map) => map.delete(name) };
}

function replaceFolder(folder: string, files: Change[]): Change {
  return {
    requests: [request.beginSetReplacing(folder), ...files.flatMap((file) => file.requests), request.commitSet()],
    apply(map) {
      for (const name of map.keys()) if (String(name).startsWith(folder)) map.delete(name);
      for (const file of files) file.apply(map);
    },
  };
}

function edit(space: number, asked: Buffer, change: (bytes: Buffer) => void): Change {
  return {
    requests: [asked],
    apply(map) {
      map.set(space, Buffer.from(map.get(space)!));
      change(map.get(space)!);
    },
  };
}

export function write(space: number, address: number, data: Buffer): Change {
  return edit(space, request.writeSpace(space, address, data), (bytes) => bytes.set(data, address));
}

function erase(space: number, address: number, length: number): Change {
  return edit(space, request.eraseSpace(space, address, length), (bytes) =>
    bytes.fill(0xff, address, address + length),
  );
}

/** Mixed changes that never need more than a small store has. */
export function workload(seed: number, count: number): Change[] {
  const random = new Random(seed);
  const content = () => random.bytes(random.below([2, 300, 5000][random.below(3)]));
  const anywhere = () => [random.below(2), random.below(SPACE_WINDOW - 5000)] as const;
  const kinds = [
    () => save(`file/${random.below(12)}`, content()),
    () => save("system/settings", random.bytes(40)),
    () => remove(`file/${random.below(12)}`),
    () => write(...anywhere(), content()),
    () => write(...anywhere(), random.bytes(1 + random.below(8))),
    () => erase(...anywhere(), random.below(5000)),
    () =>
      replaceFolder(
        "set/",
        Array.from({ length: random.below(4) }, () => save(`set/${random.below(4)}`, content(), true)),
      ),
  ];
  return Array.from({ length: count }, () => kinds[random.below(kinds.length)]());
}

export const READ_ALL = [request.list(), ...SPACES.map((space) => request.readSpace(space, SPACE_WINDOW))];

/** From the outcomes of READ_ALL. Everything must match its checksum. */
export function contentsOf([files, ...spaces]: Outcome[]): Contents {
  const found = [...files.objects, ...spaces.map(({ objects }, name) => ({ ...objects[0], name }))];
  for (const { name, intact } of found) assert.ok(intact, `${name} does not match its checksum`);
  const contents = new Map(found.map(({ name, bytes }) => [name, Buffer.from(bytes)]));
  assert.equal(contents.size, found.length, "two files have one name");
  return contents;
}

/** The names at which two stores differ. */
export function differences(a: Contents, b: Contents): (string | number)[] {
  return [...new Set([...a.keys(), ...b.keys()])].filter((name) => !(b.has(name) && a.get(name)?.equals(b.get(name)!)));
}

export function requestsOf(changes: Change[]): Buffer[] {
  return changes.flatMap(({ requests }) => requests);
}

export function after(changes: Change[], start = emptyContents()): Contents {
  const contents = new Map(start);
  for (const change of changes) change.apply(contents);
  return contents;
}
