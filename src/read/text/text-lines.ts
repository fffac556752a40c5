// For formats that have one record to a line.

import { InputError } from "../../util/errors.js";
import { asUtf8, type Source } from "../files/source.js";
import { parseNumber } from "./cursor.js";
import { errorValueIn } from "./error-values.js";

const LONGEST_LINE = 16 << 20;

export class TextLines {
  /** The number of the line that `next` gave last. */
  line = 0;
  readonly file: string;
  private readonly source: Source;
  private readonly piece = Buffer.alloc(1 << 18);
  private lines: string[] = [];
  private at = 0;
  private unfinished = "";
  private isAtEnd = false;

  constructor(source: Source) {
    this.file = source.name;
    this.source = asUtf8(source);
  }

  /** The next line that is not blank, without the spaces around it. */
  next(): string | undefined {
    for (;;) {
      while (this.at < this.lines.length) {
        const text = this.lines[this.at++].trim();
        this.line++;
        // DOS ends a file with Control-Z.
        if (text !== "" && text !== "\x1a") return text;
      }
      if (this.isAtEnd) return undefined;
      this.refill();
    }
  }

  error(cause: string): InputError {
    return new InputError(cause, { file: this.file, line: this.line });
  }

  private refill(): void {
    if (this.unfinished.length > LONGEST_LINE)
      throw new InputError(`a line is longer than ${LONGEST_LINE >> 20} MB`, { file: this.file, line: this.line + 1 });
    const count = this.source.read(this.piece);
    this.isAtEnd = count === 0;
    // A CR at the end of a piece may be half of a CRLF.
    this.lines = (this.unfinished + this.piece.toString("latin1", 0, count)).split(/\r\n|\r(?!$)|\n/);
    this.unfinished = this.isAtEnd ? "" : (this.lines.pop() ?? "");
    this.at = 0;
  }
}

/** As `parseNumber`, but quicker for the usual spelling. */
export function numberIn(word = ""): number {
  return Number(word) || (word === "0" ? 0 : parseNumber(word.trim()));
}

/** Whether a word is how some program writes that a measurement is missing. */
export function isNotANumber(word: string): boolean {
  return /^\s*([-+]?(nan|inf|1[.,]#)|Err:\d)/i.test(word) || errorValueIn(word.trim()) !== undefined;
}
