// Sizes and offsets, in bytes, that x86-64 and its System V calling convention fix.

export const BYTE_BITS = 8;
/** An address, a `long`, or a register. */
export const WORD_BYTES = 8;
/** The part of an address that can be other than zero. */
export const ADDRESS_BYTES = 6;
export const INT_BYTES = 4;
export const FLOAT_BYTES = 4;
export const DOUBLE_BYTES = 8;

/** The instruction `call`, with a distance. */
export const CALL_BYTES = 5;
/** A function that calls no other may keep its variables this far below the stack's top. */
export const RED_ZONE_BYTES = 128;

/** A frame's address is where the stack's top was before the call. The call's return address lies this far below. */
export const RETURN_ADDRESS_BELOW = WORD_BYTES;
/** Once a function has saved its caller's `rbp`, its own points this far below the frame's address. */
export const FRAME_POINTER_BELOW = 2 * WORD_BYTES;
/** A larger result is returned in memory, and not in two registers. */
export const MOST_RETURNED_BYTES = 2 * WORD_BYTES;
