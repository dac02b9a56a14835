// Reads `{grammar, texts}` from standard input, and prints each text's tokens as VS Code
// finds them: `[text, innermost scope]`.

const fs = require("node:fs");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

/**
 * @param {textmate.IGrammar} grammar
 * @param {string} text
 */
function tokens(grammar, text) {
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map((each) => [
      line.slice(each.startIndex, each.endIndex),
      each.scopes.at(-1),
    ]);
  });
}

async function main() {
  const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
  await oniguruma.loadWASM(wasm);
  const { grammar, texts } = JSON.parse(fs.readFileSync(0, "utf-8"));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => grammar,
  });
  const loaded = await registry.addGrammar(grammar);
  const all = texts.map((/** @type {string} */ text) => tokens(loaded, text));
  process.stdout.write(JSON.stringify(all));
}

main();
