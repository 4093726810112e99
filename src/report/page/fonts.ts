// The fonts of the figures: DejaVu Sans, which ships with the package, and the system's for the scripts that it lacks.

import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { type Font, openSync } from "fontkit";
import { cached } from "../../collections.js";
import { sum } from "../../numeric/summaries.js";

const { resolve } = createRequire(import.meta.url);

/** The files of the bundled font: regular, then bold. */
export const bundledFiles = ["DejaVuSans", "DejaVuSans-Bold"].map((name) =>
  resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`),
);

/** The fonts in a file, which may be a collection. None if it cannot be read. */
function fontsIn(file: string): Font[] {
  try {
    const opened = openSync(file);
    return "fonts" in opened ? opened.fonts : [opened];
  } catch {
    return [];
  }
}

/** Whether a CSS font weight is set in the bold font. */
export const isBold = (weight?: string | number): boolean => weight === "bold" || Number(weight) >= 600;

const bundled = new Map<boolean, Font>();

/** Where Linux, macOS and Windows keep fonts. SURVSTRATA_FONTS names a folder to search in their place. */
function fontFolders(): string[] {
  const { SURVSTRATA_FONTS, WINDIR } = process.env;
  if (SURVSTRATA_FONTS) return [SURVSTRATA_FONTS];
  const own = [".fonts", ".local/share/fonts", "Library/Fonts"].map((folder) => join(homedir(), folder));
  const shared = ["/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts"];
  return [...own, ...shared, ...(WINDIR ? [join(WINDIR, "Fonts")] : [])];
}

function fontFilesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
    return names.filter((name) => /\.(ttf|otf|ttc)$/i.test(name)).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** The system's font files, with upright sans-serif ones first, since they go best with the bundled font. */
function systemFiles(): string[] {
  const rank = (file: string): number =>
    2 * Number(/bold|italic|oblique|light|thin|black|mono/i.test(basename(file))) +
    Number(!/sans|gothic/i.test(basename(file)));
  return fontFolders()
    .flatMap(fontFilesIn)
    .sort()
    .sort((a, b) => rank(a) - rank(b));
}

/** Whether a font has an outline for a character. Fonts of coloured bitmaps have none. */
function draws(font: Font, codePoint: number): boolean {
  try {
    return font.hasGlyphForCodePoint(codePoint) && font.glyphForCodePoint(codePoint).path.commands.length > 0;
  } catch {
    return false;
  }
}

/** For each character that has been sought on the system, the font that has it. */
const found = new Map<number, Font | undefined>();

function seekFont(codePoint: number): Font | undefined {
  // A font that served one letter is likely to have the rest of its script.
  const known = [...new Set(found.values())].find((font) => font && draws(font, codePoint));
  if (known) return known;
  for (const file of systemFiles()) {
    const font = fontsIn(file).find((candidate) => draws(candidate, codePoint));
    if (font) return font;
  }
}

/** A stretch of text in one font and one direction. */
export interface Run {
  text: string;
  font: Font;
  /** Where its font is from. With "nowhere" it is drawn as empty boxes. */
  source: "bundled" | "system" | "nowhere";
}

/** Words that are written from right to left, with the spaces between them. */
const RIGHT_TO_LEFT = /([\u0590-\u08FF]+(?: +[\u0590-\u08FF]+)*)/;

/** A line's stretches of one direction. If it begins from the right they change places, and their spaces sides. */
function partsInOrder(line: string): string[] {
  const parts = line.split(RIGHT_TO_LEFT);
  if (parts[0] !== "") return parts;
  return parts.reverse().map((part) => part.replace(/^( *)(.*?)( *)$/, "$3$2$1"));
}

/** Splits a line of text wherever it needs another font or turns round. The runs come from left to right. */
export function runsOf(line: string, bold: boolean): Run[] {
  const own = cached(bundled, bold, () => openSync(bundledFiles[Number(bold)]) as Font);
  return partsInOrder(line).flatMap((part) => {
    const runs: Run[] = [];
    for (const character of part) {
      const codePoint = character.codePointAt(0) as number;
      const last = runs.at(-1);
      // Joiners and other invisible marks shape their neighbours, and so stay with them.
      if (last && /\p{Default_Ignorable_Code_Point}/u.test(character)) {
        last.text += character;
        continue;
      }
      const font = own.hasGlyphForCodePoint(codePoint) ? own : cached(found, codePoint, () => seekFont(codePoint));
      const source = font === own ? "bundled" : font ? "system" : "nowhere";
      if (last?.source === source && last.font === (font ?? own)) last.text += character;
      else runs.push({ text: character, font: font ?? own, source });
    }
    return runs;
  });
}

/** The width of a run at a font size. */
export function runWidth({ text, font }: Run, size: number): number {
  return (font.layout(text).advanceWidth * size) / font.unitsPerEm;
}

const widths = new Map<string, number>();

/** The width of a line of text at a font size. */
export function textWidth(line: string, size: number, bold = false): number {
  const atSizeOne = (): number => sum(runsOf(line, bold).map((run) => runWidth(run, 1)));
  return cached(widths, `${bold} ${line}`, atSizeOne) * size;
}
