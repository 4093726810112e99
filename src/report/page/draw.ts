import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { theme } from "./chart.js";
import { isBold, textWidth } from "./fonts.js";
import { type SvgText, textsIn } from "./svg-text.js";

/** A figure as Vega drew it. Lengths are in pixels. */
export interface Drawing {
  /** The Vega-Lite spec, with the theme. */
  json: string;
  svg: string;
  width: number;
  height: number;
  texts: SvgText[];
}

interface TextItem {
  fontSize?: number;
  fontWeight?: string | number;
  limit?: number;
}

/** Vega's hook for measuring text, which its types leave out. Without a canvas it would guess, a third too wide. */
const { textMetrics } = vega as unknown as { textMetrics: { width(item: TextItem, text: unknown): number } };

function measure({ fontSize = 11, fontWeight, limit }: TextItem, text: unknown): number {
  const line = String(text ?? "").replace(/\s+/g, " ");
  const width = textWidth(line.trim(), fontSize, isBold(fontWeight));
  return limit && limit > 0 ? Math.min(width, limit) : width;
}

async function toSvg(spec: TopLevelSpec): Promise<string> {
  const guess = textMetrics.width;
  textMetrics.width = measure;
  vega.resetSVGDefIds();
  const view = new vega.View(vega.parse(compile(spec).spec), { renderer: "none" });
  try {
    return await view.toSVG();
  } finally {
    view.finalize();
    textMetrics.width = guess;
  }
}

/** Draws a figure in the theme. `name` keeps its SVG ids apart from those of the page's other figures. */
export async function draw(name: string, figure: TopLevelSpec): Promise<Drawing> {
  const config = vega.mergeConfig(theme as object, (figure.config ?? {}) as object);
  const json = `${JSON.stringify({ $schema: "https://vega.github.io/schema/vega-lite/v6.json", ...figure, config })}\n`;
  const svg = (await toSvg(JSON.parse(json)))
    .replace(/ (id="|[a-z-]+="url\(#)(clip|gradient_)/g, ` $1${name}-$2`)
    .replace(/ (d|transform)="[^"]*"/g, (path) => path.replace(/(\.\d{3})\d+/g, "$1"))
    // XML has no way to write these characters.
    .replace(/[^\P{Cc}\n\t]|[\uFFFE\uFFFF]/gu, "\uFFFD");
  const [width, height] = (/viewBox="0 0 (\S+) (\S+?)"/.exec(svg) ?? []).slice(1).map(Number);
  return { json, svg, width, height, texts: textsIn(svg) };
}
