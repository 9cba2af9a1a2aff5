// Every page that a bundler builds with the plugin carries the runtime. So the ES build, which
// bundles and Vitest's tails import, leaves out what needs Node. rolldown.config.mjs makes this
// constant true there, and the code behind it is dropped.
export const IS_FOR_PAGE: boolean = false;
