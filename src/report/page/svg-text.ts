// Finds the text in an SVG that Vega wrote, so that PDFs and PNGs can set it in the fonts that it needs.

import { isBold, type Run, runsOf, runWidth } from "./fonts.js";

/** A run of text, placed. */
export interface PlacedRun extends Run {
  /** The start of its baseline, after the rotation. */
  x: number;
  y: number;
}

/** One `<text>` element. */
export interface SvgText {
  /** Where the groups around it put its origin. */
  origin: [x: number, y: number];
  /** The point, from that origin, about which it turns by `angle` degrees. */
  pivot: [x: number, y: number];
  angle: number;
  size: number;
  colour: string;
  opacity: number;
  runs: PlacedRun[];
}

const ENTITIES: Record<string, string> = { "&lt;": "<", "&gt;": ">", "&amp;": "&" };
/** The share of a line's width that lies before its anchor. */
const ANCHORS: Record<string, number> = { start: 0, middle: 0.5, end: 1 };

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1];
}

/** The numbers of an element's transform. Vega writes a translation, and for turned text a rotation and another one. */
function transformOf(tag: string): number[] {
  return (attribute(tag, "transform")?.match(/-?[\d.]+(e[+-]?\d+)?/g) ?? []).map(Number);
}

function readText(element: string, origin: SvgText["origin"]): SvgText {
  const [, tag, contents] = /^(<text[^>]*>)(.*)<\/text>$/s.exec(element) ?? ["", element, ""];
  const [pivotX = 0, pivotY = 0, angle = 0, anchorX = 0, anchorY = 0] = transformOf(tag);
  const size = Number.parseFloat(attribute(tag, "font-size") ?? "11");
  const bold = isBold(attribute(tag, "font-weight"));
  const lineHeight = Number(attribute(contents.match(/<tspan [^>]*>/)?.[0] ?? "", "dy") ?? 0);

  const runs = contents.split(/<tspan [^>]*>/).flatMap((markup, row) => {
    const line = markup.replace(/<[^>]*>/g, "").replace(/&\w+;/g, (entity) => ENTITIES[entity] ?? entity);
    let width = 0;
    const placed = runsOf(line.replace(/\s+/g, " "), bold).map((run) => {
      const start = width;
      width += runWidth(run, size);
      return { ...run, x: anchorX + start, y: anchorY + row * lineHeight };
    });
    const before = width * ANCHORS[attribute(tag, "text-anchor") ?? "start"];
    return placed.map((run) => ({ ...run, x: run.x - before }));
  });

  const colour = attribute(tag, "fill") ?? "black";
  const opacity = Number(attribute(tag, "opacity") ?? 1);
  return { origin, pivot: [pivotX, pivotY], angle, size, colour, opacity, runs };
}

/** The SVG with each text element replaced by what `replace` makes of it and of its markup. */
export function replaceTexts(svg: string, replace: (text: SvgText, markup: string) => string): string {
  const origins: SvgText["origin"][] = [[0, 0]];
  return svg.replace(/<g\b[^>]*>|<\/g>|<text\b[^>]*\/>|<text\b.*?<\/text>/gs, (markup) => {
    const [x, y] = origins[origins.length - 1];
    if (markup.startsWith("<text")) return replace(readText(markup, [x, y]), markup);
    if (markup === "</g>") origins.pop();
    else if (!markup.endsWith("/>")) {
      const [right = 0, down = 0] = transformOf(markup);
      origins.push([x + right, y + down]);
    }
    return markup;
  });
}

/** The text that an SVG shows. Vega hides a label that would overlap another by making it transparent. */
export function textsIn(svg: string): SvgText[] {
  const texts: SvgText[] = [];
  replaceTexts(svg, (text) => {
    if (text.opacity > 0 && text.runs.length > 0) texts.push(text);
    return "";
  });
  return texts;
}
