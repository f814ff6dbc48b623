import js from "@eslint/js";
import globals from "globals";

const pages = ["internal/web/dashboard/**", "internal/sim/listen/page/**"];

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      "max-lines": ["error", 400],
      "max-lines-per-function": ["error", 60],
    },
  },
  { ignores: pages, languageOptions: { globals: globals.node } },
  {
    files: pages.map((folder) => `${folder}/*.js`),
    languageOptions: { globals: globals.browser },
    rules: {
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({ property, message: "Titles come from strangers: build elements with h()." })),
      ],
    },
  },
];
