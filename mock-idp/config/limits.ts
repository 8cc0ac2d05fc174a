/** This limit applies to the config, to each file that it names, and to the total that its YAML aliases repeat. */
export const MAX_MEGABYTES = 10;
export const MAX_BYTES = MAX_MEGABYTES * 1024 * 1024;
export const MAX_DEPTH = 50;
export const MAX_PROBLEMS = 200;

export const TOO_LARGE = `is over the size limit of ${MAX_MEGABYTES} MB`;
