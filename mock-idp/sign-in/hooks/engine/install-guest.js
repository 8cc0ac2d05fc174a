/** @import { QuickJSContext, QuickJSHandle, VmFunctionImplementation } from 'quickjs-emscripten-core' */
/** @import { GuestHost, HookEnding, HookJob, HookLog } from './types.ts' */
import { bufferGlobals } from './guest/buffer.js';
import { format } from './guest/format.js';
import { main } from './guest/main.js';
import { loadHook } from './guest/modules.js';
import { textGlobals } from './guest/text.js';
import { createTimers } from './guest/timers.js';
import { urlGlobals } from './guest/url.js';
import { installWebGlobals } from './guest/web.js';
import { failure, resultOf } from './limits.js';
import { answerWebCall } from './web-calls.js';

/** @typedef {{ log(log: HookLog): void, end(ending: HookEnding): void }} Listener */

/** @type {HookLog['level'][]} */
const LEVELS = ['INFO', 'WARN', 'ERROR', 'DEBUG'];

/**
 * Puts the hook's surroundings into QuickJS, and runs none of the hook yet.
 * @param {QuickJSContext} vm
 * @param {HookJob} job
 * @param {Listener} listener
 * @returns {() => number} One step of the run; see `GuestTimers.tick`.
 */
export function installGuest(vm, job, listener) {
  const { context, env, timeoutMs } = job;
  const modules = { ...job.modules, ...(job.fetch !== undefined && { '<fetch>': job.fetch }) };
  const input = vm.newString(JSON.stringify({ context, env, stubs: Object.keys(modules), timeoutMs }));
  const source = `(host, input) => {
    (${installWebGlobals})(host, [${bufferGlobals}, ${textGlobals}, ${urlGlobals}]);
    return (${main})(host, input, ${format}, (${createTimers})(), ${loadHook});
  }`;
  const install = vm.evalCode(source, '<engine>', { type: 'global' }).unwrap();
  const step = vm
    .callFunction(install, vm.undefined, createHost(vm, { ...job, modules }, listener), input)
    .unwrap();
  return () => vm.callFunction(step, vm.undefined).unwrap().consume(vm.getNumber.bind(vm));
}

/** @type {(vm: QuickJSContext, job: HookJob, listener: Listener) => QuickJSHandle} */
function createHost(vm, job, { log, end }) {
  // Text crosses as JSON, since a C string would end at a NUL.
  /** @type {(json: QuickJSHandle) => string} */
  const readText = (json) => String(JSON.parse(vm.getString(json)));

  /** @type {Record<keyof GuestHost, VmFunctionImplementation<QuickJSHandle>>} */
  const functions = {
    compile(name) {
      const stub = vm.typeof(name) === 'string' ? vm.getString(name) : undefined;
      const source = stub === undefined ? job.source : (job.modules[stub] ?? '');
      // The wrapper adds no line before the source, so that line numbers in errors match the hook's file.
      const wrapped = `(function (exports, require, module) {${source.replace(/^#!/, '//')}\n})`;
      const compiled = vm.evalCode(wrapped, stub ?? 'hook.js', { type: 'global' });
      return compiled.error ? compiled : compiled.value;
    },
    log(level, json) {
      const name = vm.getString(level);
      log({ level: LEVELS.find((known) => known === name) ?? 'INFO', text: readText(json) });
    },
    web: (json) => vm.newString(answerWebCall(vm.getString(json))),
    succeed: (json) => void end(resultOf(vm.getString(json))),
    fail: (json) => void end(failure(readText(json))),
  };
  const host = vm.newObject();
  for (const [name, call] of Object.entries(functions)) vm.setProp(host, name, vm.newFunction(name, call));
  return host;
}
