import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

/** Functions of up to this many instructions are inlined. V8 does not inline WebAssembly calls on Node 20. */
const INLINE_SIZE = 330;

/**
 * Type-checks and compiles assembly/.
 * @param {string} root the package's folder
 * @param {{ checked?: boolean }} options `checked` traps on an index out of bounds or a failed assertion
 * @returns {Promise<Uint8Array>}
 */
export async function compileWasm(root, { checked = false } = {}) {
  /** @type {Uint8Array | undefined} */
  let binary;
  const checks = checked ? "--uncheckedBehavior default" : "--uncheckedBehavior always --noAssert";
  const flags = `assembly/index.ts -o engine.wasm -O3 --debug --memoryBase 1024 --enable simd --disableWarning 112 --runtime stub --use abort= ${checks}`;
  const { error } = await asc.main([...flags.split(" "), "--baseDir", root], {
    stderr: process.stderr,
    writeFile: (_name, contents) => {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error || !binary) throw error;
  const module = binaryen.readBinary(binary);
  const { BulkMemory, BulkMemoryOpt, MutableGlobals, NontrappingFPToInt, SignExt, SIMD128 } = binaryen.Features;
  module.setFeatures(BulkMemory | BulkMemoryOpt | MutableGlobals | NontrappingFPToInt | SignExt | SIMD128);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
  binaryen.setDebugInfo(true);
  // Nothing lives in the first kilobyte, so a constant that is added to an address can become the load's own offset.
  binaryen.setLowMemoryUnused(true);
  // The choice among the kernels' intervals is short until they are inlined into it, and would then stand in every caller.
  binaryen.setPassArgument("no-inline", "*#logInterval@override");
  module.runPasses(["no-inline"]);
  module.optimize();
  return module.emitBinary();
}
