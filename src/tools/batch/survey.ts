// Learns which files a run reads before it writes any, by reading every input once without drawing it.

import { InputFiles } from "../../host/protection.js";
import type { BatchJob } from "./job.js";
import { runLocally } from "./local.js";
import type { Plan } from "./plan.js";

/** A shard surveys the whole plan, since its outputs could replace what another shard reads. */
export async function surveyInputs({ jobs, manifests }: Plan, threads: number | undefined): Promise<InputFiles> {
  const inputs = new InputFiles();
  for (const manifest of manifests) inputs.add(manifest);
  const surveys = new Map<string, BatchJob>();
  for (const job of jobs) {
    const key = `${job.input}\n${job.options.environment}`;
    if (!surveys.has(key)) surveys.set(key, { ...job, isSurvey: true });
  }
  const found = new Map<BatchJob, readonly string[] | undefined>();
  await runLocally([...surveys.values()], async (job, { files }) => void found.set(job, files), threads);
  for (const job of surveys.values()) inputs.add(job.input, found.get(job));
  return inputs;
}
