// Prints the scope of each token of a line, as VS Code's own tokenizer sees it. Usage: node tokenize.mjs GRAMMAR LINE
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const [path, line] = process.argv.slice(2);
await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(path, "utf8"), path),
});
const { tokens } = (await registry.loadGrammar("source.sgen")).tokenizeLine(line, textmate.INITIAL);
console.log(JSON.stringify(Object.fromEntries(tokens.map((t) => [line.slice(t.startIndex, t.endIndex), t.scopes.at(-1)]))));
