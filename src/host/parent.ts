// What a worker thread is given by the thread that started it.

export { parentPort, workerData } from "node:worker_threads";
