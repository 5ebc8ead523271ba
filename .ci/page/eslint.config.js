import js from "@eslint/js";

export default [
  js.configs.recommended,
  {
    rules: {
      // The type check knows the browser's names, and reports any other.
      "no-undef": "off",
      "curly": "error",
      "eqeqeq": "error",
      "prefer-const": "error",
      "no-implied-eval": "error",
      "no-restricted-properties": ["error", ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map(property =>
        ({ property, message: "Users' text must stay text; use el or fill." }))],
    },
  },
];
