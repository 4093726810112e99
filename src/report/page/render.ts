import type { TopLevelSpec } from "vega-lite";
import { messageOf } from "../../errors.js";
import { type Drawing, draw } from "./draw.js";
import { toPdf } from "./pdf.js";
import { toPng } from "./png.js";
import { DEFAULT_WIDTH, narrowed, pixelsIn, printScale, SMALLEST_POINTS } from "./print-size.js";

const MOST_REDRAWS = 3;

/** A figure's formats, by the endings of their files. */
export const figureFormats = ["pdf", "svg", "png", "vl.json"] as const;

/** A figure in those of its formats that could be made. */
export interface Rendered {
  "vl.json"?: string;
  svg?: string;
  png?: Buffer;
  pdf?: Buffer;
  /** What is wrong with it, in sentences. */
  warnings: string[];
}

const smallestFont = ({ texts }: Drawing): number => texts.reduce((least, { size }) => Math.min(least, size), Infinity);

/** Draws a figure, and again with narrower plots if its text would be too small at this width. */
async function drawToFit(name: string, figure: TopLevelSpec, millimetres: number): Promise<Drawing> {
  let spec = figure;
  for (let redraws = 0; ; redraws++) {
    const drawing = await draw(name, spec);
    const excess = drawing.width - pixelsIn(millimetres, smallestFont(drawing));
    if (excess <= 0 || redraws === MOST_REDRAWS) return drawing;
    spec = narrowed(spec, excess);
  }
}

function warningsOf(drawing: Drawing, millimetres: number): string[] {
  const warnings: string[] = [];
  const missing = drawing.texts.flatMap(({ runs }) => runs.filter(({ source }) => source === "nowhere"));
  if (missing.length > 0) {
    warnings.push(
      `No font on this machine has the letters of "${missing[0].text}", so PNGs and PDFs show empty boxes for them. Install a font for that script, such as Noto Sans, and write the report again.`,
    );
  }
  const points = smallestFont(drawing) * printScale(drawing, millimetres);
  if (points < SMALLEST_POINTS) {
    const size = (Math.floor(10 * points) / 10).toFixed(1);
    warnings.push(`At a width of ${millimetres} mm, the smallest text of this figure's PDF is ${size} pt.`);
  }
  return warnings;
}

/**
 * Renders a figure for a width in millimetres. The same spec and fonts give the same bytes. It never fails: what cannot
 * be made is left out, with a warning.
 */
export async function render(name: string, figure: TopLevelSpec, millimetres = DEFAULT_WIDTH): Promise<Rendered> {
  const problems: string[] = [];
  const attempt = async <T>(what: string, make: () => Promise<T>): Promise<T | undefined> => {
    try {
      return await make();
    } catch (error) {
      problems.push(`${what} could not be drawn, and is left out: ${messageOf(error).split("\n")[0]}`);
      return undefined;
    }
  };

  const drawing = await attempt(`The figure ${name}`, () => drawToFit(name, figure, millimetres));
  if (!drawing) return { warnings: problems };
  const png = attempt(`The PNG of ${name}`, () => toPng(drawing));
  const pdf = await attempt(`The PDF of ${name}`, () => toPdf(drawing, millimetres));
  return {
    "vl.json": drawing.json,
    svg: drawing.svg,
    png: await png,
    pdf,
    warnings: [...problems, ...warningsOf(drawing, millimetres)],
  };
}
