// The types from which the build derives the TypeScript side of a record's field or a function's parameter.

/** The address of an array, which JavaScript gives as a typed array on the heap. */
export type Bytes = usize;
export type Ints = usize;
export type Floats = usize;
export type Doubles = usize;

/** A float for each of four points. JavaScript gives one number, which all four lanes take. */
export type Lanes = v128;
/** x, y, z and 0, for code that follows a single ray. */
export type Vector = v128;
/** All ones in the lanes for which something holds. */
export type Mask = v128;
