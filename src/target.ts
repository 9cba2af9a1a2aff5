// Every page that a bundler builds with the plugin carries the runtime. So the ES build, which only
// bundlers take, leaves out what needs Node. The build sets this constant, and drops the dead code.
export const IS_FOR_PAGE: boolean = false;
