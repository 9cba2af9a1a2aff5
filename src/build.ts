// The build fills these in.

export const VERSION: string = 'BUILD_VERSION';

/** Differs between any two builds that differ, so that they never share a cache entry. */
export const BUILD_ID: string = 'BUILD_HASH';
