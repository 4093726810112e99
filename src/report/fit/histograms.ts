import { exp } from "../../numeric/elementary.js";
import { extent, rounded } from "../../numeric/summaries.js";
import { counted } from "../../text.js";
import { quantitative, tips } from "../page/chart.js";
import type { Block } from "../page/document.js";
import { significant } from "./cells.js";
import { across, colourOfGroup, layer, type Plot, plot, type Size, usesLogTime, WIDTH } from "./plots.js";
import { intervalRemark } from "./scatter.js";
import type { Subject } from "./subject.js";

const BINS = 30;

/** Stacked bars of the times of the rows that `groupOf` gives a group. The bins are those of the whole data. */
export function histogram(
  { analysis, data, timeName }: Subject,
  groupOf: (row: number) => string | undefined,
  color: ReturnType<typeof colourOfGroup>,
  size: Size = { width: WIDTH[1], height: 240 },
): Plot {
  const isLog = usesLogTime(analysis);
  const places = isLog ? data.y : data.y.map(exp);
  const [least, greatest] = extent(places);
  const from = isLog ? least : (analysis.kaplanMeier.from ?? 0);
  const step = (greatest - from) / BINS;
  const edge = (bin: number): number => rounded(isLog ? exp(from + bin * step) : from + bin * step, 6);
  const counts = new Map(color.scale.domain.map((group) => [group, new Array<number>(BINS).fill(0)]));
  for (const [row, place] of places.entries()) {
    const tally = counts.get(groupOf(row) ?? "");
    if (tally) tally[Math.max(0, Math.min(BINS - 1, Math.floor((place - from) / step)))]++;
  }

  // Each group's bars stand on those of the groups before it.
  const tops = new Array<number>(BINS).fill(0);
  const bars = [...counts].flatMap(([group, tally]) =>
    tally.flatMap((count, bin) => {
      tops[bin] += count;
      const [start, end] = [edge(bin), edge(bin + 1)];
      const tip = `${group}; ${significant(start)} to ${significant(end)}; ${counted(count, "row")}`;
      return count > 0 ? [{ group, start, end, bottom: tops[bin] - count, top: tops[bin], tip }] : [];
    }),
  );
  const x = across("start", timeName, isLog, size.width, { domain: [edge(0), edge(BINS)] });
  const y = {
    ...quantitative("bottom"),
    title: "rows",
    axis: { tickCount: Math.min(4, Math.max(...tops)), format: ",d" },
  };
  const encoding = { x, x2: { field: "end" }, y, y2: { field: "top" }, color, ...tips };
  return plot(size, [layer(bars, { type: "rect", stroke: "white", strokeWidth: 0.4 }, encoding)]);
}

const STATUS = [
  { name: "event", colour: "#555555" },
  { name: "censored", colour: "#c4c4c4" },
];

export function dataSection(subject: Subject): Block[] {
  const { data, figure } = subject;
  const times = histogram(subject, (row) => STATUS[1 - data.event[row]].name, colourOfGroup(STATUS));
  return [figure("data", times, `The times of all the rows.${intervalRemark(data)}`)];
}
