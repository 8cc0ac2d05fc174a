/** @import { QuickJSContext } from 'quickjs-emscripten-core' */
import variant from '@jitl/quickjs-singlefile-browser-release-sync';
import { newQuickJSWASMModuleFromVariant, newVariant } from 'quickjs-emscripten-core';
import { MEMORY_MB, STACK_BYTES } from './limits.js';

const PAGES_PER_MB = 16;
const QUICKJS_POLL_STEPS = 10_000;
const POLL_STEPS = 20;
const CONTEXT_WORDS = 128;

/**
 * Caps the memory from outside. QuickJS's own limit does not cap the total, and a full heap has no room to
 * report the error.
 */
class CappedMemory extends WebAssembly.Memory {
  exhausted = false;

  /** @override @param {number} pages */
  grow(pages) {
    this.exhausted = true;
    const before = super.grow(pages);
    this.exhausted = false;
    return before;
  }
}

/**
 * @typedef {object} Machine
 * @property {QuickJSContext} vm
 * @property {() => boolean} isOutOfMemory
 * @property {(shouldStop: () => boolean) => void} stopWhen
 */

/**
 * A QuickJS with a heap of its own. It is dropped whole after one run, so no handle needs disposing.
 * @returns {Promise<Machine>}
 */
export async function createMachine() {
  const memory = new CappedMemory({ initial: 16 * PAGES_PER_MB, maximum: MEMORY_MB * PAGES_PER_MB });
  const quickJs = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory: memory }));
  const vm = quickJs.newRuntime({ maxStackSizeBytes: STACK_BYTES }).newContext();
  return {
    vm,
    isOutOfMemory: () => memory.exhausted,
    stopWhen(shouldStop) {
      const pollAfter = findPollCounter(vm, memory);
      vm.runtime.setInterruptHandler(() => {
        const stop = shouldStop();
        // A promise can catch an interrupt, so after the first interrupt every further step is interrupted too.
        pollAfter(stop ? 1 : POLL_STEPS);
        return stop;
      });
      pollAfter(1);
    },
  };
}

/**
 * QuickJS asks whether to stop every 10,000 steps, which is minutes when each step is a heavy built-in. It has
 * no setting for that, so this finds its countdown, `JSContext.interrupt_counter`, just as it has been reset.
 * @param {QuickJSContext} vm
 * @param {WebAssembly.Memory} memory
 * @returns {(steps: number) => void}
 */
function findPollCounter(vm, memory) {
  const view = () => new Int32Array(memory.buffer, vm['ctx'].value, CONTEXT_WORDS);
  let words = view();
  let index = -1;
  vm.runtime.setInterruptHandler(() => {
    index = view().indexOf(QUICKJS_POLL_STEPS);
    return true;
  });
  vm.evalCode('for (;;);');
  if (index < 0) throw new Error('This build of QuickJS has no interrupt counter where one is expected.');
  return (steps) => {
    if (words.length === 0) words = view(); // Growing the memory empties its views.
    words[index] = steps;
  };
}
