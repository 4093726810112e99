import { createHash } from "node:crypto";

/** Raise it whenever a draw or a fit's output changes; test/study/pinned.test.ts insists. Metrics have their own. */
export const ENGINE_VERSION = 3;

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** 80 bits of SHA-256 of a JSON value, whatever the order of its keys. */
export function hashOf(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value, sortKeys)).digest("hex").slice(0, 20);
}

/** The seed of a random stream: never a position in the grid, a worker or the clock. */
export function streamSeed(studySeed: number | string, purpose: string, dependsOn: unknown, replicate: number): string {
  return hashOf([String(studySeed), purpose, dependsOn, replicate]);
}
