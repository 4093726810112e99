/** The page's style sheet. */
export const STYLE = `
body {
  max-width: 1000px;
  margin: 0 auto;
  padding: 1rem 1.5rem 4rem;
  font: 15px/1.5 system-ui, sans-serif;
  color: #1d1d1d;
  background: #fff;
}
h1 {
  line-height: 1.2;
  overflow-wrap: anywhere;
}
h2 {
  margin-top: 2.4rem;
  border-bottom: 1px solid #ddd;
}
p, li, figcaption {
  max-width: 52rem;
  overflow-wrap: anywhere;
}
a {
  color: #0b62a4;
}
nav a {
  display: inline-block;
  margin-right: 1rem;
}
pre {
  padding: 0.7rem;
  overflow: auto;
  background: #f6f6f6;
}
summary {
  margin: 0.6rem 0;
  cursor: pointer;
}
.notice {
  padding: 0.6rem 0.9rem;
  border-left: 4px solid #d55e00;
  background: #fdf1e7;
}

/* Figures are drawn for paper, so a screen shows them larger. */
figure {
  margin: 1.4rem 0;
}
figure svg {
  max-width: 100%;
  height: auto;
  zoom: 1.3;
}
figcaption, .caption {
  font-size: 0.9rem;
  color: #555;
}

/* A long table scrolls under its header. */
.caption {
  margin: 1rem 0 0.3rem;
}
.scroll {
  max-height: 56rem;
  margin-bottom: 1rem;
  overflow: auto;
}
table {
  border-collapse: collapse;
  font-size: 0.88rem;
  font-variant-numeric: tabular-nums;
}
th, td {
  padding: 0.2rem 0.7rem;
  border-bottom: 1px solid #e6e6e6;
  text-align: left;
}
th {
  position: sticky;
  top: 0;
  background: #f3f3f3;
}
.number {
  text-align: right;
}
th.number {
  min-width: 2.6rem;
}
td.number {
  white-space: nowrap;
}

#tip {
  position: fixed;
  padding: 0.3rem 0.6rem;
  border-radius: 4px;
  font-size: 0.8rem;
  white-space: pre;
  color: #fff;
  background: #222;
  pointer-events: none;
}
`;
