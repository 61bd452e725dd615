// The store's C, as the tools link it, against the NOR model. scripting.test.ts has the firmware's side.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { crc32, gunzipSync } from "node:zlib";
import { BANK_SIZE, blankFlash, NorFlash, PowerCut, SECTOR_SIZE } from "../../tools/models/nor-flash.js";
import { buildStoreTool, perform, request, type Outcome, type StoreTool } from "../../tools/store/store-tool.js";
import {
  after,
  contentsOf,
  differences,
  READ_ALL,
  remove,
  requestsOf,
  save,
  SMALL_FLASH,
  SPACE_WINDOW,
  workload,
  write,
  type Change,
  type Contents,
} from "../support/store-model.js";
import { fuzz, Random } from "../support/fuzz.js";

const MISSING = "there is no such file";
const FULL = "the store is full";

let tool: StoreTool;
let sanitizedTool: StoreTool;

function flashOf(bytes: Uint8Array): NorFlash {
  return new NorFlash({ violation: (message) => assert.fail(message) }, bytes);
}

function replay(flash: NorFlash, outcomes: Outcome[]): number {
  return outcomes.flatMap(({ operations }) => operations).reduce((time, next) => time + perform(flash, next), 0);
}

/** Boots, makes the requests, and leaves their effect in the flash. */
function run(flash: NorFlash, requests: Buffer[]): Outcome[] {
  const [mounted, ...outcomes] = tool([request.mount(flash.bytes), ...requests]);
  assert.equal(mounted.failure, undefined);
  replay(flash, outcomes);
  return outcomes;
}

function failures(outcomes: Outcome[]): string[] {
  return outcomes.flatMap(({ failure }) => (failure && failure !== MISSING ? [failure] : []));
}

function make(flash: NorFlash, changes: Change[]): void {
  assert.deepEqual(failures(run(flash, requestsOf(changes))), []);
}

function assertHolds(flash: NorFlash, expected: Contents): void {
  assert.deepEqual(differences(contentsOf(run(flash, READ_ALL)), expected), []);
}

function freeBytes(flash: NorFlash): number {
  return run(flash, [request.list()])[0].freeBytes;
}

/** How many requests programmed far more than they brought. */
function countMoves(requests: Buffer[], outcomes: Outcome[]): number {
  const programmed = ({ operations }: Outcome) => operations.reduce((sum, { data }) => sum + (data?.length ?? 0), 0);
  return outcomes.filter((outcome, index) => programmed(outcome) > requests[index].length + 1500).length;
}

function times<Item>(count: number, item: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => item(index));
}

function journalSectors(image: Uint8Array): number[] {
  return times(image.length / SECTOR_SIZE, (sector) => sector * SECTOR_SIZE).filter(
    (at) => Buffer.from(image.subarray(at, at + 3)).toString() === "PPJ",
  );
}

describe("the store", () => {
  before(async () => {
    [tool, sanitizedTool] = [await buildStoreTool(), await buildStoreTool(true)];
  });

  for (const size of [SMALL_FLASH, 15.25 * 2 ** 20]) {
    fuzz(`equals a plain map through reboots (${size / 1024} KB)`, (_, seed) => {
      const flash = flashOf(blankFlash(size));
      const changes = workload(seed, size === SMALL_FLASH ? 3000 : 900);
      for (let done = 300; done <= changes.length; done += 300) {
        const outcomes = run(flash, [...requestsOf(changes.slice(done - 300, done)), ...READ_ALL]);
        const expected = after(changes.slice(0, done));
        assert.deepEqual(failures(outcomes), []);
        assert.deepEqual(differences(contentsOf(outcomes.slice(-READ_ALL.length)), expected), []);
        assertHolds(flash, expected);
      }
    });
  }

  it("takes any number of scattered small writes to a space", () => {
    const random = new Random(4);
    const flash = flashOf(blankFlash(SMALL_FLASH));
    const changes = times(4000, () => write(random.below(2), random.below(SPACE_WINDOW - 2), random.bytes(2)));
    make(flash, changes);
    assertHolds(flash, after(changes));
  });

  it("gives a space room only for what is written, wherever that is", () => {
    const flash = flashOf(blankFlash(SMALL_FLASH));
    const before = freeBytes(flash);
    const outcomes = run(flash, [
      request.writeSpace(3, 0x1deffff, Buffer.from("ab")),
      request.readSpace(3, 0x1df0002),
      request.writeSpace(3, 2 ** 25 - 1, Buffer.from("ab")),
      request.eraseSpace(3, 0, 2 ** 25),
    ]);
    assert.equal(Buffer.from(outcomes[1].objects[0].bytes.subarray(-4)).toString("hex"), "ff6162ff");
    assert.deepEqual(failures(outcomes), ["the address is outside the stored memory"]);
    assert.deepEqual([outcomes[0].freeBytes, outcomes[3].freeBytes], [before - 2, before]);
  });

  it("opens an image of format version 1", () => {
    const image = gunzipSync(readFileSync(new URL("store-v1.img.gz", import.meta.url)));
    const changes = [
      save("system/settings", Buffer.from('{"protocol":"dwin","rotation":90}')),
      save("asset/picture/7", Buffer.alloc(10_000, "picture")),
      save("digole/empty", Buffer.alloc(0)),
      write(1, 970, Buffer.from("eeprom")),
    ];
    const flash = flashOf(image);
    assertHolds(flash, after(changes));
    make(flash, workload(5, 50));
    assertHolds(flash, after(workload(5, 50), after(changes)));
  });

  describe("when the power is cut", () => {
    /** Tears each flash operation of the changes in turn. Returns how often stored data was moved. */
    function cutEverywhere(flash: NorFlash, start: Contents, changes: Change[]): number {
      const [, ...outcomes] = tool([request.mount(flash.bytes), ...requestsOf(changes)]);
      assert.deepEqual(failures(outcomes), []);
      const moves = countMoves(requestsOf(changes), outcomes);
      const goOn = save("system/later", Buffer.from("still writable"));
      const probe = [...READ_ALL, ...goOn.requests, request.mount(), ...READ_ALL];
      let old = start;
      for (const change of changes) {
        const next = after([change], old);
        const operations = outcomes.splice(0, change.requests.length).flatMap((outcome) => outcome.operations);
        const images = operations.map((operation) => {
          const torn = flashOf(flash.bytes.slice());
          torn.cutPowerAfter(0, flash.operations);
          assert.throws(() => perform(torn, operation), PowerCut);
          perform(flash, operation);
          return torn.bytes;
        });
        const results = tool(images.flatMap((image) => [request.mount(image), ...probe]));
        for (const image of images) {
          const result = results.splice(0, 1 + probe.length);
          assert.deepEqual(failures(result), []);
          replay(flashOf(image), result);
          const found = contentsOf(result.slice(1, 1 + READ_ALL.length));
          assert.ok(
            differences(found, old).length === 0 || differences(found, next).length === 0,
            "neither old nor new",
          );
          assert.deepEqual(differences(contentsOf(result.slice(-READ_ALL.length)), after([goOn], found)), []);
        }
        old = next;
      }
      assertHolds(flash, old);
      return moves;
    }

    it("holds the old or the new at every operation, from a blank chip on", () => {
      cutEverywhere(flashOf(blankFlash(SMALL_FLASH)), after([]), workload(6, 25));
    });

    it("does so while a long file erases a whole bank over what was removed", () => {
      const flash = flashOf(blankFlash(2 * SMALL_FLASH));
      const bytes = (count: number) => new Random(count).bytes(count);
      const passing = [save("gone", bytes(300_000)), remove("gone")];
      const before = [save("kept", bytes(9000)), ...passing, ...passing];
      make(flash, before);
      const change = save("kept", bytes(30_000));
      const operations = tool([request.mount(flash.bytes), ...change.requests]).flatMap((each) => each.operations);
      const bank = operations.find(({ size }) => size === BANK_SIZE);
      assert.ok(bank && flash.bytes.subarray(bank.offset, bank.offset + BANK_SIZE).some((byte) => byte !== 0xff));
      cutEverywhere(flash, after(before), [change]);
    });

    it("does so while it reclaims blocks and renews its journal", () => {
      const flash = flashOf(blankFlash(SMALL_FLASH));
      // Garbage in every block, and a journal that is nearly due for a new generation.
      const history = times(48, (index) => [
        save(`kept/${index}`, new Random(index).bytes(2400)),
        save("replaced", Buffer.alloc(1650)),
      ]).flat();
      history.push(...times(90, (index) => write(0, 0, Buffer.of(index))));
      make(flash, history);
      const journal = journalSectors(flash.bytes);
      const moves = cutEverywhere(flash, after(history), workload(8, 40));
      assert.ok(moves >= 3, `only ${moves} moves`);
      assert.notDeepEqual(journalSectors(flash.bytes), journal);
    });
  });

  it("spreads the wear of one record over blocks that hold unchanging data", () => {
    const flash = flashOf(blankFlash(SMALL_FLASH));
    const ballast = save("ballast", new Random(9).bytes(140_000));
    const record = save("record", Buffer.alloc(500));
    make(flash, [ballast, ...times(25_000, () => record)]);
    const mean = flash.wear.reduce((sum, erases) => sum + erases) / flash.wear.length;
    const [least, most] = [Math.min(...flash.wear), Math.max(...flash.wear)];
    assert.ok(least > mean / 10 && most < mean * 2.5, `erases from ${least} to ${most}, mean ${mean}`);
    assertHolds(flash, after([ballast, record]));
  });

  it("spreads the wear of a display that writes once each time it is switched on", () => {
    const flash = flashOf(blankFlash(SMALL_FLASH));
    run(flash, times(640, () => [...save("count", Buffer.alloc(4)).requests, request.mount()]).flat());
    assert.ok(Math.max(...flash.wear) <= 16, `${Math.max(...flash.wear)} erases of one sector`);
  });

  it("falls less than the link's ring behind a 115,200 baud upload while it reclaims", () => {
    // The worst case: every block is in use, and the same sixth of each is garbage.
    const [payload, garbage] = [4092, 680];
    const flash = flashOf(blankFlash());
    const fill = times(239, (block) => [
      request.writeSpace(2, block * payload, Buffer.alloc(payload)),
      request.eraseSpace(2, block * payload, garbage),
    ]);
    assert.deepEqual(failures(run(flash, fill.flat())), []);
    const pieces = times(Math.floor(freeBytes(flash) / 256) - 1, () => request.append(Buffer.alloc(256)));
    const upload = [request.begin("upload"), ...pieces, request.commit()];
    const [, ...outcomes] = tool([request.mount(flash.bytes), ...upload]);
    assert.deepEqual(failures(outcomes), []);
    assert.ok(countMoves(upload, outcomes) >= 7, "too little was reclaimed");
    let [backlog, worst] = [0, 0];
    for (const outcome of outcomes) {
      backlog += (replay(flash, [outcome]) * 11_520) / 1e6;
      worst = Math.max(worst, backlog);
      backlog = Math.max(0, backlog - 256);
    }
    assert.ok(worst < 16_384, `${worst} bytes behind`);
  });

  describe("when it is full", () => {
    it("refuses, keeps what it has, and can still change settings, overwrite and delete", () => {
      const flash = flashOf(blankFlash());
      const changes = [write(0, 0, Buffer.alloc(976, 1)), save("small", Buffer.alloc(900))];
      make(flash, changes);
      changes.push(save("big", new Random(10).bytes(freeBytes(flash) - "big".length - 8)));
      make(flash, changes.slice(-1));
      assert.equal(freeBytes(flash), 0);
      for (const refused of [save("more", Buffer.alloc(1)), write(0, 976, Buffer.alloc(1)), changes[2]]) {
        assert.equal(failures(run(flash, refused.requests))[0], FULL);
      }
      assertHolds(flash, after(changes));

      const allowed = times(300, (index) => [
        write(0, index, Buffer.of(index)),
        save("small", Buffer.alloc(900, index)),
      ]).flat();
      allowed.push(...times(300, (index) => save("system/settings", Buffer.alloc(200, index))));
      allowed.push(remove("big"), save("other", Buffer.alloc(800_000)));
      make(flash, allowed);
      assertHolds(flash, after([...changes, ...allowed]));
    });

    it("says when the limit is the number of files", () => {
      const flash = flashOf(blankFlash());
      const files = times(501, (index) => save(`file/${index}`, Buffer.of(index)));
      assert.match(failures(run(flash, requestsOf(files)))[0], /too many files/);
      const allowed = [
        save("file/3", Buffer.alloc(9)),
        save("system/settings", Buffer.alloc(50)),
        write(0, 0, Buffer.of(1)),
      ];
      make(flash, allowed);
      assertHolds(flash, after([...files.slice(0, 500), ...allowed]));
    });

    it("keeps 250 files through years of replacing them", () => {
      const random = new Random(11);
      const flash = flashOf(blankFlash());
      const changes = times(2500, (index) =>
        save(`${index < 250 ? index : random.below(250)}`, Buffer.alloc(random.below(6000), index)),
      );
      make(flash, changes);
      assertHolds(flash, after(changes));
    });
  });

  describe("when it is damaged", () => {
    const changes = [
      save("first", Buffer.alloc(6000, "first")),
      save("second", Buffer.from("unique")),
      ...workload(12, 200),
    ];
    let sound: Uint8Array;

    before(() => {
      sound = blankFlash(SMALL_FLASH);
      make(flashOf(sound), changes);
    });

    it("loses nothing with any one sector of its journal, and mends itself", () => {
      const goOn = save("later", Buffer.alloc(5));
      for (const at of journalSectors(sound)) {
        for (const [from, fill] of [
          [0, 0xff],
          [0, 0],
          [16, 0x55],
        ]) {
          const image = sound.slice().fill(fill, at + from, at + SECTOR_SIZE);
          const [mounted, ...rest] = tool([request.mount(image), ...goOn.requests, request.mount(), ...READ_ALL]);
          assert.match(mounted.failure ?? "", /damaged/);
          assert.deepEqual(failures(rest), []);
          assert.deepEqual(differences(contentsOf(rest.slice(-READ_ALL.length)), after([...changes, goOn])), []);
        }
      }
    });

    it("loses only the file whose name or content was hit", () => {
      for (const hit of ["second", "unique"]) {
        const image = Buffer.from(sound);
        image[image.indexOf(hit)] ^= 4;
        const [mounted, { objects }] = tool([request.mount(image), request.list()]);
        const readable = new Map(
          objects.filter(({ intact }) => intact).map(({ name, bytes }) => [name, Buffer.from(bytes)]),
        );
        assert.equal(mounted.failure !== undefined, hit === "second");
        assert.deepEqual(differences(readable, after(changes)), [0, 1, "second"]);
      }
    });

    it("notices a changed byte in a space", () => {
      const image = Buffer.from(blankFlash(SMALL_FLASH));
      make(flashOf(image), [write(1, 5, Buffer.from("unique"))]);
      image[image.indexOf("unique")] = 0x55;
      const [{ intact, bytes }] = run(flashOf(image), [request.readSpace(1, 11)])[0].objects;
      assert.deepEqual([intact, Buffer.from(bytes.subarray(5)).toString()], [false, "Unique"]);
    });

    it("is not fooled by a journal that a host stored as data", () => {
      const flash = flashOf(blankFlash());
      const stored = times(4, (shift) =>
        save(
          `image/${shift}`,
          Buffer.concat([Buffer.alloc(shift), sound.subarray(journalSectors(sound)[0]).subarray(0, 65536)]),
        ),
      );
      make(flash, stored);
      assert.equal(journalSectors(flash.bytes).length, 2);
      assertHolds(flash, after(stored));
    });

    it("leaves a newer format alone until it is formatted", () => {
      const image = Buffer.from(sound);
      for (const at of journalSectors(image)) {
        image[at + 3] = 2;
        image.writeUInt32LE(crc32(image.subarray(at, at + 12)), at + 12);
      }
      const refused = tool([request.mount(image), ...requestsOf(workload(13, 30))]);
      assert.match(refused[0].failure ?? "", /newer firmware/);
      assert.deepEqual(
        refused.flatMap(({ operations }) => operations),
        [],
      );
      const flash = flashOf(image);
      replay(flash, tool([request.mount(image), request.format()]));
      make(flash, changes);
      assertHolds(flash, after(changes));
    });

    fuzz("mounts noise, and forged entries with good checks, without a fault in its C", (random) => {
      const journal = journalSectors(sound);
      const spoilers = [
        (image: Buffer) => random.bytes(1 + random.below(9000)).copy(image, random.below(image.length)),
        (image: Buffer) => times(50, () => (image[random.below(image.length)] ^= 1 << random.below(8))),
        (image: Buffer) =>
          journal.forEach((at) => random.bytes(random.below(2000)).copy(image, at + random.below(2000))),
        (image: Buffer) =>
          times(40, () => {
            const at = journal[random.below(journal.length)] + 16 * random.below(256);
            image[at + random.below(12)] = random.below(2) ? random.below(256) : random.below(4);
            image.writeUInt32LE(crc32(image.subarray(at, at + 12)), at + 12);
          }),
      ];
      const use = [request.list(), ...requestsOf(workload(15, 60)), request.mount(), request.list()];
      const record = save("system/settings", Buffer.from("{}"));
      for (let round = 0; round < 28; round++) {
        const image = round ? Buffer.from(sound) : random.bytes(sound.length);
        spoilers[round % spoilers.length](image);
        const reset = [request.format(), ...record.requests, request.mount(), ...READ_ALL];
        const outcomes = sanitizedTool([request.mount(image), ...use, ...reset]).slice(-reset.length);
        assert.deepEqual(failures(outcomes), [], `round ${round}`);
        assert.deepEqual(differences(contentsOf(outcomes.slice(-READ_ALL.length)), after([record])), []);
      }
    });
  });
});
