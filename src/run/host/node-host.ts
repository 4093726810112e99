// The host of JavaScript and TypeScript modules. protocol.ts describes how it is spoken to.

import { closeSync, openSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { createInterface } from "node:readline";
import { setImmediate as nextTurn } from "node:timers/promises";
import { format } from "node:util";
import seedrandom from "seedrandom";
import { messageOf } from "../../errors.js";
import { ByteReader, ByteWriter } from "./bytes.js";
import { describeError } from "./describe-error.js";
import { type Loader, loaderOf } from "./node-loader.js";
import { pack, unpack } from "./packed.js";
import { isRecord } from "./plain-data.js";
import type { HostRequest, Reply } from "./protocol.js";

/** Node never frees a module that it has imported, so the host retires once it has grown by this many bytes. */
const ALLOWED_GROWTH = 256e6;

const [requestFile, replyFile] = process.argv.slice(2);
const folder = process.cwd();
const originalConsole = { ...console };
// These are bound now, in case users' code replaces them to silence a library.
const writeStdout = process.stdout.write.bind(process.stdout);
const writeStderr = process.stderr.write.bind(process.stderr);
const replyBytes = new ByteWriter();

let loader: Promise<Loader> | undefined;
let seed = 0;
/** It is slow to start, so it starts with the first draw. */
let stream: (() => number) | undefined;
let firstSize: number | undefined;
let warnings = new Set<string>();
/** Ends the call that is under way, with an error that did not come through its function. */
let interrupt = (_error: unknown): void => {};

/** Math.random is always this one function, because packages keep hold of it from one call to the next. */
function drawUniform(): number {
  stream ??= seedrandom(String(seed));
  return stream();
}

function seedMathRandom(newSeed: number): void {
  seed = newSeed;
  stream = undefined;
  Math.random = drawUniform;
}

/** Whether a call left a timer or a process behind, which could disturb the next call. */
function isRestless(): boolean {
  return process.getActiveResourcesInfo().some((resource) => resource === "Timeout" || resource === "ProcessWrap");
}

function hasGrown(): boolean {
  const size = process.memoryUsage.rss();
  firstSize ??= size;
  return size - firstSize > ALLOWED_GROWTH;
}

function recordWarning(...parts: unknown[]): void {
  warnings.add(format(...parts));
}

function findFunction(exports: unknown, name = "default"): (...values: unknown[]) => unknown {
  // A module that was compiled to CommonJS has its exports one level deeper.
  for (let level = exports; typeof level === "object" && level !== null; level = Reflect.get(level, "default")) {
    const found = Reflect.get(level, name);
    if (typeof found === "function") return found;
    // A CommonJS module may export a function that has the others as its properties.
    const holder = Reflect.get(level, "default");
    if (typeof holder === "function" && typeof holder[name] === "function") return holder[name];
  }
  throw new Error(`It must export a function ${name === "default" ? "as its default" : `named "${name}"`}.`);
}

/**
 * JavaScript takes null for 0, so a metric such as `numbers.p < 0.05` would count a missing p-value as a rejection.
 * This tells whether a metric's `value` rests on a missing number in that way. The metric is asked again, with stand-ins
 * that notice when they are used as a number. One that looks out for null never does that, or answers otherwise.
 */
async function tookMissingAsZero(input: unknown, value: unknown, ask: (input: unknown) => unknown): Promise<boolean> {
  if (value == null || !isRecord(input)) return false;
  let wasUsed = false;
  const standIn = {
    valueOf(): number {
      wasUsed = true;
      return 0;
    },
  };
  const replaced = ["numbers", "tests"].flatMap((field) => {
    const entries = Object.entries(input[field] ?? {});
    if (entries.every(([, number]) => number !== null)) return [];
    return [[field, Object.fromEntries(entries.map(([name, number]) => [name, number ?? standIn]))]];
  });
  if (replaced.length === 0) return false;
  try {
    return Object.is(await ask({ ...input, ...Object.fromEntries(replaced) }), value) && wasUsed;
  } catch {
    return false;
  }
}

async function run({ file, name, role }: HostRequest, call: HostRequest["calls"][number]): Promise<Reply> {
  if (process.cwd() !== folder) process.chdir(folder);
  Object.assign(console, originalConsole);
  loader ??= loaderOf(file, dirname(replyFile));
  const load = await loader;
  // What the module draws as it loads is the same for every call.
  seedMathRandom(0);
  const userFunction = findFunction(await load(), name);

  // A package warns only the first time that it is loaded, so warnings count from here.
  await nextTurn();
  warnings = new Set();
  console.warn = recordWarning;
  seedMathRandom(call.seed);

  const started = performance.now();
  const value = await userFunction(...call.arguments);
  const seconds = (performance.now() - started) / 1000;
  if (role !== "metric") return { value, seconds };
  seedMathRandom(call.seed);
  return { value: (await tookMissingAsZero(call.arguments[0], value, userFunction)) ? null : value, seconds };
}

/** Makes a call. An error that a callback throws, or a promise that can never settle, fails it too. */
function attempt(request: HostRequest, call: HostRequest["calls"][number]): Promise<Reply> {
  warnings = new Set();
  return new Promise((settle) => {
    interrupt = (error) => settle({ error: describeError(error, request.file), retire: true });
    void run(request, call)
      .catch((error) => ({ error: describeError(error, request.file) }))
      // One more turn lets the last warnings and rejections arrive.
      .then((reply) => setImmediate(settle, reply));
  });
}

function bytesOf({ value, ...rest }: Reply): Buffer {
  try {
    replyBytes.clear();
    replyBytes.frame(() => {
      pack(replyBytes, value);
      pack(replyBytes, rest);
    });
    return replyBytes.bytes;
  } catch (error) {
    return bytesOf({ ...rest, error: { message: messageOf(error) } });
  }
}

async function answerBatch(request: HostRequest, replies: number): Promise<void> {
  const started = process.uptime();
  for (const [i, call] of request.calls.entries()) {
    const reply = await attempt(request, call);
    const isLast = i === request.calls.length - 1 || process.uptime() - started > request.patience;
    if (firstSize === undefined) reply.runtime = `Node ${process.versions.node}`;
    if (warnings.size > 0) reply.warnings = [...warnings];
    if (isRestless() || (isLast && hasGrown())) reply.retire = true;
    writeFileSync(replies, bytesOf(reply));
    if (isLast || reply.retire) return;
  }
}

process.removeAllListeners("warning").on("warning", (warning) => {
  // Node gives these once in a process, so they say nothing about one call.
  if (/^(Deprecation|Experimental)Warning$/.test(warning.name)) console.error(String(warning));
  else recordWarning(warning.message);
});

const onStrayError = (error: unknown): void => interrupt(error);
const onNothingLeft = (): void => interrupt("It returned a promise that never settles.");

for await (const marker of createInterface({ input: process.stdin })) {
  const request = unpack(new ByteReader(readFileSync(requestFile))) as HostRequest;
  const replies = openSync(replyFile, "a");
  process.on("uncaughtException", onStrayError).on("beforeExit", onNothingLeft);
  // With its input set aside, the host has nothing left to wait for once the user's code has nothing.
  process.stdin.unref();
  await answerBatch({ ...request, file: realpathSync(request.file) }, replies);
  process.stdin.ref();
  process.off("uncaughtException", onStrayError).off("beforeExit", onNothingLeft);
  closeSync(replies);

  // The marker follows all that was printed, on either stream.
  await new Promise((flushed) => writeStderr("", flushed));
  writeStdout(marker);
}
process.exit(0);
