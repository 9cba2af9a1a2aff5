// The bundler fills these in.
declare const BUILD_VERSION: string;
declare const BUILD_HASH: string;

export const VERSION: string = BUILD_VERSION;

/** Differs between any two builds that differ, so that they never share a cache entry. */
export const BUILD_ID: string = BUILD_HASH;
