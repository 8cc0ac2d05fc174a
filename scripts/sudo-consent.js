import { createInterface } from 'node:readline/promises';

/**
 * Asks whether a command that uses sudo may run. CI is not asked, and with no terminal the answer is no.
 * @param {string} command
 * @param {Pick<NodeJS.Process, 'env' | 'stdin' | 'stderr'>} terminal
 * @returns {Promise<boolean>}
 */
export async function mayUseSudo(command, { env, stdin, stderr } = process) {
  if (!['', '0', 'false'].includes(env.CI ?? '')) return true;
  if (!stdin.isTTY) return false;
  const lines = createInterface({ input: stdin, output: stderr, prompt: `Run "${command}"? [y/N] ` });
  lines.prompt();
  const { value = '' } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return /^y(es)?$/i.test(value.trim());
}
