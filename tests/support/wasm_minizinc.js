// Usage: node wasm_minizinc.js DIST < JOBS
// Runs the WebAssembly MiniZinc of the npm package, whose worker expects a browser. A job is one of
// the worker's messages, such as {args, files, outputFiles}. It prints each one's reply, as JSON.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

const read = (name) => fs.readFileSync(path.join(process.argv[2], path.basename(name)));

class XMLHttpRequest {
  open(_method, url) {
    this.url = url;
  }
  send() {
    this.status = 200;
    this.response = new Uint8Array(read(this.url)).buffer;
    this.onload?.();
  }
}

let receive;
const replies = [];
const worker = vm.createContext({
  ...{ console, crypto, performance, setTimeout, TextDecoder, URL, WebAssembly },
  WorkerGlobalScope: class {},
  location: { href: "file:///minizinc-worker.js", pathname: "/minizinc-worker.js" },
  XMLHttpRequest,
  fetch: async (url) => new Response(read(url), { headers: { "Content-Type": "application/wasm" } }),
  addEventListener: (_type, listener) => (receive = listener),
  postMessage: (message) => replies.push(message),
});
worker.self = worker;
vm.runInContext(read("minizinc-worker.js").toString(), worker);

(async () => {
  await receive({ data: { wasmURL: "minizinc.wasm", dataURL: "minizinc.data" } });
  for (const data of JSON.parse(fs.readFileSync(0, "utf8"))) await receive({ data });
  process.stdout.write(JSON.stringify(replies.filter(({ type }) => type !== "ready")));
})();
