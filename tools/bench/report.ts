import type { Figure } from "./rig.js";

export interface Result {
  figure: Figure;
  limit?: number;
  /** One for each column. */
  values: number[];
}

/** Markdown, in the form that Prettier leaves alone. */
export function markdownTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, column) => Math.max(3, ...rows.map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(" | ")} |`;
  return [rows[0], widths.map((width) => "-".repeat(width)), ...rows.slice(1)].map(line).join("\n");
}

function amount(value: number, unit: Figure["unit"]): string {
  const digits = unit === "ms" ? (value < 10 ? 2 : 1) : unit === "KB" ? 1 : 0;
  return `${value.toLocaleString("en", { maximumFractionDigits: digits })} ${unit}`;
}

function meets({ figure: { most = Infinity, least = -Infinity }, limit = 1 }: Result, value: number): boolean {
  return value <= most * limit && value >= least;
}

export function resultTable(results: readonly Result[], columns: readonly string[]): string {
  const row = (result: Result): string[] => {
    const { figure, limit, values } = result;
    const { name, unit, most, least } = figure;
    const atMost = most === undefined ? "" : limit ? `≤ ${most}×` : `${most ? "≤ " : ""}${amount(most, unit)}`;
    const target = least === undefined ? atMost : `≥ ${amount(least, unit)}`;
    const cell = (value: number): string => {
      const text = amount(value, unit) + (limit ? ` (${(value / limit).toFixed(2)}×)` : "");
      return meets(result, value) ? text : `**${text}, missed**`;
    };
    return [name, limit ? amount(limit, unit) : "", target, ...values.map(cell)];
  };
  return markdownTable([["Workload", "Limit", "Target", ...columns], ...results.map(row)]);
}

const COLOURS = ["#2b6cb0", "#ed8936", "#38a169", "#9f7aea"];
const [LABELS, PLOT, BAR, TOP] = [200, 480, 11, 56];

/** A bar chart, in SVG, of the results that have a limit, as multiples of it. */
export function chart(results: readonly Result[], columns: readonly string[]): string {
  const shown = results.flatMap(({ figure, limit, values }) =>
    limit ? [{ ...figure, ratios: values.map((value) => value / limit) }] : [],
  );
  const longest = Math.ceil(Math.max(2, ...shown.flatMap(({ ratios }) => ratios)));
  const x = (ratio: number): number => Math.round(LABELS + (ratio / longest) * PLOT);
  const pitch = (columns.length + 1) * BAR;
  const bottom = TOP + shown.length * pitch;
  const text = (left: number, base: number, words: string, anchor = "start"): string =>
    `<text x="${left}" y="${base}" text-anchor="${anchor}">${words}</text>`;
  const box = (left: number, top: number, width: number, height: number, colour: string): string =>
    `<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="${colour}"/>`;

  const [width, height] = [LABELS + PLOT + 50, bottom + 26];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="11">`,
    box(0, 0, width, height, "white"),
    text(10, 18, "Time as a multiple of the wire's limit; shorter is better, and the black mark is the target"),
    ...columns.flatMap((name, index) => [
      box(10 + index * 175, 29, BAR, BAR, COLOURS[index]),
      text(26 + index * 175, 38, name),
    ]),
    ...Array.from({ length: longest + 1 }, (_, ratio) => [
      box(x(ratio), TOP - 4, 1, bottom - TOP + 4, "#ddd"),
      text(x(ratio), bottom + 15, `${ratio}×`, "middle"),
    ]).flat(),
    ...shown.flatMap(({ name, most = 1, ratios }, row) => {
      const top = TOP + row * pitch;
      return [
        text(LABELS - 8, top + pitch / 2 - 2, name, "end"),
        ...ratios.flatMap((ratio, index) => [
          box(LABELS, top + index * BAR, x(ratio) - LABELS, BAR - 1, COLOURS[index]),
          text(x(Math.max(ratio, most)) + 6, top + index * BAR + 9, ratio.toFixed(2)),
        ]),
        box(x(most), top - 2, 2, pitch - BAR + 3, "black"),
      ];
    }),
    "</svg>\n",
  ].join("\n");
}
