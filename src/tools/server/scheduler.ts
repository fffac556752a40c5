// Gives jobs to lanes, the oldest first, and each to a lane that holds its scene if one is free.

import { divideRoom, isCapped } from "../../host/address-space.js";
import { Lane } from "./lane.js";
import { type Drawing, errorOf, faultOf, type Outcome, type Recipe, resultOf } from "./messages.js";

/** What the calling thread keeps of a scene. */
export interface Stock {
  /** Also the place in the queue of its loading and of its first picture, so that begun requests are finished first. */
  readonly id: number;
  recipe: Recipe;
  draws: number;
  /** Nothing more will be asked of it. */
  isReleased: boolean;
}

export interface Task {
  readonly stock: Stock;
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
  private readonly lanes = new Map<Lane, Job | undefined>();
  /** One listener serves all of a signal's jobs, since Node warns of more than ten. */
  private readonly signals = new Map<AbortSignal, { jobs: Set<Job>; listener: () => void }>();
  private tickets = 0;
  private isDispatching = false;

  constructor(cores: number) {
    this.cores = cores;
    this.room = divideRoom(cores);
  }

  /** Starts the first lane. The others wait until there is work for them. */
  async start(): Promise<void> {
    const { fault } = await this.addLane().started;
    if (fault) throw errorOf(fault);
  }

  nextTicket(): number {
    return ++this.tickets;
  }

  run(task: Task): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const { stock, drawing } = task;
      const job: Job = {
        ...task,
        ticket: drawing && stock.draws++ > 0 ? this.nextTicket() : stock.id,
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
    if (this.queue.some(({ stock }) => stock.id === scene)) return;
    for (const [lane, job] of this.lanes)
      if (job?.stock.id !== scene && lane.holdings.delete(scene)) lane.forget([scene], !job);
  }

  async close(reason: Error): Promise<void> {
    for (const job of [...this.queue.splice(0), ...this.lanes.values()]) job?.settle("reject", reason);
    await Promise.all([...this.lanes.keys()].map((lane) => lane.stop()));
    this.lanes.clear();
  }

  /** Waiting a turn lets a caller whose scene has just loaded ask for its picture, while its lane is still free. */
  private dispatchSoon(): void {
    if (this.isDispatching) return;
    this.isDispatching = true;
    setImmediate(() => {
      this.isDispatching = false;
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (const [lane, job] of this.lanes) if (lane.isDead && !job) this.lanes.delete(lane);
    const free = [...this.lanes].flatMap(([lane, job]) => (job ? [] : lane));
    const running = this.lanes.size - free.length;
    const share = Math.floor((this.cores - running) / this.queue.length);
    const jobs = this.queue.splice(0, this.room.threads - running);
    const take = (at: number): Lane | undefined => (at < 0 ? undefined : free.splice(at, 1)[0]);
    const holders = jobs.map(({ stock }) => take(free.findIndex(({ holdings }) => holdings.has(stock.id))));
    for (const [at, job] of jobs.entries()) this.perform(holders[at] ?? take(0) ?? this.addLane(), job, share);
  }

  private addLane(): Lane {
    const lane = new Lane(this.room.bytesEach);
    this.lanes.set(lane, undefined);
    return lane;
  }

  private async perform(lane: Lane, job: Job, share: number): Promise<void> {
    this.lanes.set(lane, job);
    const { stock, drawing } = job;
    const recipe = lane.holdings.has(stock.id) ? undefined : stock.recipe;
    const cores = isCapped() ? ([1, 1] as const) : ([Math.max(1, share), this.cores] as const);
    const outcome = await lane
      .perform({ scene: stock.id, recipe, drawing, cores }, (done) => this.report(job, done))
      .catch((error): Outcome => ({ fault: faultOf(error) }));
    const { fault, sceneBytes } = outcome;
    clearTimeout(job.deadline);
    const isUnwanted = stock.isReleased || (!drawing && job.isSettled);
    job.settle(fault ? "reject" : "resolve", fault ? errorOf(fault) : resultOf(outcome));
    if (lane.isDead || fault?.isOfMemory) await lane.stop();
    else lane.forget(lane.holdings.use(stock.id, stock.draws, sceneBytes), true);
    if (this.lanes.has(lane)) this.lanes.set(lane, undefined);
    if (isUnwanted) this.forget(stock.id);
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
    if (at >= 0 && job.stock.isReleased) this.forget(job.stock.id);
    for (const [lane, running] of this.lanes)
      if (running === job) job.deadline ??= setTimeout(() => lane.stop(), GRACE_MS);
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
