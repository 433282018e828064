import type { Result } from "./harness.js";
import { comparison } from "./report.js";

const WIDTH = 860;
const ROW = 22;
const TOP = 62;
const LABELS = 300;
const PARITY = 520;
const PER_DOUBLING = 42;

const position = (speedUp: number): number => Math.round(PARITY + PER_DOUBLING * Math.log2(speedUp));

function text(x: number, y: number, anchor: string, words: string): string {
  const escaped = words.replaceAll("`", "").replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escaped}</text>`;
}

/** An SVG bar chart of each result's speed against its fastest rival, on a logarithmic scale. */
export function chart(results: readonly Result[]): string {
  const bottom = TOP + ROW * results.length;
  const grid = [1 / 4, 1, 4, 16, 64].flatMap((speedUp) => [
    `<path d="M${position(speedUp)} ${TOP - 6}V${bottom}" stroke="${speedUp === 1 ? "#374151" : "#e5e7eb"}"/>`,
    text(position(speedUp), TOP - 12, "middle", speedUp === 1 ? "equal" : speedUp < 1 ? "¼" : `${speedUp}×`),
  ]);
  const bars = results.flatMap(({ name, ours, rival }, index) => {
    const [y, end, faster] = [TOP + ROW * index, position(rival / ours), rival >= ours];
    return [
      text(LABELS, y + 14, "end", name),
      `<rect x="${Math.min(end, PARITY)}" y="${y + 3}" width="${Math.abs(end - PARITY)}" height="14" fill="${faster ? "#2563eb" : "#d97706"}"/>`,
      text(faster ? end + 6 : end - 6, y + 14, faster ? "start" : "end", comparison(rival / ours)),
    ];
  });
  const title = "Speed against the fastest rival (logarithmic)";
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 12}" font-family="sans-serif" font-size="12" fill="#1f2937">`,
    `<title>${title}</title><rect width="100%" height="100%" fill="white"/>`,
    `<g font-size="15" font-weight="bold">${text(WIDTH / 2, 24, "middle", title)}</g>`,
    ...grid,
    ...bars,
    "</svg>\n",
  ].join("\n");
}
