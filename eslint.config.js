import js from "@eslint/js"
import globals from "globals"

// views/common/assets.py finds a script's imports by this pattern. Any other fails only in the browser.
const MAPPED_IMPORT = /^import .* from "dircomm\/(.+)"$/

const mappedImports = {
  create: (context) => ({
    "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration[source]"(node) {
      if (MAPPED_IMPORT.test(context.sourceCode.lines[node.loc.start.line - 1])) return
      context.report({node, message: 'Write it alone on one line, as: import {…} from "dircomm/…"'})
    },
  }),
}

export default [
  js.configs.recommended,
  {
    languageOptions: {globals: globals.browser},
    plugins: {dircomm: {rules: {"mapped-imports": mappedImports}}},
    rules: {"dircomm/mapped-imports": "error"},
  },
  {files: ["eslint.config.js"], rules: {"dircomm/mapped-imports": "off"}},
]
