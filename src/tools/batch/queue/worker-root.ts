// Keeps the jobs from a queue within the worker's --root, whatever their messages say. Links are followed before judging.

import { statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { destinationOf, isStream } from "../../../host/write-file.js";
import { isUnder, realPathOf, realRoot } from "../../../read/files/scope.js";
import { InputError } from "../../../util/errors.js";
import { withEnvironmentPath } from "../job.js";
import { receiptPath } from "../receipts.js";
import type { QueuedJob } from "./message.js";

export class WorkerRoot {
  private readonly folder: string;

  constructor(folder: string) {
    if (!statSync(realRoot(folder)).isDirectory()) throw new InputError(`--root ${folder} is not a folder`);
    this.folder = resolve(folder);
  }

  /** The job as this worker may do it. The files that its input names are left to the readers, through `policy.root`. */
  confine(job: QueuedJob): QueuedJob {
    const confined = {
      ...job,
      input: this.readable(job.input),
      folder: this.admitted(job.folder),
      options: withEnvironmentPath(job.options, (path) => this.readable(path)),
      policy: { ...job.policy, root: this.narrowedTo(job.policy.root) },
    };
    this.checkOutputs(confined);
    return confined;
  }

  checkOutputs(job: QueuedJob): void {
    for (const path of [join(job.folder, job.name), receiptPath(job)]) {
      // Writing follows a link even to a file that is not there yet.
      const target = destinationOf(path);
      if (typeof target === "number" || !this.holds(target) || !this.holds(dirname(target))) throw this.outside(path);
      checkOrdinary(target);
    }
  }

  /** As in a batch that runs by itself, a submitted root bounds what inputs name, and not the outputs. */
  private narrowedTo(submitted: string | undefined): string {
    if (submitted === undefined || isUnder(realPathOf(resolve(submitted)), realPathOf(this.folder))) return this.folder;
    return this.admitted(submitted);
  }

  private readable(path: string): string {
    const file = this.admitted(path);
    checkOrdinary(file);
    return file;
  }

  /** The path, starting from the root as it is spelt here. A batch may reach the same folder by another link. */
  private admitted(written: string): string {
    const path = resolve(written);
    if (!this.holds(path)) throw this.outside(path);
    if (isUnder(this.folder, path)) return path;
    let entrance = path;
    while (entrance !== dirname(entrance) && this.holds(dirname(entrance))) entrance = dirname(entrance);
    return join(this.folder, relative(realPathOf(this.folder), realPathOf(entrance)), relative(entrance, path));
  }

  private holds(path: string): boolean {
    return isUnder(realPathOf(this.folder), realPathOf(path));
  }

  private outside(path: string): InputError {
    return new InputError(`it is outside the worker's --root, ${this.folder}`, { file: path });
  }
}

/** A pipe or a device could hold the worker for ever. */
function checkOrdinary(path: string): void {
  if (isStream(path)) throw new InputError("it is not an ordinary file", { file: path });
}
