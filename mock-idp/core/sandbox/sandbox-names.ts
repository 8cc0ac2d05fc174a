export const SANDBOX_HEADER = 'Launchpath-Sandbox';
export const SANDBOX_COOKIE = 'launchpath_sandbox';
