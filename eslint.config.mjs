import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: [".venv/", "build/", "dist/", "editors/vscode/dist/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["transpile/viewer/static/*.js"],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ["editors/vscode/**/*.js", "tests/editor/**/*.js"],
    languageOptions: { globals: globals.node, sourceType: "commonjs" },
  },
];
