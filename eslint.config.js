import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import vue from 'eslint-plugin-vue';
import tseslint from 'typescript-eslint';

const TESTS = ['**/*.test.ts', 'test/**'];
// AssemblyScript, which its own compiler type-checks.
const KERNELS = ['**/kernels/**'];

/** These forms only pack several things into one line. */
const UNFOLDED = [
  {
    selector: 'SpreadElement > :matches(ObjectExpression, ArrayExpression)',
    message: 'Write the members of this literal in its parent.',
  },
  {
    selector: 'VariableDeclarator[id.type="ArrayPattern"] > ArrayExpression.init:not(:has(> SpreadElement))',
    message: 'Declare each name beside its value.',
  },
];

/** The class lets a program that uses the library leave the code out, so the type checker cannot ask for it. */
const CODED = {
  selector:
    'NewExpression[callee.name="InputError"] > ObjectExpression:not(:has(> Property[key.name="code"])):not(:has(> SpreadElement))',
  message: 'Give the problem a code.',
};

/** The app and the library show the same words, and have no flags. */
const NO_FLAGS = {
  selector:
    ':matches(Literal[value=/(^|[ (])--[a-z]|`romsmith /], TemplateElement[value.cooked=/ --[a-z]|`romsmith /])',
  message: "Word this without a flag or a command, and set the problem's option or operation.",
};

export default defineConfig(
  { ignores: ['out', 'demo', 'dist', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  vue.configs['flat/essential'],
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: tseslint.parser } },
    // The type checker knows the globals. Users' text must never become markup.
    rules: { 'no-undef': 'off', 'vue/no-v-html': 'error', 'vue/no-mutating-props': ['error', { shallowOnly: true }] },
  },
  {
    files: ['**/*.ts'],
    ignores: [...TESTS, ...KERNELS],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: 'error',
    },
  },
  { rules: { 'one-var': ['error', { const: 'never', let: 'never' }], 'no-restricted-syntax': ['error', ...UNFOLDED] } },
  { ignores: TESTS, rules: { 'no-restricted-syntax': ['error', ...UNFOLDED, CODED] } },
  {
    // Their methods are asynchronous by contract, whether or not they wait for anything.
    files: ['main/service/service.ts', 'main/service/folder-service.ts'],
    rules: { '@typescript-eslint/require-await': 'off' },
  },
  {
    files: ['core/**'],
    ignores: TESTS,
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document', 'fetch', 'console'],
      'no-restricted-syntax': [
        'error',
        ...UNFOLDED,
        CODED,
        // A command's examples are for the command line alone.
        { ...NO_FLAGS, selector: `${NO_FLAGS.selector}:not(Property[key.name="examples"] *)` },
      ],
    },
  },
);
