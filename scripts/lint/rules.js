// The ESLint rules that keep imports running in one direction.
/** @import { Rule } from 'eslint' */
import { relative, sep } from 'node:path';
import { filesLoadedBy, importsIn } from './imports.js';

/** The name of the layer that the files directly in the root folder make up. */
export const TOP_LEVEL = 'top-level modules';

/**
 * A file under `root` imports only from its own layer and from those before it in `layers`.
 * @type {Rule.RuleModule}
 */
const noUpwardImport = {
  meta: {
    type: 'problem',
    schema: [{ type: 'object', required: ['root', 'layers'] }],
    messages: {
      upward:
        '"{{from}}" may not import from "{{to}}", which is a higher layer. Move the shared code down, or offer a seam that "{{to}}" fills.',
      unknown: '"{{name}}" is not a layer. The layers are, from the lowest: {{layers}}.',
    },
  },
  create({ options: [{ root, layers }], filename, sourceCode, report }) {
    /** @type {(file: string) => string} */
    const layerOf = (file) => {
      const [folder = '', ...rest] = relative(root, file).split(sep);
      return rest.length > 0 ? folder : TOP_LEVEL;
    };
    return {
      Program() {
        const from = layerOf(filename);
        for (const { file, start } of importsIn(filename, sourceCode.text)) {
          const to = layerOf(file);
          // Other rules decide what may be imported from outside the root.
          if (to === '..') continue;
          const loc = sourceCode.getLocFromIndex(start);
          const name = [from, to].find((layer) => !layers.includes(layer));
          if (name) report({ loc, messageId: 'unknown', data: { name, layers: layers.join(', ') } });
          else if (layers.indexOf(to) > layers.indexOf(from))
            report({ loc, messageId: 'upward', data: { from, to } });
        }
      },
    };
  },
};

/**
 * No module loads itself through others at run time. Imports of types alone do not count.
 * @type {Rule.RuleModule}
 */
const noCycle = {
  meta: {
    type: 'problem',
    schema: [],
    messages: {
      cycle: 'This import makes a cycle: {{chain}}. Move what the files share into a file of its own.',
    },
  },
  create: ({ filename, cwd, sourceCode, report }) => ({
    Program() {
      /** @type {Set<string>} */
      const seen = new Set();
      for (const { file, start, typeOnly } of importsIn(filename, sourceCode.text)) {
        const back = typeOnly ? undefined : chainBetween(file, filename, seen);
        if (!back) continue;
        const chain = [filename, ...back].map((each) => relative(cwd, each)).join(' → ');
        report({ loc: sourceCode.getLocFromIndex(start), messageId: 'cycle', data: { chain } });
      }
    },
  }),
};

/** @type {(from: string, to: string, seen: Set<string>) => string[] | undefined} */
function chainBetween(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of filesLoadedBy(from)) {
    const rest = chainBetween(next, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export const importRules = { rules: { 'no-upward-import': noUpwardImport, 'no-cycle': noCycle } };
