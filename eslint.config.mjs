import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["build*/"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["editors/**/*.js"], languageOptions: { sourceType: "commonjs" } },
  // What these pass to the page runs in the browser.
  { files: ["tests/editor/*.mjs", "bench/editor.mjs"], languageOptions: { globals: globals.browser } },
  ...typescript.configs.strictTypeChecked.map((config) => ({ ...config, files: ["editors/web/**/*.ts"] })),
  {
    files: ["editors/web/**/*.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
];
