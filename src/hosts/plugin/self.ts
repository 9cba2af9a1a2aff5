/** By this a module imports itself, in a bundler that lets our plugin answer before any other. */
export const SELF = 'expropriate-self';
