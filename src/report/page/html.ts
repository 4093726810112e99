import { escapeMarkup } from "../../table/markup.js";
import { numericColumns, shown } from "../../table/plain-text.js";
import type { Value } from "../../table/table.js";
import type { Block, Document, TableBlock } from "./document.js";
import { figureFormats, type Rendered } from "./render.js";
import { STYLE } from "./style.js";

/** Each figure's drawing and warnings, by name. */
type Figures = Map<string, Rendered>;

const TOOLTIPS = `
const tip = document.getElementById("tip");

// A mark's description, which Vega writes as its aria-label, is its tooltip.
addEventListener("pointermove", ({ target, clientX, clientY }) => {
  const text = target.matches?.("path, line") && target.getAttribute("aria-label");
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text.replaceAll("; ", "\\n");

  // It stands beside the pointer, but within the window.
  tip.style.left = Math.min(clientX + 14, innerWidth - tip.offsetWidth - 20) + "px";
  tip.style.top = Math.min(clientY + 14, innerHeight - tip.offsetHeight - 8) + "px";
});
`;

/** An element that holds text. */
function element(tag: string, text: string, className?: string): string {
  return `<${tag}${className ? ` class="${className}"` : ""}>${escapeMarkup(text)}</${tag}>`;
}

function tableHtml({ table, caption, name }: TableBlock): string {
  const numeric = numericColumns(table);
  const row = (tag: string, values: Value[]): string => {
    const cells = values.map((value, j) => element(tag, shown(value), numeric[j] ? "number" : undefined));
    return `<tr>${cells.join("")}</tr>\n`;
  };
  const head = row("th", table.columns);
  const body = table.rows.map((values) => row("td", values)).join("");
  const link = name ? ` (<a href="tables/${name}.tex">tex</a>)` : "";
  const above = caption || name ? `<p class="caption">${escapeMarkup(caption ?? "")}${link}</p>` : "";
  return `${above}<div class="scroll"><table><thead>${head}</thead><tbody>${body}</tbody></table></div>`;
}

function figureHtml({ name, caption }: { name: string; caption: string }, figures: Figures): string {
  const figure = figures.get(name) ?? { warnings: [] };
  const notices = figure.warnings.map((warning) => element("p", warning, "notice")).join("");
  if (!figure.svg) return notices;
  const links = figureFormats
    .filter((format) => figure[format])
    .map((format) => `<a href="figures/${name}.${format}">${format}</a>`);
  return `<figure>${figure.svg}<figcaption>${escapeMarkup(caption)} (${links.join(", ")})</figcaption></figure>${notices}`;
}

function blockHtml(block: Block, figures: Figures, anchors: Map<Block, string>): string {
  switch (block.kind) {
    case "heading":
      return block.level === 3
        ? element("h3", block.text)
        : `<h2 id="${anchors.get(block) ?? ""}">${escapeMarkup(block.text)}</h2>`;
    case "text":
      return element("p", block.text);
    case "notice":
      return element("p", block.text, "notice");
    case "code":
      return element("pre", block.text);
    case "list":
      return `<ul>${block.items.map((item) => element("li", item)).join("")}</ul>`;
    case "table":
      return tableHtml(block);
    case "figure":
      return figureHtml(block, figures);
    case "details": {
      const inner = block.blocks.map((part) => blockHtml(part, figures, anchors));
      return `<details>${element("summary", block.summary)}${inner.join("\n")}</details>`;
    }
  }
}

/** One page that needs no other file and no network. */
export function toHtml({ title, blocks }: Document, figures: Figures): string {
  const anchors = new Map<Block, string>();
  const links: string[] = [];
  for (const block of blocks) {
    if (block.kind !== "heading" || block.level === 3) continue;
    const words = block.text.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
    const taken = ["tip", ...anchors.values()].includes(words);
    const anchor = taken ? `${words}_${anchors.size}` : words;
    anchors.set(block, anchor);
    links.push(`<a href="#${anchor}">${escapeMarkup(block.text)}</a>`);
  }

  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
${element("title", title)}
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
${element("h1", title)}
<nav>${links.join("")}</nav>
${blocks.map((block) => blockHtml(block, figures, anchors)).join("\n")}
<div id="tip" hidden></div>
<script>${TOOLTIPS}</script>
</body>
</html>
`;
}
