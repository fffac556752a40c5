// Gives jobs to workers, the oldest first, and each to a worker that holds its scene if one is free.

import { divideRoom, isCapped } from "../../host/address-space.js";
import { type Drawing, errorOf, faultOf, type Outcome, type Recipe, resultOf } from "./messages.js";
import { Worker } from "./worker.js";

/** What the calling thread keeps of a scene. */
export interface LoadedScene {
  /** Also the place in the queue of its loading and of its first picture, so that begun requests are finished first. */
  readonly id: number;
  recipe: Recipe;
  draws: number;
  /** Nothing more will be asked of it. */
  isReleased: boolean;
}

export interface Task {
  readonly loadedScene: LoadedScene;
  /** Held so that it is not collected, and its scene forgotten, while its picture waits. */
  readonly handle?: object;
  readonly drawing?: Drawing;
  readonly signal?: AbortSignal;
  readonly onProgress?: (share: number) => void;
}

interface Job extends Task {
  readonly ticket: number;
  /** Only the first call counts. */
  readonly settle: (how: "resolve" | "reject", value: unknown) => void;
  isSettled: boolean;
  deadline?: NodeJS.Timeout;
}

/** A new thread takes longer than this to start and warm up, so an abandoned job is given this long to end by itself. */
const GRACE_MS = 100;

export class Scheduler {
  private readonly cores: number;
  private readonly room: ReturnType<typeof divideRoom>;
  private readonly queue: Job[] = [];
  /** Each with the job that it is doing. */
  private readonly workers = new Map<Worker, Job | undefined>();
  /** One listener serves all of a signal's jobs, since Node warns of more than ten. */
  private readonly signals = new Map<AbortSignal, { jobs: Set<Job>; listener: () => void }>();
  private tickets = 0;
  private isDispatching = false;

  constructor(cores: number) {
    this.cores = cores;
    this.room = divideRoom(cores);
  }

  /** Starts the first worker. The others wait until there is work for them. */
  async start(): Promise<void> {
    const { fault } = await this.addWorker().started;
    if (fault) throw errorOf(fault);
  }

  nextTicket(): number {
    return ++this.tickets;
  }

  run(task: Task): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { loadedScene, drawing } = task;
      const job: Job = {
        ...task,
        ticket: drawing && loadedScene.draws++ > 0 ? this.nextTicket() : loadedScene.id,
        isSettled: false,
        settle: (how, value) => {
          if (job.isSettled) return;
          job.isSettled = true;
          this.stopListening(job);
          ({ resolve, reject })[how](value);
        },
      };
      this.listen(job);
      this.queue.splice(this.queue.findLastIndex(({ ticket }) => ticket < job.ticket) + 1, 0, job);
      this.dispatchSoon();
    });
  }

  /** If pictures of the scene are still to be drawn, it is forgotten after them. */
  forget(scene: number): void {
    if (this.queue.some(({ loadedScene }) => loadedScene.id === scene)) return;
    for (const [worker, job] of this.workers)
      if (job?.loadedScene.id !== scene && worker.cache.delete(scene)) worker.forget([scene], !job);
  }

  async close(reason: Error): Promise<void> {
    for (const job of [...this.queue.splice(0), ...this.workers.values()]) job?.settle("reject", reason);
    await Promise.all([...this.workers.keys()].map((worker) => worker.stop()));
    this.workers.clear();
  }

  /** Waiting a turn lets a caller whose scene has just loaded ask for its picture, while its worker is still free. */
  private dispatchSoon(): void {
    if (this.isDispatching) return;
    this.isDispatching = true;
    setImmediate(() => {
      this.isDispatching = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (const [worker, job] of this.workers) if (worker.isDead && !job) this.workers.delete(worker);
    const free = [...this.workers].flatMap(([worker, job]) => (job ? [] : worker));
    const running = this.workers.size - free.length;
    const share = Math.floor((this.cores - running) / this.queue.length);
    const jobs = this.queue.splice(0, this.room.threads - running);
    const take = (at: number): Worker | undefined => (at < 0 ? undefined : free.splice(at, 1)[0]);
    const holders = jobs.map(({ loadedScene }) => take(free.findIndex(({ cache }) => cache.has(loadedScene.id))));
    for (const [at, job] of jobs.entries()) this.perform(holders[at] ?? take(0) ?? this.addWorker(), job, share);
  }

  private addWorker(): Worker {
    const worker = new Worker(this.room.bytesEach);
    this.workers.set(worker, undefined);
    return worker;
  }

  private async perform(worker: Worker, job: Job, share: number): Promise<void> {
    this.workers.set(worker, job);
    const { loadedScene, drawing } = job;
    const recipe = worker.cache.has(loadedScene.id) ? undefined : loadedScene.recipe;
    const cores = isCapped() ? ([1, 1] as const) : ([Math.max(1, share), this.cores] as const);
    const outcome = await worker
      .perform({ scene: loadedScene.id, recipe, drawing, cores }, (done) => this.report(job, done))
      .catch((error): Outcome => ({ fault: faultOf(error) }));
    const { fault, sceneBytes } = outcome;
    clearTimeout(job.deadline);
    const isUnwanted = loadedScene.isReleased || (!drawing && job.isSettled);
    job.settle(fault ? "reject" : "resolve", fault ? errorOf(fault) : resultOf(outcome));
    if (worker.isDead || fault?.isOfMemory) await worker.stop();
    else worker.forget(worker.cache.use(loadedScene.id, loadedScene.draws, sceneBytes), true);
    if (this.workers.has(worker)) this.workers.set(worker, undefined);
    if (isUnwanted) this.forget(loadedScene.id);
    this.dispatchSoon();
  }

  private report(job: Job, share: number): void {
    try {
      if (!job.isSettled) job.onProgress?.(share);
    } catch (error) {
      this.abandon(job, error);
    }
  }

  private abandon(job: Job, reason: unknown): void {
    job.settle("reject", reason);
    const at = this.queue.indexOf(job);
    if (at >= 0) this.queue.splice(at, 1);
    if (at >= 0 && job.loadedScene.isReleased) this.forget(job.loadedScene.id);
    for (const [worker, running] of this.workers)
      if (running === job) job.deadline ??= setTimeout(() => worker.stop(), GRACE_MS);
  }

  private listen(job: Job): void {
    const { signal } = job;
    if (!signal || this.signals.get(signal)?.jobs.add(job)) return;
    const jobs = new Set([job]);
    const listener = (): void => {
      for (const each of jobs) this.abandon(each, signal.reason);
    };
    this.signals.set(signal, { jobs, listener });
    signal.addEventListener("abort", listener);
  }

  private stopListening(job: Job): void {
    const { signal } = job;
    const heard = signal && this.signals.get(signal);
    if (!heard?.jobs.delete(job) || heard.jobs.size > 0) return;
    signal?.removeEventListener("abort", heard.listener);
    this.signals.delete(signal as AbortSignal);
  }
}
