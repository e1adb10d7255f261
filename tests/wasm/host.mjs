// Runs a module on Node's WASI: node host.mjs MODULE OPTIONS, where the options are JSON.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const [path, options] = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", returnOnExit: true, ...JSON.parse(options) });
const { instance } = await WebAssembly.instantiate(readFileSync(path), wasi.getImportObject());
process.exitCode = wasi.start(instance);
