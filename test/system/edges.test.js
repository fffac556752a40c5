import { describeParts } from "../lines/parts.js";

// The unit tests have the first seed.
describeParts(2);
