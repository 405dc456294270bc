/** Ends a match that cannot be decided. Unlike a mismatch, `not` does not turn it into a pass. */
export class Undecidable extends Error {}
