/**
 * The places where a higher layer may step into a protocol, as the faults do. Each protocol adds its own seam to
 * this interface, and `createRuntime` fills them all.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the protocols add the members
export interface Seams {}
