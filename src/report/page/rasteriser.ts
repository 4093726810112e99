// The process that turns SVGs into PNGs for png.ts. It answers each drawing with a PNG, or with why there is none.
import { Resvg } from "@resvg/resvg-js";
import { messageOf } from "../../errors.js";

export interface RasterRequest {
  svg: string;
  fontFiles: string[];
}

export type RasterAnswer = { png: Uint8Array } | { problem: string };

const ZOOM = 1.5;

function answerTo({ svg, fontFiles }: RasterRequest): RasterAnswer {
  const font = { fontFiles, loadSystemFonts: false, defaultFontFamily: "DejaVu Sans" };
  try {
    return { png: new Resvg(svg, { font, fitTo: { mode: "zoom", value: ZOOM } }).render().asPng() };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

// Ctrl-C reaches this process too, and its parent may still want to finish the page.
process.on("SIGINT", () => {});
process.on("message", (request: RasterRequest) => process.send?.(answerTo(request)));
