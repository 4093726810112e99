import { buffer } from "node:stream/consumers";
import PdfDocument from "pdfkit";
import svgToPdf from "svg-to-pdfkit";
import type { Drawing } from "./draw.js";
import { printScale, toPoints } from "./print-size.js";
import type { SvgText } from "./svg-text.js";

/** svg-to-pdfkit knows one font for each element and drops combining marks, so the text is set here. */
function setText(pdf: PDFKit.PDFDocument, { origin, pivot, angle, size, colour, opacity, runs }: SvgText): void {
  pdf.save();
  pdf.translate(origin[0] + pivot[0], origin[1] + pivot[1]).rotate(angle);
  pdf.fillColor(colour, opacity);
  for (const { text, font, x, y } of runs) {
    // PDFKit takes a font that is already open, though its types do not say so.
    pdf.font(font as unknown as Uint8Array, size);
    // With a list of features, it shapes the run whole and not word by word.
    pdf.text(text, x, y, { baseline: "alphabetic", lineBreak: false, features: [] });
  }
  pdf.restore();
}

/** The SVG without its text, and without the many elements that paint nothing but would take time to convert. */
function shapesOf(svg: string): string {
  let shapes = svg
    .replace(/<text\b[^>]*\/>|<text\b.*?<\/text>/gs, "")
    .replace(/<path class="(back|fore)ground"(?![^>]* (fill|stroke)=)[^>]*\/>/g, "")
    .replace(/ (aria-[a-z]+|role|class|pointer-events)="[^"]*"/g, "");
  const emptyGroup = /<g\b[^>]*\/>|<g\b[^>]*><\/g>/g;
  while (shapes.search(emptyGroup) >= 0) shapes = shapes.replace(emptyGroup, "");
  return shapes;
}

/** A drawing as a one-page vector PDF of a width in millimetres, with its fonts embedded. */
export function toPdf(drawing: Drawing, millimetres: number): Promise<Buffer> {
  const { svg, width, height, texts } = drawing;
  const scale = printScale(drawing, millimetres);
  const pdf = new PdfDocument({
    size: [toPoints(millimetres), height * scale],
    margin: 0,
    // No default font, since that one would not be embedded, and a fixed date, so that the bytes repeat.
    font: "",
    info: { Creator: "survstrata", CreationDate: new Date(0) },
  });
  pdf.translate((toPoints(millimetres) - width * scale) / 2, 0).scale(scale);

  svgToPdf(pdf, shapesOf(svg), 0, 0, { width, height, assumePt: true });
  for (const text of texts) setText(pdf, text);
  pdf.end();
  return buffer(pdf);
}
