// Takes turns between contenders, and prints the results as rows of a Markdown table.

/** @type {(...cells: string[]) => void} */
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

/** @type {(title: string) => void} */
export function printTitle(title) {
  console.log('');
  printRow(title, 'Result', 'Range, or target');
  printRow('---', '---', '---');
}

/** @type {(value: number) => string} */
const format = (value) => value.toLocaleString('en', { maximumFractionDigits: value < 100 ? 1 : 0 });

/** @type {(label: string, value: number, note?: string) => void} */
export const printValue = (label, value, note = '') => printRow(label, format(value), note);

/** @type {(label: string, ratio: number, bound: 'least' | 'most', target: number) => void} */
export function printRatio(label, ratio, bound, target) {
  const isMet = bound === 'least' ? ratio >= target : ratio <= target;
  printRow(label, ratio.toFixed(2), `At ${bound} ${target}: ${isMet ? 'met' : 'NOT MET'}`);
}

/** @type {(values: number[]) => number} */
export const median = (values) => [...values].sort((one, other) => one - other)[values.length >> 1] ?? NaN;

/**
 * Measures each in turn, starting with another each time, and prints and gives the medians. One more turn comes
 * first, to warm up.
 * @type {<T extends { name: string }>(field: T[], turns: number, measure: (one: T) => Promise<number>) => Promise<number[]>}
 */
export async function interleave(field, turns, measure) {
  const entries = field.map((one) => ({ one, values: /** @type {number[]} */ ([]) }));
  for (let turn = 0; turn <= turns; turn++) {
    const first = turn % entries.length;
    for (const { one, values } of [...entries.slice(first), ...entries.slice(0, first)]) {
      const value = await measure(one);
      if (turn > 0) values.push(value);
    }
  }
  return entries.map(({ one, values }) => {
    printValue(one.name, median(values), `${format(Math.min(...values))} to ${format(Math.max(...values))}`);
    return median(values);
  });
}
